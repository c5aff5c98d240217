/* Longest common extensions (the paper's Theorem 6.3, after Tomohiro I). O(log n) steps on a
 * recompression grammar: equal strings have equal rules except near their ends, and equal rules are
 * skipped whole. */
#ifndef LZBWT_LCE_H
#define LZBWT_LCE_H

#include "common/grammar/grammar.h"

typedef struct {
    uint64_t length;
    int32_t order; /* -1 or 1 as the first has the smaller or larger next symbol; 0 at the limit */
} Extension;

/* How far the symbols from two places on (or, backward, before them) agree, up to `limit`.
 * Requires that both rules have `limit` symbols on that side. */
Extension grammar_extend(const Grammar *grammar, Direction direction, Place first, Place second,
                         uint64_t limit);

/* The longest common prefix of T[i..) and T[j..). Requires i, j <= n. */
uint64_t grammar_lce(const Grammar *grammar, uint64_t i, uint64_t j);

/* The longest common suffix of T[..i) and T[..j). Requires i, j <= n. */
uint64_t grammar_lcs(const Grammar *grammar, uint64_t i, uint64_t j);

#endif
