/* Bytes that are not needed for a while. They stay in memory if the budget has room for them, and
 * else spill to the scratch file. Threads may make, view and free spill buffers at once. */
#ifndef LZBWT_SPILL_BUFFER_H
#define LZBWT_SPILL_BUFFER_H

#include "common/base/memory.h"

/* All zero is the empty one. */
typedef struct {
    uint8_t *bytes;    /* NULL if they are in the file */
    struct Slab *slab; /* which holds them, unless they are a block of their own */
    uint64_t offset;
    size_t size;
} SpillBuffer;

/* Call it before a phase allocates `bytes` that must stay in memory. It is budget_require() for
 * code that makes spill buffers, and also decides whether new ones spill. */
void spill_make_room(uint64_t bytes);

/* Returns the room to write `size` bytes in, until spill_buffer_end(). */
uint8_t *spill_buffer_begin(SpillBuffer *spill, size_t size);
void spill_buffer_end(SpillBuffer *spill);

SpillBuffer spill_buffer_of_copy(const void *bytes, size_t size);

/* Takes over an allocated block, which has PACKED_SLACK bytes after these. */
SpillBuffer spill_buffer_of_block(void *block, size_t size);

/* The bytes [from, to) and their slack, in place or read into `buffer`. */
const uint8_t *spill_buffer_view(const SpillBuffer *spill, size_t from, size_t to,
                                 ByteArray *buffer);

/* Prefetches the first of those bytes. */
static inline void spill_buffer_prefetch(const SpillBuffer *spill, size_t from, size_t to)
{
    for (size_t line = from; spill->bytes && line < to && line < from + 1024; line += 64)
        prefetch(spill->bytes + line);
}

/* Empties a buffer made by spill_buffer_of_block(), and returns its bytes as such a block. */
void *spill_buffer_take(SpillBuffer *spill);

/* How much memory that would add. */
static inline size_t spill_buffer_disk_size(const SpillBuffer *spill)
{
    return spill->bytes ? 0 : spill->size;
}

void spill_buffer_free(SpillBuffer *spill);

#endif
