/* A hash table of the strings of BWT_ell's open runs, for a small ell, each with its anchor.
 *
 * The anchors' 2tau-mers are a greedy hitting set as in anchors.h, but of all 2tau-mers and not
 * only those of S. So periodic strings have an anchor too. */
#ifndef LZBWT_OPEN_STRINGS_H
#define LZBWT_OPEN_STRINGS_H

#include "common/base/packed.h"
#include "common/base/sort.h"
#include "common/grammar/speller.h"
#include "common/sync/reach.h"

typedef struct {
    uint32_t offset; /* in the string */
    uint32_t kmer;   /* the same number for equal 2tau-mers */
} Anchor;

typedef struct {
    Reach reach;
    uint8_t *codes; /* ell for each string */
    Anchor *anchors;
    uint32_t kmer_count;
    Table table;
    uint64_t *filter; /* a Bloom filter with one hash, since most searches fail */
    uint32_t filter_shift;
} OpenStrings;

/* Of the strings T[c..c + ell), for each key c of `positions`. Requires 8 <= 2 tau. */
OpenStrings open_strings_create(const Speller *speller, Reach reach, KeyedArray *positions);
void open_strings_free(OpenStrings *strings);

/* Requires 8 <= length. */
static inline uint64_t hash_codes(const uint8_t *codes, uint64_t length)
{
    uint64_t hash = load_u64(codes + length - 8);
    for (uint64_t i = 0; i + 8 < length; i += 8)
        hash = (hash ^ hash >> 29) * UINT64_C(0xd6e8feb86659fd93) + load_u64(codes + i);
    return (hash ^ hash >> 32) * UINT64_C(0x9e3779b97f4a7c15);
}

static inline bool may_be_open(const OpenStrings *strings, const uint8_t *codes)
{
    const uint64_t bit = hash_codes(codes, strings->reach.ell) >> strings->filter_shift;
    return strings->filter[bit / 64] >> bit % 64 & 1;
}

/* The anchor of the ell codes, or NULL if they are no open string. */
static inline const Anchor *anchor_of(const OpenStrings *strings, const uint8_t *codes)
{
    const uint64_t ell = strings->reach.ell;
    for (Probe probe = table_probe(&strings->table, hash_codes(codes, ell));
         table_next(&strings->table, &probe);)
        if (memcmp(strings->codes + probe.id * ell, codes, ell) == 0)
            return &strings->anchors[probe.id];
    return NULL;
}

#endif
