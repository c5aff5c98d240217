#include "common/parse/chunks.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "common/base/numbers.h"
#include "common/parse/bytes.h"
#include "common/parse/vector.h"

enum { MIN_CHUNK_SIZE = 96, CUT_RARITY = 64, LATE_CUT = 208, LATE_CUT_RARITY = 16 };

#define GOLDEN_RATIO UINT64_C(0x9e3779b97f4a7c15)

typedef bool Equal(const uint8_t *a, const uint8_t *b, size_t size);

Chunks chunks_create(void)
{
    return (Chunks){.names = table_create(1024), .last = NO_ID, .vectors = has_vectors()};
}

void chunks_free(Chunks *chunks)
{
    ARRAY_FREE(chunks->store);
    ARRAY_FREE(chunks->chunks);
    table_free(&chunks->names);
    ARRAY_FREE(chunks->stretches);
    ARRAY_FREE(chunks->page_stretches);
}

static bool is_rare(uint64_t word, uint64_t rarity)
{
    return ~word * GOLDEN_RATIO < UINT64_MAX / rarity;
}

/* A cut depends on the chunk's own bytes alone, so a chunk that begins with all the bytes of a
 * known one is that one. Some texts have so few different words that none makes a cut, and cuts at
 * a fixed size would keep their repeats out of step; so a late cut looks at 64 bytes. */
static size_t first_cut(const uint8_t *bytes, size_t size)
{
    const size_t limit = min_u64(size, MAX_CHUNK_SIZE);
    size_t cut = MIN_CHUNK_SIZE;
    for (; cut < min_u64(limit, LATE_CUT); cut++)
        if (is_rare(load_word(bytes + cut - 8), CUT_RARITY))
            return cut;
    uint64_t wide = 0;
    for (cut = LATE_CUT - 63; cut < limit; cut++) {
        wide = 2 * wide + bytes[cut - 1];
        if (cut >= LATE_CUT &&
            (is_rare(load_word(bytes + cut - 8), CUT_RARITY) || is_rare(wide, LATE_CUT_RARITY)))
            return cut;
    }
    return limit;
}

static bool continues_last_stretch(const Chunks *chunks)
{
    if (!chunks->stretches.count)
        return false;
    const Stretch last = ARRAY_LAST(chunks->stretches);
    return chunks->position - last.position == chunks->store.count - last.offset;
}

static Name add_chunk(Chunks *chunks, const uint8_t *bytes, size_t size)
{
    const Name name = next_id(chunks->chunks.count);
    const size_t offset = chunks->store.count;
    if (!continues_last_stretch(chunks))
        ARRAY_PUSH(chunks->stretches, (Stretch){offset, chunks->position});
    while (chunks->page_stretches.count * STORE_PAGE_SIZE < offset + size)
        ARRAY_PUSH(chunks->page_stretches, (uint32_t)chunks->stretches.count - 1);
    ARRAY_PUSH(chunks->chunks, (Chunk){(uint64_t)offset << 16 | size, {name, name}});
    ARRAY_RESERVE(chunks->store, offset + size);
    memcpy(chunks->store.at + offset, bytes, size);
    chunks->store.count += size;
    return name;
}

static bool equal_bytes(const uint8_t *a, const uint8_t *b, size_t size)
{
    return memcmp(a, b, size) == 0;
}

/* The same loads for every size, since a branch on it would mostly be mispredicted. */
VECTOR_CODE static inline bool equal_vectors(const uint8_t *a, const uint8_t *b, size_t size)
{
    if (size < MIN_CHUNK_SIZE)
        return equal_bytes(a, b, size);
    Vector difference = {0};
#pragma GCC unroll 8
    for (size_t i = 0; i < MAX_CHUNK_SIZE; i += sizeof(Vector)) {
        const size_t offset = min_u64(i, size - sizeof(Vector));
        difference |= load_vector(a + offset) ^ load_vector(b + offset);
    }
    return is_zero_vector(difference);
}

SPECIALISED bool begins_with(const Chunks *chunks, const uint8_t *bytes, size_t size, Name name,
                             Equal *equal)
{
    return chunk_size(chunks, name) <= size &&
           equal(bytes, chunk_bytes(chunks, name), chunk_size(chunks, name));
}

static Name cut_and_look_up(Chunks *chunks, const uint8_t *bytes, size_t size)
{
    const size_t cut = first_cut(bytes, size);
    Probe probe = table_probe(&chunks->names, XXH3_64bits(bytes, cut));
    while (table_next(&chunks->names, &probe))
        if (chunk_size(chunks, probe.id) == cut &&
            equal_bytes(bytes, chunk_bytes(chunks, probe.id), cut))
            return probe.id;
    const Name name = add_chunk(chunks, bytes, cut);
    table_insert(&chunks->names, &probe, name);
    return name;
}

/* Mostly a chunk is followed as it was before, which needs no cutting and no hashing. */
SPECIALISED Name next_name(Chunks *chunks, const uint8_t *bytes, size_t size, Equal *equal)
{
    if (chunks->last == NO_ID)
        return cut_and_look_up(chunks, bytes, size);
    const Chunk last = chunks->chunks.at[chunks->last];
    if (begins_with(chunks, bytes, size, last.successors[0], equal))
        return last.successors[0];
    const Name name = begins_with(chunks, bytes, size, last.successors[1], equal)
                          ? last.successors[1]
                          : cut_and_look_up(chunks, bytes, size);
    chunks->chunks.at[chunks->last] = (Chunk){last.extent, {name, last.successors[0]}};
    return name;
}

SPECIALISED size_t name_chunks(Chunks *chunks, Piece piece, Name *names, uint64_t *ends,
                               size_t limit, Equal *equal)
{
    const size_t least = piece.is_last ? 1 : MAX_CHUNK_SIZE;
    size_t count = 0;
    for (; count < limit && piece.size >= least; count++) {
        const Name name = next_name(chunks, piece.bytes, piece.size, equal);
        const size_t taken = chunk_size(chunks, name);
        names[count] = chunks->last = name;
        ends[count] = chunks->position += taken;
        piece.bytes += taken;
        piece.size -= taken;
    }
    return count;
}

VECTOR_CODE static size_t name_with_vectors(Chunks *chunks, Piece piece, Name *names,
                                            uint64_t *ends, size_t limit)
{
    return name_chunks(chunks, piece, names, ends, limit, equal_vectors);
}

size_t chunks_name(Chunks *chunks, Piece piece, Name *names, uint64_t *ends, size_t limit)
{
    return chunks->vectors ? name_with_vectors(chunks, piece, names, ends, limit)
                           : name_chunks(chunks, piece, names, ends, limit, equal_bytes);
}

Origin chunks_origin(const Chunks *chunks, uint64_t offset)
{
    const Stretch *const last = &ARRAY_LAST(chunks->stretches);
    const Stretch *stretch =
        chunks->stretches.at + chunks->page_stretches.at[offset / STORE_PAGE_SIZE];
    while (stretch < last && stretch[1].offset <= offset)
        stretch++;
    const uint64_t end = stretch < last ? stretch[1].offset : chunks->store.count;
    return (Origin){stretch->position + (offset - stretch->offset), end - offset};
}
