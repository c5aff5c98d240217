#include "common/induce/level.h"

#include "common/io/spill_buffer.h"

Level level_of_held_parse(HeldParse *parse)
{
    ARRAY_RESERVE(parse->letters, parse->letters.count + PACKED_SLACK);
    ARRAY_FREE(parse->pending);
    Level level = {
        .alphabet = {.size = parse->separators + 1 + 256, .first_letter = parse->separators + 1},
        .phrases = parse->phrases.at,
        .phrase_count = parse->phrases.count,
        .n = parse->n,
        .symbols = {parse->letters.at, 1, 1, UINT8_MAX},
    };
    *parse = (HeldParse){0};
    level_index(&level);
    return level;
}

/* Returns the number of buckets. The first two are for the positions 0 and 1. */
static size_t lay_out_octaves(Level *level)
{
    size_t count = 2;
    const HeldPhrase *first = level->phrases;
    level->octaves[0] = (Octave){0, 0};
    for (uint32_t k = 1; UINT64_C(1) << k < level->n; k++) {
        const uint64_t start = UINT64_C(1) << k;
        const uint64_t size = min_u64(start, level->n - start);
        const HeldPhrase *last =
            phrase_holding(level->phrases, level->phrase_count, start + size - 1);
        const uint32_t shift = bit_width(size / (uint64_t)(last - first + 1) / 2);
        level->octaves[k] = (Octave){count - (start >> shift), shift};
        count += ((size - 1) >> shift) + 1;
        first = last;
    }
    return count;
}

void level_index(Level *level)
{
    level->phrases =
        reallocate(level->phrases, level->phrase_count + NEAR_PHRASES, sizeof(HeldPhrase));
    for (size_t i = 0; i < NEAR_PHRASES; i++)
        level->phrases[level->phrase_count + i].start = level->n;
    const size_t count = lay_out_octaves(level);
    level->buckets = packed_shape(level->phrase_count);
    spill_make_room(count * level->buckets.width);
    packed_allocate(&level->buckets, count + 1);
    size_t bucket = 0;
    for (size_t phrase = 0; phrase < level->phrase_count; phrase++)
        for (const size_t last = bucket_holding(level, level->phrases[phrase + 1].start - 1);
             bucket <= last;)
            packed_set(level->buckets, bucket++, phrase);
    packed_set(level->buckets, bucket, level->phrase_count - 1);
}

void level_free_text(Level *level)
{
    free(level->phrases);
    packed_free(&level->symbols);
    packed_free(&level->buckets);
}
