#include "tools/cli/memory_limit.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "common/base/budget.h"
#include "common/base/message.h"
#include "common/base/numbers.h"
#include "tools/cli/cgroup.h"

/* The parser can work in half of this, so a tight ulimit refuses no job that might still fit. */
enum { LEAST_TARGET = 50000000 };

/* ulimit -v and -d also count what is reserved but not touched, such as an array's spare third. */
static uint64_t resident_within_ulimits(void)
{
    struct rlimit space = {RLIM_INFINITY, RLIM_INFINITY};
    struct rlimit data = space;
    getrlimit(RLIMIT_AS, &space);
    getrlimit(RLIMIT_DATA, &data);
    return max_u64(min_u64(space.rlim_cur, data.rlim_cur) / 5 * 3, LEAST_TARGET);
}

/* Units are powers of 1000, so the limit also holds under a scheduler that means 1024. */
static uint64_t size_in_bytes(const char *text)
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

void limit_memory(const char *option)
{
    const uint64_t machine = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    const uint64_t job = cgroup_memory();
    const uint64_t asked = option ? size_in_bytes(option) : machine;
    if (option && asked > job)
        hint(NULL, "--memory %s is more than the job's cgroup allows; keeping to %" PRIu64 "M",
             option, job / 1000000);
    budget_set(min_u64(asked, job));
    budget_set_soft_limit(min_u64(machine, resident_within_ulimits()), option ? job : 0);
}
