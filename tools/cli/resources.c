#include "tools/cli/resources.h"

#include <inttypes.h>
#include <sched.h>
#include <string.h>
#include <unistd.h>

#include "common/base/budget.h"
#include "common/base/message.h"
#include "common/base/numbers.h"
#include "common/base/threads.h"
#include "common/io/scratch.h"
#include "tools/cli/cgroup.h"
#include "tools/cli/memory_limit.h"

/* Any text needs LEAST_MEMORY. Each thread has buffers, so the budget also limits the threads. */
enum { LEAST_MEMORY = 20000000, MEMORY_A_THREAD = 24000000, MAX_SHARDS = 1000000 };

/* The kernel refuses a set that is smaller than its own, and one cpu_set_t has 1024 processors. */
enum { CPU_SETS = 64 };

uint64_t usable_cores(void)
{
    cpu_set_t cores[CPU_SETS];
    const long count = sched_getaffinity(0, sizeof cores, cores) == 0
                           ? CPU_COUNT_S(sizeof cores, cores)
                           : sysconf(_SC_NPROCESSORS_ONLN);
    return max_u64(min_u64((uint64_t)count, cgroup_cores()), 1);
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
