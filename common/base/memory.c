#include "common/base/memory.h"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include "common/base/message.h"
#include "common/base/progress.h"

enum { OWN_MAPPING_SIZE = 1 << 20, HUGE_TABLE_SIZE = 4 << 20 };

void memory_setup(void)
{
    mallopt(M_MMAP_THRESHOLD, OWN_MAPPING_SIZE);
}

void fail_out_of_memory(size_t count, size_t size)
{
    fail(NULL, "out of memory while %s: %.1f MB more were needed", progress_current_phase(),
         (double)count * (double)size / 1e6);
}

static size_t total_size(size_t count, size_t size)
{
    size_t total = 0;
    if (__builtin_mul_overflow(count, size, &total) || total > PTRDIFF_MAX)
        fail_out_of_memory(count, size);
    return total ? total : 1;
}

/* Large tables are read at random and page faults are dear, so they ask for huge pages. The advice
 * covers the whole mapping: a split one could not be grown in place. */
static void *checked(void *block, size_t size)
{
    if (!block)
        fail_out_of_memory(size, 1);
    if (size >= HUGE_TABLE_SIZE) {
        const size_t lead = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
        madvise((char *)block - lead, lead + malloc_usable_size(block), MADV_HUGEPAGE);
    }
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
    *capacity = wanted >= generous ? wanted + 1 : generous;
    return reallocate(block, *capacity, size);
}
