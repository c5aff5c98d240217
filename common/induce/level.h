/* The text of one level, as the phrases of parse/held_parse.h. Positions and distances are always
 * those of the lowest level, so on the way up a copy keeps its distance and only loses its ends. */
#ifndef LZBWT_LEVEL_H
#define LZBWT_LEVEL_H

#include "common/induce/alphabet.h"
#include "common/parse/held_parse.h"

/* Above the lowest level a position in a string is found by adding widths, so strings are short. */
enum { LONGEST_UPPER_STRING = 32 };

/* A position is mostly in one of the first few phrases of its bucket. */
enum { NEAR_PHRASES = 4 };

/* The predecessor search has a bucket size for each range [2^k, 2^(k + 1)), so that there is about
 * a bucket a phrase. Phrases crowd where a text begins: with the single size of Predecessors,
 * bwtinduce takes 17% more instructions on the benchmark's growth-30k. */
typedef struct {
    size_t base; /* plus the shifted position, it gives the bucket */
    uint32_t shift;
} Octave;

typedef struct {
    Alphabet alphabet;
    HeldPhrase *phrases; /* NEAR_PHRASES more start at n */
    size_t phrase_count;
    uint64_t n;
    Packed symbols; /* of the strings, less the alphabet's first letter */
    Octave octaves[64];
    Packed buckets; /* the phrase in which each begins */
} Level;

/* Takes over the parse. */
Level level_of_held_parse(HeldParse *parse);

/* Call it once the phrases are set. Appends the sentinels and fills the buckets. */
void level_index(Level *level);

/* Frees all but the alphabet. */
void level_free_text(Level *level);

static inline uint64_t string_symbol(const Level *level, uint64_t index)
{
    return packed_at(level->symbols, index) + level->alphabet.first_letter;
}

static inline size_t bucket_holding(const Level *level, uint64_t position)
{
    const Octave octave = level->octaves[63 ^ __builtin_clzll(position | 1)];
    return octave.base + (position >> octave.shift);
}

/* The phrase that holds `position`, given its bucket and that bucket's first phrase. */
static inline const HeldPhrase *phrase_from(const Level *level, size_t bucket,
                                            const HeldPhrase *first, uint64_t position)
{
    if (__builtin_expect(first[NEAR_PHRASES].start <= position, false)) {
        const HeldPhrase *last = level->phrases + packed_at(level->buckets, bucket + 1);
        return phrase_holding(first, (size_t)(last - first) + 1, position);
    }
    first += (size_t)(first[NEAR_PHRASES / 2].start <= position) * (NEAR_PHRASES / 2);
    return first + (first[1].start <= position);
}

#endif
