#include "common/io/parcel.h"

#include <pthread.h>
#include <stdatomic.h>

#include "common/base/budget.h"
#include "common/base/packed.h"
#include "common/base/threads.h"
#include "common/io/scratch.h"

/* A parcel stays where it is, and later phases may need several times what this one does. So the
 * parcels get a quarter of the budget until all else once takes more, and then nothing.
 * The threads' own buffers grow slowly with the text, and have a reserve. */
enum { PARCELS_PART = 4, RESERVE_A_THREAD = 3 << 20, RESERVE_PART = 128 };

#define NOT_STAYING UINT64_MAX

/* Small parcels are carved from slabs of huge pages, since a page fault costs as much as a page's
 * work. Those of one phase come and go together, so little is lost between them. */
enum { SLAB_SIZE = (2 << 20) - 256 };

struct Slab {
    atomic_size_t users;
    uint8_t bytes[];
};

static _Atomic uint64_t held, allowance;

void parcels_make_room(uint64_t bytes)
{
    const uint64_t limit = budget_limit();
    bytes += thread_count() * RESERVE_A_THREAD + limit / RESERVE_PART;
    budget_require(bytes);
    const uint64_t part = limit / PARCELS_PART;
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

static void let_go(struct Slab *slab)
{
    if (slab && !--slab->users)
        free(slab);
}

static uint8_t *carve(Parcel *parcel)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static struct Slab *slab;
    static size_t used;
    const size_t size = parcel->size + PACKED_SLACK;
    pthread_mutex_lock(&lock);
    if (!slab || used + size > SLAB_SIZE) {
        let_go(slab);
        slab = allocate(sizeof *slab + SLAB_SIZE, 1);
        slab->users = 1;
        used = 0;
    }
    parcel->slab = slab;
    slab->users++;
    uint8_t *bytes = slab->bytes + used;
    used += size;
    pthread_mutex_unlock(&lock);
    return bytes;
}

/* Until its end, an offset of NOT_STAYING marks a parcel that is bound for the file. */
uint8_t *parcel_begin(Parcel *parcel, size_t size)
{
    *parcel = (Parcel){NULL, NULL, may_stay(size) ? 0 : NOT_STAYING, size};
    return parcel->bytes = parcel->offset || size > SLAB_SIZE / 2 ? allocate(size + PACKED_SLACK, 1)
                                                                  : carve(parcel);
}

static Parcel filed(void *block, size_t size)
{
    const Parcel parcel = {NULL, NULL, size ? scratch_write(block, size) : 0, size};
    free(block);
    return parcel;
}

void parcel_end(Parcel *parcel)
{
    if (parcel->offset == NOT_STAYING)
        *parcel = filed(parcel->bytes, parcel->size);
}

Parcel parcel_of_copy(const void *bytes, size_t size)
{
    Parcel parcel = {0};
    if (size) {
        memcpy(parcel_begin(&parcel, size), bytes, size);
        parcel_end(&parcel);
    }
    return parcel;
}

Parcel parcel_of_block(void *block, size_t size)
{
    return may_stay(size) ? (Parcel){block, NULL, 0, size} : filed(block, size);
}

const uint8_t *parcel_view(const Parcel *parcel, size_t from, size_t to, ByteArray *buffer)
{
    if (parcel->bytes)
        return parcel->bytes + from;
    ARRAY_RESERVE(*buffer, to - from + PACKED_SLACK);
    scratch_read(parcel->offset + from, buffer->at, to - from);
    return buffer->at;
}

static void forget(Parcel *parcel)
{
    if (parcel->bytes)
        held -= parcel->size;
    else if (parcel->size)
        scratch_discard(parcel->offset, parcel->size);
    *parcel = (Parcel){0};
}

void *parcel_unpack(Parcel *parcel)
{
    void *block = parcel->bytes;
    if (!block) {
        block = allocate(parcel->size + PACKED_SLACK, 1);
        scratch_read(parcel->offset, block, parcel->size);
    }
    forget(parcel);
    return block;
}

void parcel_free(Parcel *parcel)
{
    const Parcel old = *parcel;
    forget(parcel);
    if (old.slab)
        let_go(old.slab);
    else
        free(old.bytes);
}
