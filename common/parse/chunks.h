/* The distinct content of a text. The text is cut where its content says so, and equal chunks get
 * one name and are stored once. */
#ifndef LZBWT_CHUNKS_H
#define LZBWT_CHUNKS_H

#include "common/base/memory.h"
#include "common/base/table.h"

enum { MAX_CHUNK_SIZE = 256, STORE_PAGE_SIZE = 256 };

typedef uint32_t Name;

typedef struct {
    uint64_t extent;    /* the offset in the store, times 2^16, plus the size */
    Name successors[2]; /* the last two different chunks that followed it */
} Chunk;

/* From `offset` to the next stretch, the store equals the text from `position` on. */
typedef struct {
    uint64_t offset, position;
} Stretch;

typedef struct {
    ByteArray store;
    ARRAY(Chunk) chunks;
    Table names;
    ARRAY(Stretch) stretches;
    U32Array page_stretches; /* the stretch in which each page of the store begins */
    Name last;
    uint64_t position; /* the bytes named so far */
    bool vectors;
} Chunks;

/* Where some bytes of the store first stood in the text, and how many stood there together. */
typedef struct {
    uint64_t position, size;
} Origin;

/* The text's next bytes. */
typedef struct {
    const uint8_t *bytes;
    size_t size;
    bool is_last;
} Piece;

Chunks chunks_create(void);
void chunks_free(Chunks *chunks);

/* Names at most `limit` chunks at the start of `piece`, writes the positions where they end, and
 * returns how many. It leaves up to MAX_CHUNK_SIZE - 1 bytes uncut, unless the piece is the last.
 */
size_t chunks_name(Chunks *chunks, Piece piece, Name *names, uint64_t *ends, size_t limit);

Origin chunks_origin(const Chunks *chunks, uint64_t offset);

/* Starts to fetch the bytes at `offset`, and what chunks_origin() reads first. */
static inline void chunks_prefetch(const Chunks *chunks, uint64_t offset)
{
    prefetch(chunks->store.at + offset);
    prefetch(chunks->page_stretches.at + offset / STORE_PAGE_SIZE);
}

static inline size_t chunk_size(const Chunks *chunks, Name name)
{
    return (uint16_t)chunks->chunks.at[name].extent;
}

static inline uint64_t chunk_offset(const Chunks *chunks, Name name)
{
    return chunks->chunks.at[name].extent >> 16;
}

static inline const uint8_t *chunk_bytes(const Chunks *chunks, Name name)
{
    return chunks->store.at + chunk_offset(chunks, name);
}

#endif
