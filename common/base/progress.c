#include "common/base/progress.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#include "common/base/message.h"

static const char starting[] = "starting";
static const char *_Atomic phase = starting;
static _Atomic uint64_t phase_done, phase_total;
static double program_began, phase_began;
static pthread_mutex_t status_lock = PTHREAD_MUTEX_INITIALIZER;

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void *tick(void *unused)
{
    for (;;) {
        sleep(1);
        const uint64_t done = phase_done;
        const uint64_t total = phase_total;
        char amount[32] = "";
        if (total)
            snprintf(amount, sizeof amount, ", %.0f%%", 100.0 * (double)done / (double)total);
        else if (done)
            snprintf(amount, sizeof amount, ", %" PRIu64 " M", done / 1000000);
        char status[128];
        snprintf(status, sizeof status, "%s%s, %.0f s", phase, amount,
                 seconds_now() - program_began);
        pthread_mutex_lock(&status_lock);
        show_status(status);
        pthread_mutex_unlock(&status_lock);
    }
    return unused;
}

static void finish(void)
{
    pthread_mutex_lock(&status_lock); /* kept, so that no status follows the last message */
    show_status(NULL);
    progress_phase("finishing");
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    report("done in %.2f s, peak memory %.1f MB", seconds_now() - program_began,
           (double)usage.ru_maxrss * 1024 / 1e6);
}

void progress_start(void)
{
    program_began = phase_began = seconds_now();
    atexit(finish);
    pthread_t ticker;
    if (message_verbosity() != VERBOSITY_QUIET && isatty(STDERR_FILENO) &&
        pthread_create(&ticker, NULL, tick, NULL) == 0)
        pthread_detach(ticker);
}

void progress_phase(const char *name)
{
    const double now = seconds_now();
    if (phase != starting)
        report("%s: %.2f s", phase, now - phase_began);
    phase = name;
    phase_began = now;
    progress_update(0, 0);
}

const char *progress_current_phase(void)
{
    return phase;
}

void progress_update(uint64_t done, uint64_t total)
{
    atomic_store_explicit(&phase_done, done, memory_order_relaxed);
    atomic_store_explicit(&phase_total, total, memory_order_relaxed);
}
