#include "common/induce/namer.h"

#include "common/base/hash.h"

Namer namer_create(Dictionary *dictionary, size_t expected_words)
{
    ARRAY_PUSH(dictionary->tokens, WORD_MARK);
    return (Namer){.dictionary = dictionary, .table = table_create(expected_words)};
}

static inline uint64_t hash_word(const Token *word)
{
    uint64_t hash = 0;
    for (size_t i = 1; i <= word[0]; i++)
        hash = (hash + word[i] + 1) * UINT64_C(0x9e3779b97f4a7c15);
    return hash_mix(hash);
}

static inline bool same_word(const Token *first, const Token *second)
{
    for (size_t i = 0; i <= first[0]; i++)
        if (first[i] != second[i])
            return false;
    return true;
}

static inline uint32_t place_of(Namer *namer, const Token *word, uint64_t hash)
{
    U32Array *tokens = &namer->dictionary->tokens;
    Probe probe = table_probe(&namer->table, hash);
    while (table_next(&namer->table, &probe))
        if (same_word(word, tokens->at + probe.id))
            return probe.id;
    const uint32_t place = store_tokens(tokens, word + 1, word[0]);
    table_insert(&namer->table, &probe, place);
    return place;
}

void namer_flush(Namer *namer)
{
    uint64_t hashes[NAMER_BATCH];
    const size_t count = namer->count - namer->places.count;
    const Token *word = namer->batch.at;
    for (size_t i = 0; i < count; i++, word += word[0] + 1)
        table_prefetch(&namer->table, hashes[i] = hash_word(word));
    for (size_t i = 0; i < count; i++) {
        const Slot slot = namer->table.slots[table_probe(&namer->table, hashes[i]).slot];
        prefetch(namer->dictionary->tokens.at + slot.id);
    }
    ARRAY_RESERVE(namer->places, next_id(namer->count));
    word = namer->batch.at;
    for (size_t i = 0; i < count; i++, word += word[0] + 1)
        namer->places.at[namer->places.count++] = place_of(namer, word, hashes[i]);
    namer->batch.count = 0;
}

U32Array namer_finish(Namer *namer)
{
    namer_flush(namer);
    const size_t word_count = namer->table.count;
    table_free(&namer->table);
    ARRAY_FREE(namer->batch);
    dictionary_finish(namer->dictionary, word_count, &namer->places);
    return namer->places;
}
