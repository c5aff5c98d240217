/* Bytes that are not needed for a while. They wait in memory as long as the budget has room for
 * them, and else in the scratch file. Threads may make, view and free parcels at once. */
#ifndef LZBWT_PARCEL_H
#define LZBWT_PARCEL_H

#include "common/base/memory.h"

/* All zero is the empty one. */
typedef struct {
    uint8_t *bytes;    /* NULL if they are in the file */
    struct Slab *slab; /* which holds them, unless they are a block of their own */
    uint64_t offset;
    size_t size;
} Parcel;

/* Call it before a phase allocates `bytes` that must stay in memory. It is budget_require() for
 * code that makes parcels, and also decides where new ones go. */
void parcels_make_room(uint64_t bytes);

/* Returns the room to write `size` bytes in, until parcel_end(). */
uint8_t *parcel_begin(Parcel *parcel, size_t size);
void parcel_end(Parcel *parcel);

Parcel parcel_of_copy(const void *bytes, size_t size);

/* Takes over an allocated block, which has PACKED_SLACK bytes after these. */
Parcel parcel_of_block(void *block, size_t size);

/* The bytes [from, to) and their slack, in place or read into `buffer`. */
const uint8_t *parcel_view(const Parcel *parcel, size_t from, size_t to, ByteArray *buffer);

/* Starts to fetch the first of those bytes. */
static inline void parcel_prefetch(const Parcel *parcel, size_t from, size_t to)
{
    for (size_t line = from; parcel->bytes && line < to && line < from + 1024; line += 64)
        prefetch(parcel->bytes + line);
}

/* Empties a parcel that was made of a block, and returns such a block. */
void *parcel_unpack(Parcel *parcel);

/* How much memory that would add. */
static inline size_t parcel_absent_size(const Parcel *parcel)
{
    return parcel->bytes ? 0 : parcel->size;
}

void parcel_free(Parcel *parcel);

#endif
