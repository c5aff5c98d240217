/* The dictionary of a text's chunks (naming.h). Equal chunks get one *name*, an integer id, and are
 * stored once, packed if they are DNA. */
#ifndef LZBWT_CHUNKS_H
#define LZBWT_CHUNKS_H

#include <stdatomic.h>

#include "common/base/table.h"
#include "common/parse/packing.h"

/* Only the last chunk of a text may be shorter than the minimum. */
enum { MIN_CHUNK_SIZE = 96, MAX_CHUNK_SIZE = MAX_PACKED_SIZE };

enum { SHORT_PERIOD = 32 };

enum { PERIODIC_CHUNK = 1 << 11, PATCHES_SHIFT = 12, OFFSET_SHIFT = 16 };

typedef uint32_t ChunkName;

typedef struct {
    uint64_t extent; /* bit fields, from the top: offset in the store, patches, periodic, size */
    _Atomic ChunkName successors[2]; /* guesses at the next chunk, which no result depends on */
} Chunk;

typedef struct {
    U64Array store;
    ARRAY(Chunk) chunks;
    U64Array first_indexes; /* by name: how many chunks precede its first occurrence */
    Table names;
    bool vectors;
} Chunks;

Chunks chunks_create(void);
void chunks_free(Chunks *chunks);

/* The memory in use, in bytes, with what the table needs while it grows. */
uint64_t chunks_footprint(const Chunks *chunks);

/* A chunk that is ready to be stored. Threads prepare these, which leaves little to the one that
 * adds them. */
typedef struct {
    uint64_t hash, extent; /* as a Chunk's, with the number of words for the offset */
    uint64_t words[];
} NewChunk;

/* The name of these bytes. If they have none, it returns NO_ID and appends their NewChunk. */
ChunkName chunks_find(const Chunks *chunks, const uint8_t *bytes, size_t size, U64Array *unknown);

/* The chunk's name. If it is new, `index` is noted as its first occurrence. */
ChunkName chunks_intern(Chunks *chunks, const NewChunk *chunk, uint64_t index);

/* The chunk's bytes, in the store or in `room`. */
const uint8_t *chunk_bytes(const Chunks *chunks, ChunkName name, uint8_t room[MAX_CHUNK_SIZE]);

static inline size_t chunk_size(const Chunks *chunks, ChunkName name)
{
    return chunks->chunks.at[name].extent % PERIODIC_CHUNK;
}

/* Whether it has a period of at most SHORT_PERIOD. */
static inline bool chunk_is_periodic(const Chunks *chunks, ChunkName name)
{
    return chunks->chunks.at[name].extent & PERIODIC_CHUNK;
}

/* As pack_letters() gave them. */
static inline size_t chunk_patches(const Chunks *chunks, ChunkName name)
{
    return (uint16_t)chunks->chunks.at[name].extent >> PATCHES_SHIFT;
}

static inline const uint64_t *chunk_words(const Chunks *chunks, ChunkName name)
{
    return chunks->store.at + (chunks->chunks.at[name].extent >> OFFSET_SHIFT);
}

/* Whether `bytes` begin with the chunk. Requires that they are no fewer. */
bool chunk_begins(const Chunks *chunks, ChunkName name, const uint8_t *bytes);

/* The same, with the same loads for every size, since a branch on it would be mispredicted. */
VECTOR_CODE static inline bool chunk_begins_vectors(const Chunks *chunks, ChunkName name,
                                                    const uint8_t *bytes)
{
    const uint64_t *stored = chunk_words(chunks, name);
    const size_t patches = chunk_patches(chunks, name);
    if (chunk_size(chunks, name) < MIN_CHUNK_SIZE || (patches && patches != NOT_PACKED))
        return chunk_begins(chunks, name, bytes);
    const size_t last = chunk_size(chunks, name) - sizeof(Vector);
    Vector difference = {0};
    if (!patches) {
#pragma GCC unroll 8
        for (size_t i = 0; i < MAX_CHUNK_SIZE; i += sizeof(Vector)) {
            const size_t at = min_u64(i, last);
            difference |= load_vector(bytes + at) ^ unpack_vector(stored[packed_words(at)]);
        }
    } else {
#pragma GCC unroll 8
        for (size_t i = 0; i < MAX_CHUNK_SIZE; i += sizeof(Vector)) {
            const size_t at = min_u64(i, last);
            difference |= load_vector(bytes + at) ^ load_vector((const uint8_t *)stored + at);
        }
    }
    return is_zero_vector(difference);
}

#endif
