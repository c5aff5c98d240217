#include "common/base/memory.h"

#include <errno.h>
#include <math.h>
#include <sys/mman.h>
#include <unistd.h>

#include "common/base/budget.h"
#include "common/base/heap.h"
#include "common/base/message.h"
#include "common/base/progress.h"
#include "common/base/protocol.h"

#ifndef MADV_COLLAPSE
#define MADV_COLLAPSE 25 /* since Linux 6.1; older kernels refuse it, which is harmless */
#endif

/* Tables are read at random, and in virtual machines a page fault costs as much as 100 cache
 * misses. So everything lives in huge pages: small blocks in the heap, large ones in mappings of
 * their own that grow without a copy and go back to the system when freed. */
enum { SMALL_PAGE = 4 << 10 };
enum { HEAP_SIZE = 12 << 20, LARGE_BLOCK = 1 << 20, MALLOC_OVERHEAD = 64 };

static char *page_of(void *address)
{
    return (char *)address - (uintptr_t)address % (size_t)sysconf(_SC_PAGESIZE);
}

/* With pages of 16K or 64K a huge page has 32 or 512 MB, too large a step for the budget. */
static void ask_for_huge_pages(char *start, size_t size)
{
    if (sysconf(_SC_PAGESIZE) != SMALL_PAGE)
        return;
    madvise(start, size, MADV_HUGEPAGE);
    madvise(start, HUGE_PAGE, MADV_COLLAPSE); /* malloc has touched the first page */
}

void memory_setup(void)
{
    void *first = heap_create(HEAP_SIZE, HUGE_PAGE, LARGE_BLOCK);
    if (first)
        ask_for_huge_pages(page_of(first), HEAP_SIZE);
    free(first);
}

void fail_out_of_memory_for(const char *subject, const char *purpose, double bytes)
{
    const bool large = bytes >= 1e6;
    tell_driver(MARK_SCARCITY, ENOMEM);
    fail(subject, "out of memory while %s: %.0f %s more were needed%s%s", progress_current_phase(),
         ceil(bytes / (large ? 1e6 : 1e3)), large ? "MB" : "kB", *purpose ? " for " : "", purpose);
}

void fail_out_of_memory(size_t count, size_t size)
{
    fail_out_of_memory_for(NULL, "", (double)count * (double)size);
}

static size_t total_size(size_t count, size_t size)
{
    size_t total = 0;
    if (__builtin_mul_overflow(count, size, &total) || total > PTRDIFF_MAX)
        fail_out_of_memory(count, size);
    if (total < LARGE_BLOCK)
        return total ? total : 1;
    /* The kernel aligns a mapping that is a whole number of huge pages. */
    return (total + MALLOC_OVERHEAD + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE - MALLOC_OVERHEAD;
}

static void *checked(void *block, size_t size)
{
    if (!block)
        fail_out_of_memory(size, 1);
    if (size >= LARGE_BLOCK)
        budget_check_allocation(size);
    char *mapping = page_of(block);
    if (size >= LARGE_BLOCK && (char *)block - mapping < MALLOC_OVERHEAD)
        ask_for_huge_pages(mapping, size + MALLOC_OVERHEAD);
    return block;
}

void *allocate(size_t count, size_t size)
{
    return reallocate(NULL, count, size);
}

void *allocate_zeroed(size_t count, size_t size)
{
    const size_t total = total_size(count, size);
    return checked(calloc(total, 1), total);
}

void *reallocate(void *block, size_t count, size_t size)
{
    const size_t total = total_size(count, size);
    return checked(realloc(block, total), total);
}

void *array_grow(void *block, size_t *capacity, size_t wanted, size_t size)
{
    const size_t generous = *capacity + *capacity / 2 + 16;
    *capacity = total_size(wanted >= generous ? wanted + 1 : generous, size) / size;
    return reallocate(block, *capacity, size);
}
