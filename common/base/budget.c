#include "common/base/budget.h"

#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "common/base/heap.h"
#include "common/base/memory.h"
#include "common/base/message.h"
#include "common/base/numbers.h"
#include "common/base/progress.h"
#include "common/base/protocol.h"

enum { STEP = 1 << 20, PROGRAM_SIZE = 8 << 20, TIGHT_LIMIT = 100000000 };

typedef enum { STATM_RESIDENT = 1, STATM_DATA = 5 } StatmField;

static uint64_t most = UINT64_MAX, target = UINT64_MAX, most_by_option, aside;
static _Atomic uint64_t expected;
static bool watches_allocations;

uint64_t budget_set(uint64_t limit)
{
    const uint64_t former = most;
    most = target = limit;
    /* An array that begins in the heap's spare room is there twice while it moves out. */
    if (limit < TIGHT_LIMIT)
        heap_trim();
    return former;
}

void budget_set_soft_limit(uint64_t estimate, uint64_t option_reach)
{
    target = min_u64(most, estimate);
    most_by_option = option_reach;
}

uint64_t budget_limit(void)
{
    return target;
}

void budget_set_aside(int64_t bytes)
{
    aside += (uint64_t)bytes;
}

uint64_t budget_rest(void)
{
    const uint64_t beyond_target = min_u64(minus_or_zero(most, aside), target / 2);
    return max_u64(minus_or_zero(target, aside), beyond_target);
}

/* In bytes; 0 without /proc. */
static uint64_t kernel_count(StatmField field)
{
    char counts[128] = "";
    const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return 0;
    const ssize_t size = read(file, counts, sizeof counts - 1);
    close(file);
    const char *count = size > 0 ? counts : NULL;
    for (size_t i = 0; count && i < field; i++)
        count = strchr(count + 1, ' ');
    uint64_t pages = 0;
    if (count)
        parse_decimal(count + 1, strcspn(count + 1, " "), &pages);
    return pages * (uint64_t)sysconf(_SC_PAGESIZE);
}

/* What the process would hold if it touched all that it has allocated; 0 if nothing tells. */
static uint64_t allocated(void)
{
    uint64_t bytes = 0;
    if (heap_in_use(&bytes))
        return PROGRAM_SIZE + bytes;
    bytes = kernel_count(STATM_DATA);
    return bytes ? PROGRAM_SIZE + bytes : 0;
}

/* Without /proc, the lesser of two upper bounds. The peak never falls, and is inherited. */
uint64_t budget_resident(void)
{
    const uint64_t resident = kernel_count(STATM_RESIDENT);
    if (resident)
        return resident;
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    const uint64_t peak = (uint64_t)usage.ru_maxrss * 1024;
    const uint64_t if_touched = allocated();
    return if_touched ? min_u64(peak, if_touched) : peak;
}

bool budget_fits(uint64_t bytes, uint64_t limit)
{
    return budget_resident() + bytes <= limit;
}

bool budget_has_room(uint64_t bytes)
{
    return budget_fits(bytes, most) || (heap_trim(), budget_fits(bytes, most));
}

void budget_require(uint64_t bytes)
{
    if (!budget_has_room(bytes))
        budget_refuse(budget_resident() + bytes);
}

void budget_spend(uint64_t bytes)
{
    static _Thread_local uint64_t unchecked;
    if ((unchecked += bytes) < STEP)
        return;
    unchecked = 0;
    if (!budget_has_room(2 * (uint64_t)HUGE_PAGE)) /* two arrays may each touch a new one */
        budget_refuse(2 * most); /* the total is unknown, so guess that this is half */
}

void budget_watch_allocations(void)
{
    watches_allocations = true;
}

void budget_check_allocation(uint64_t size)
{
    if (!watches_allocations)
        return;
    const uint64_t if_touched = allocated();
    const uint64_t needed = if_touched ? if_touched : budget_resident() + size;
    if (needed > most)
        budget_refuse(needed);
}

void budget_expect(uint64_t bytes)
{
    expected = bytes;
}

void budget_refuse(uint64_t needed)
{
    const uint64_t known = max_u64(max_u64(needed, most), expected);
    const uint64_t enough = known / 2 * 3; /* later phases may need more */
    const char *advice = enough <= most_by_option ? "try --memory"
                         : most_by_option         ? "give the job more, and try --memory"
                                                  : "run it in a job or on a machine with";
    const uint64_t withheld = told_by_driver(TOLD_WITHHELD);
    fail(NULL, "%" PRIu64 "M of memory is too little for %s; %s %" PRIu64 "M",
         most / 1000000 + withheld, progress_current_phase(), advice,
         enough / 1000000 + 1 + withheld);
}
