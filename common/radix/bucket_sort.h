/* Sorts the suffixes of one bucket, as far as the BWT needs it: neighbours that follow the same
 * letter may stay in any order. */
#ifndef LZBWT_BUCKET_SORT_H
#define LZBWT_BUCKET_SORT_H

#include "common/parse/plain_text.h"

/* A suffix is 64 bits: the rest of its key, the symbol before it, and its position. That symbol is
 * a letter's rank, or SPECIAL for the terminator and the separators. */
enum { SYMBOL_BITS = 9, SPECIAL = 256 };

/* Each thread has its own. */
typedef struct {
    const PlainText *text;
    uint32_t position_bits;
    bool orders_ends;  /* still find the least and greatest of such neighbours, for samples */
    int64_t allowance; /* the 8-byte comparisons left; below 0 it has given up */
    U64Array scratch;
} BucketSorter;

static inline uint64_t suffix_position(uint64_t suffix, uint32_t position_bits)
{
    return suffix & ((UINT64_C(1) << position_bits) - 1);
}

static inline uint32_t symbol_before(uint64_t suffix, uint32_t position_bits)
{
    return (suffix >> position_bits) % (1 << SYMBOL_BITS);
}

/* Requires the suffixes in the order of their positions. */
void sort_bucket(BucketSorter *sorter, uint64_t *suffixes, size_t count);

#endif
