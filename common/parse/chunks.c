#include "common/parse/chunks.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

Chunks chunks_create(void)
{
    return (Chunks){.names = table_create(1024), .vectors = has_vectors()};
}

void chunks_free(Chunks *chunks)
{
    ARRAY_FREE(chunks->store);
    ARRAY_FREE(chunks->chunks);
    ARRAY_FREE(chunks->first_indexes);
    table_free(&chunks->names);
}

uint64_t chunks_footprint(const Chunks *chunks)
{
    return (chunks->store.count + chunks->first_indexes.count) * sizeof(uint64_t) +
           chunks->chunks.count * sizeof(Chunk) + 3 * chunks->names.size * sizeof(Slot);
}

const uint8_t *chunk_bytes(const Chunks *chunks, ChunkName name, uint8_t room[MAX_CHUNK_SIZE])
{
    const uint64_t *stored = chunk_words(chunks, name);
    const size_t patches = chunk_patches(chunks, name);
    if (patches == NOT_PACKED)
        return (const uint8_t *)stored;
    (chunks->vectors ? unpack_with_vectors : unpack_letters)(stored, chunk_size(chunks, name),
                                                             patches, room);
    return room;
}

bool chunk_begins(const Chunks *chunks, ChunkName name, const uint8_t *bytes)
{
    uint8_t room[MAX_CHUNK_SIZE];
    return memcmp(chunk_bytes(chunks, name, room), bytes, chunk_size(chunks, name)) == 0;
}

static bool has_short_period(const uint8_t *bytes, size_t size)
{
    if (size < MIN_CHUNK_SIZE)
        return false;
#pragma GCC unroll 8
    for (size_t period = 1; period <= SHORT_PERIOD; period++)
        if (load_u64(bytes) == load_u64(bytes + period) &&
            memcmp(bytes, bytes + period, size - period) == 0)
            return true;
    return false;
}

static void append_new_chunk(U64Array *unknown, const uint8_t *bytes, size_t size, uint64_t hash)
{
    enum { HEAD = sizeof(NewChunk) / sizeof(uint64_t) };
    ARRAY_RESERVE(*unknown, unknown->count + HEAD + MAX_CHUNK_SIZE / sizeof(uint64_t));
    NewChunk *chunk = (NewChunk *)(unknown->at + unknown->count);
    const size_t patches = pack_letters(bytes, size, chunk->words);
    const uint64_t words =
        patches == NOT_PACKED ? (size + 7) / 8 : packed_words(size) + patch_words(patches);
    if (patches == NOT_PACKED) {
        chunk->words[words - 1] = 0;
        memcpy(chunk->words, bytes, size);
    }
    chunk->hash = hash;
    chunk->extent = words << OFFSET_SHIFT | patches << PATCHES_SHIFT |
                    (has_short_period(bytes, size) ? PERIODIC_CHUNK : 0) | size;
    unknown->count += HEAD + words;
}

ChunkName chunks_find(const Chunks *chunks, const uint8_t *bytes, size_t size, U64Array *unknown)
{
    const uint64_t hash = XXH3_64bits(bytes, size);
    for (Probe probe = table_probe(&chunks->names, hash); table_next(&chunks->names, &probe);)
        if (chunk_size(chunks, probe.id) == size && chunk_begins(chunks, probe.id, bytes))
            return probe.id;
    append_new_chunk(unknown, bytes, size, hash);
    return NO_ID;
}

/* Equal bytes are packed alike, so the words are compared. */
ChunkName chunks_intern(Chunks *chunks, const NewChunk *chunk, uint64_t index)
{
    const size_t words = chunk->extent >> OFFSET_SHIFT;
    const uint16_t shape = (uint16_t)chunk->extent;
    Probe probe = table_probe(&chunks->names, chunk->hash);
    while (table_next(&chunks->names, &probe))
        if ((uint16_t)chunks->chunks.at[probe.id].extent == shape &&
            memcmp(chunk_words(chunks, probe.id), chunk->words, words * sizeof(uint64_t)) == 0)
            return probe.id;
    const ChunkName name = next_id(chunks->chunks.count);
    U64Array *store = &chunks->store;
    ARRAY_RESERVE(*store, store->count + words);
    memcpy(store->at + store->count, chunk->words, words * sizeof(uint64_t));
    ARRAY_PUSH(chunks->chunks,
               (Chunk){(uint64_t)store->count << OFFSET_SHIFT | shape, {name, name}});
    store->count += words;
    ARRAY_PUSH(chunks->first_indexes, index);
    table_insert(&chunks->names, &probe, name);
    return name;
}
