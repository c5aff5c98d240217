/* The lengths that follow from ell: tau, and how far a synchronizing set's contexts reach. The
 * paper's set serves the one round from ell to 2 ell. With longer right parts it serves the next
 * rounds too: a string that is open later begins with one that is open at ell, and has its
 * anchor. */
#ifndef LZBWT_REACH_H
#define LZBWT_REACH_H

#include "common/base/numbers.h"
#include "common/base/text.h"

enum { MAX_SET_ROUNDS = 8, MAX_SPELLED_REACH = 256 };

typedef struct {
    uint64_t ell, rounds; /* it serves the rounds from ell, 2 ell, ... */
    uint64_t tau;
    uint64_t left, right; /* the lengths of a context's parts, before and from its position */
    uint64_t follow;      /* how many symbols after a repetition are used to sort it */
    uint64_t max_piece;   /* a repetition of this length or more is stored as head and tail */
} Reach;

/* The most rounds that a set from ell can serve. All lengths then stay far below 2^64. */
static inline uint64_t most_rounds(uint64_t ell)
{
    return min_u64(MAX_SET_ROUNDS, max_u64(bit_width(MAX_TEXT_LENGTH / ell), 1));
}

static inline Reach reach_of(uint64_t ell, uint64_t rounds)
{
    const uint64_t tau = ell / 3;
    const uint64_t right = ell << rounds;
    return (Reach){ell, rounds, tau, ell - 2 * tau + 1, right, right - ell, right + tau / 3};
}

#endif
