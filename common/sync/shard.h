/* A *shard* is a part of a round that runs alone. Contexts with different 2tau-mers are never
 * compared, so mksss and bwtround both divide the work by 2tau-mer, with the rule below. */
#ifndef LZBWT_SHARD_H
#define LZBWT_SHARD_H

#include "common/base/numbers.h"

/* Part `index` of `count`, from 1. */
typedef struct {
    uint64_t index, count;
} Shard;

#define WHOLE_ROUND ((Shard){1, 1})

/* Fibonacci hashing of `first`, the 2tau-mer's leftmost position in the text. */
static inline bool shard_has_kmer(Shard shard, uint64_t first)
{
    const uint64_t fraction = first * UINT64_C(0x9e3779b97f4a7c15);
    return (uint64_t)((uint128_t)fraction * shard.count >> 64) == shard.index - 1;
}

#endif
