/* Internal pattern matching and 2-period queries (the paper's Theorems 6.6 and 6.7) compare
 * fragments within a short stretch of the text. They need no index, only the recompression grammar,
 * and take O(log^2 n) comparisons at most. */
#ifndef LZBWT_INTERNAL_H
#define LZBWT_INTERNAL_H

#include "common/grammar_query/occurrences.h"
#include "common/grammar_query/pattern.h"

/* The occurrences within T[from..to), which is less than twice as long as the pattern. So they are
 * equally spaced. */
Occurrences match_internally(const Grammar *grammar, const Pattern *pattern, uint64_t from,
                             uint64_t to);

/* The shortest period of T[position..position + length) if it is at most half of that, or else 0.
 * It overwrites `pattern`. */
uint64_t short_period(const Grammar *grammar, Pattern *pattern, uint64_t position, uint64_t length);

#endif
