#include "common/io/spill_array.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <sys/mman.h>
#include <unistd.h>

#include "common/base/budget.h"
#include "common/base/packed.h"
#include "common/io/scratch.h"

/* A smaller array is not worth a file. The touched pages get a part of the budget. */
enum { LEAST_SPILLED = TUNED(1 << 18, 192), TOUCHED_PART = 16, MOST_TOUCHED = 256 << 20 };

typedef struct {
    void *bytes;
    size_t size;
} Mapping;

static ARRAY(Mapping) mappings;
static _Atomic uint64_t resident_after_eviction;

/* The disk space is allocated first, since a mapping cannot report a full disk. */
static void *map_scratch_file(size_t size)
{
    const int file = open_nameless_file(scratch_folder());
    const int error = file < 0 ? errno : posix_fallocate(file, 0, (off_t)size);
    if (error)
        scratch_fail(strerror(error));
    void *bytes = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (bytes == MAP_FAILED)
        fail_out_of_memory(size, 1);
    close(file);
    return bytes;
}

void *spill_array_allocate(size_t size, uint64_t room)
{
    spill_arrays_evict();
    if (size < LEAST_SPILLED || budget_fits(size, room))
        return allocate_zeroed(size, 1);
    ARRAY_PUSH(mappings, (Mapping){map_scratch_file(size), size});
    resident_after_eviction = budget_resident();
    return ARRAY_LAST(mappings).bytes;
}

void spill_array_free(void *bytes)
{
    for (Mapping *mapping = mappings.at; mapping && mapping < mappings.at + mappings.count;
         mapping++) {
        if (mapping->bytes == bytes) {
            munmap(bytes, mapping->size);
            *mapping = mappings.at[--mappings.count];
            return;
        }
    }
    free(bytes);
}

void spill_arrays_evict(void)
{
    for (size_t i = 0; i < mappings.count; i++)
        madvise(mappings.at[i].bytes, mappings.at[i].size, MADV_DONTNEED);
    if (mappings.count)
        resident_after_eviction = budget_resident();
}

void spill_arrays_trim(void)
{
    if (mappings.count &&
        budget_resident() >
            resident_after_eviction + min_u64(budget_limit() / TOUCHED_PART, MOST_TOUCHED))
        spill_arrays_evict();
}
