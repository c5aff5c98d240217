/* The SA intervals of all k-mers over the common letters, in at most three bytes a run. A backward
 * search starts from here, since its first steps are the most expensive. */
#ifndef LZBWT_KMER_TABLE_H
#define LZBWT_KMER_TABLE_H

#include "common/index/interval.h"

enum { TOEHOLD_STEP_BITS = 6, NO_DIGIT = UINT8_MAX };

/* A k-mer's number has its letters as digits, the first one highest. */
typedef struct {
    uint64_t k, base, count;
    uint8_t digits[ABSENT_CODE + 1]; /* of each code */
    Packed firsts, lasts;            /* encoded as links; first > last if the k-mer is absent */
    Packed toeholds;                 /* entry << TOEHOLD_STEP_BITS | steps */
} KmerTable;

static inline void kmer_prefetch(const KmerTable *kmers, uint64_t number)
{
    packed_prefetch(kmers->firsts, number);
    packed_prefetch(kmers->toeholds, number);
}

/* False if the k-mer does not occur. Safe while other threads write neighbouring k-mers. */
static inline bool kmer_interval(const MoveTable *lf, const KmerTable *kmers, uint64_t number,
                                 SaInterval *interval)
{
    const uint64_t first = packed_alone_at(kmers->firsts, number);
    const uint64_t last = packed_alone_at(kmers->lasts, number);
    const uint64_t toehold = packed_alone_at(kmers->toeholds, number);
    *interval = (SaInterval){position_of_link(lf, first),
                             position_of_link(lf, last),
                             {toehold >> TOEHOLD_STEP_BITS, toehold % (1 << TOEHOLD_STEP_BITS)}};
    return first <= last;
}

#endif
