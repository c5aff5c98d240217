/* usage: fuzz FAMILY SECONDS SEED
 * The seed fixes the sequence of trials, and SECONDS of processor time say where it ends.
 * SIGINT or SIGTERM ends it sooner, with its counts. */
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <sys/times.h>
#include <unistd.h>

#include "common/base/hash.h"
#include "common/base/message.h"
#include "common/base/options.h"
#include "tests/fuzz/fuzz.h"
#include "tests/fuzz/trial.h"

static const char *const family_names[] = {"formats", "parses", "texts", "queries", NULL};
static void (*const families[])(Random *) = {fuzz_formats, fuzz_parses, fuzz_texts, fuzz_queries};

static volatile sig_atomic_t stopped;

static void stop(int signal_number)
{
    stopped = signal_number;
}

static uint64_t seconds_used(void)
{
    struct tms used;
    times(&used);
    return (uint64_t)((used.tms_utime + used.tms_stime + used.tms_cutime + used.tms_cstime) /
                      sysconf(_SC_CLK_TCK));
}

int main(int argc, char **argv)
{
    message_setup("fuzz", VERBOSITY_NORMAL);
    if (argc != 4)
        fail(NULL, "give FAMILY SECONDS SEED");
    const size_t family = option_choice("FAMILY", argv[1], family_names);
    const uint64_t seconds = option_number("SECONDS", argv[2], 1, UINT32_MAX);
    const uint64_t seed = option_number("SEED", argv[3], 0, UINT64_MAX);
    signal(SIGINT, stop);
    signal(SIGTERM, stop);
    trials_begin();
    for (uint64_t sample = 0; !stopped && seconds_used() < seconds; sample++)
        families[family](&(Random){hash_pair(seed, sample)});
    const TrialCounts counts = trials_end();
    printf("%s, seed %" PRIu64 ": nothing found in %" PRIu64 " s; %" PRIu64 " refused, %" PRIu64
           " accepted\n",
           family_names[family], seed, seconds_used(), counts.refused, counts.accepted);
    return EXIT_SUCCESS;
}
