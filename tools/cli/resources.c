#include "tools/cli/resources.h"

#include <ctype.h>
#include <inttypes.h>
#include <sched.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "common/base/budget.h"
#include "common/base/message.h"
#include "common/base/numbers.h"
#include "common/base/threads.h"
#include "common/io/scratch.h"
#include "tools/cli/cgroup.h"

/* A program needs LEAST_MEMORY for any text, and each thread's buffers take a part of its share. */
enum { LEAST_MEMORY = 20000000, MEMORY_A_THREAD = 24000000, MAX_SHARDS = 1000000 };

/* The kernel refuses a set that is smaller than its own, and one cpu_set_t has 1024 processors. */
enum { CPU_SETS = 64 };

/* Half of it still serves the parser, so a tight ulimit refuses nothing that may yet fit. */
enum { LEAST_TARGET = 50000000 };

uint64_t usable_cores(void)
{
    cpu_set_t cores[CPU_SETS];
    const long count = sched_getaffinity(0, sizeof cores, cores) == 0
                           ? CPU_COUNT_S(sizeof cores, cores)
                           : sysconf(_SC_NPROCESSORS_ONLN);
    return max_u64(min_u64((uint64_t)count, cgroup_cores()), 1);
}

/* ulimit -v and -d also count what is reserved but not touched, such as an array's spare third. */
static uint64_t resident_within_ulimits(void)
{
    struct rlimit space = {RLIM_INFINITY, RLIM_INFINITY};
    struct rlimit data = space;
    getrlimit(RLIMIT_AS, &space);
    getrlimit(RLIMIT_DATA, &data);
    return max_u64(min_u64(space.rlim_cur, data.rlim_cur) / 5 * 3, LEAST_TARGET);
}

void limit_memory(const char *option)
{
    const uint64_t machine = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    const uint64_t job = cgroup_memory();
    const uint64_t asked = option ? size_in_bytes(option) : machine;
    if (option && asked > job)
        hint(NULL, "--memory %s is more than the job's cgroup allows; keeping to %" PRIu64 "M",
             option, job / 1000000);
    budget_set(min_u64(asked, job));
    budget_aim_below(min_u64(machine, resident_within_ulimits()));
    budget_offer_option(option ? job : 0);
}

/* The units are powers of 1000: the smaller reading, so the limit holds for a scheduler's too. */
uint64_t size_in_bytes(const char *text)
{
    static const char units[] = "KMGT";
    const size_t digits = strspn(text, "0123456789");
    const char *unit = text[digits] ? strchr(units, toupper((unsigned char)text[digits])) : NULL;
    uint64_t size = 0;
    bool valid = parse_decimal(text, digits, &size) && !text[digits + (unit != NULL)];
    for (const char *step = units; unit && step <= unit; step++)
        valid &= !__builtin_mul_overflow(size, 1000, &size);
    if (!valid)
        fail_usage("--memory takes a whole number and K, M, G or T, as in 500M, not '%s'", text);
    return size;
}

Shard shard_of_option(const char *text)
{
    Shard shard = WHOLE_ROUND;
    const char *slash = text ? strchr(text, '/') : NULL;
    if (text && (!slash || !parse_decimal(text, (size_t)(slash - text), &shard.index) ||
                 !parse_decimal(slash + 1, strlen(slash + 1), &shard.count) || !shard.index ||
                 shard.index > shard.count || shard.count > MAX_SHARDS))
        fail_usage("--shard takes I/N with 1 <= I <= N <= %d, not '%s'", MAX_SHARDS, text);
    return shard;
}

void resources_apply(const ResourceOptions *given)
{
    const uint64_t threads =
        given->jobs ? option_number("-j", given->jobs, 1, UINT32_MAX) : usable_cores();
    if (!given->memory)
        limit_memory(NULL);
    if (budget_limit() < LEAST_MEMORY)
        budget_refuse(LEAST_MEMORY);
    threads_allow(min_u64(threads, max_u64(budget_limit() / MEMORY_A_THREAD, 1)));
    report("%zu thread%s, at most %" PRIu64 " MB", thread_count(), thread_count() > 1 ? "s" : "",
           budget_limit() / 1000000);
    if (given->folder)
        scratch_choose(option_name("--tmp", given->folder));
}
