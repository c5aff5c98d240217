#include "common/io/spill_buffer.h"

#include <pthread.h>
#include <stdatomic.h>

#include "common/base/budget.h"
#include "common/base/packed.h"
#include "common/base/threads.h"
#include "common/io/scratch.h"

/* A buffer in memory never spills later, and later phases may need several times as much. So the
 * buffers get a quarter of the budget until everything else once takes more, and then nothing. The
 * threads' own buffers grow slowly with the text, and have a reserve. */
enum { SPILL_PART = 4, RESERVE_A_THREAD = 3 << 20, RESERVE_PART = 128 };

#define NOT_STAYING UINT64_MAX

/* Small buffers are cut from slabs of huge pages, since a page fault costs as much as a page's
 * work. Those of one phase are freed together, so there is little fragmentation. */
enum { SLAB_SIZE = (2 << 20) - 256 };

struct Slab {
    atomic_size_t users;
    uint8_t bytes[];
};

static _Atomic uint64_t held, allowance;

void spill_make_room(uint64_t bytes)
{
    const uint64_t limit = budget_limit();
    bytes += thread_count() * RESERVE_A_THREAD + limit / RESERVE_PART;
    budget_require(bytes);
    const uint64_t part = limit / SPILL_PART;
    static bool is_tight;
    is_tight |= !budget_fits(bytes, part + held);
    allowance = is_tight ? 0 : part;
}

static bool may_stay(size_t size)
{
    if (atomic_fetch_add(&held, size) + size <= allowance)
        return true;
    held -= size;
    return false;
}

static void release_slab(struct Slab *slab)
{
    if (slab && !--slab->users)
        free(slab);
}

static uint8_t *slab_allocate(SpillBuffer *spill)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static struct Slab *slab;
    static size_t used;
    const size_t size = spill->size + PACKED_SLACK;
    pthread_mutex_lock(&lock);
    if (!slab || used + size > SLAB_SIZE) {
        release_slab(slab);
        slab = allocate(sizeof *slab + SLAB_SIZE, 1);
        slab->users = 1;
        used = 0;
    }
    spill->slab = slab;
    slab->users++;
    uint8_t *bytes = slab->bytes + used;
    used += size;
    pthread_mutex_unlock(&lock);
    return bytes;
}

/* Until spill_buffer_end(), an offset of NOT_STAYING marks a buffer that will spill. */
uint8_t *spill_buffer_begin(SpillBuffer *spill, size_t size)
{
    *spill = (SpillBuffer){NULL, NULL, may_stay(size) ? 0 : NOT_STAYING, size};
    return spill->bytes = spill->offset || size > SLAB_SIZE / 2 ? allocate(size + PACKED_SLACK, 1)
                                                                : slab_allocate(spill);
}

static SpillBuffer spill_block(void *block, size_t size)
{
    const SpillBuffer spill = {NULL, NULL, size ? scratch_write(block, size) : 0, size};
    free(block);
    return spill;
}

void spill_buffer_end(SpillBuffer *spill)
{
    if (spill->offset == NOT_STAYING)
        *spill = spill_block(spill->bytes, spill->size);
}

SpillBuffer spill_buffer_of_copy(const void *bytes, size_t size)
{
    SpillBuffer spill = {0};
    if (size) {
        memcpy(spill_buffer_begin(&spill, size), bytes, size);
        spill_buffer_end(&spill);
    }
    return spill;
}

SpillBuffer spill_buffer_of_block(void *block, size_t size)
{
    return may_stay(size) ? (SpillBuffer){block, NULL, 0, size} : spill_block(block, size);
}

const uint8_t *spill_buffer_view(const SpillBuffer *spill, size_t from, size_t to,
                                 ByteArray *buffer)
{
    if (spill->bytes)
        return spill->bytes + from;
    ARRAY_RESERVE(*buffer, to - from + PACKED_SLACK);
    scratch_read(spill->offset + from, buffer->at, to - from);
    return buffer->at;
}

static void forget(SpillBuffer *spill)
{
    if (spill->bytes)
        held -= spill->size;
    else if (spill->size)
        scratch_discard(spill->offset, spill->size);
    *spill = (SpillBuffer){0};
}

void *spill_buffer_take(SpillBuffer *spill)
{
    void *block = spill->bytes;
    if (!block) {
        block = allocate(spill->size + PACKED_SLACK, 1);
        scratch_read(spill->offset, block, spill->size);
    }
    forget(spill);
    return block;
}

void spill_buffer_free(SpillBuffer *spill)
{
    const SpillBuffer old = *spill;
    forget(spill);
    if (old.slab)
        release_slab(old.slab);
    else
        free(old.bytes);
}
