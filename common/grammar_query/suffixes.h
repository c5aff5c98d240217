/* The suffix array, its inverse and the LCP array in compressed space: the first consequence that
 * the paper draws from its bound on the runs r (Section 1). The space is that of Gagie, Navarro and
 * Prezza's structure, but this one is built from the runs alone.
 *
 * LF leads from the row of a suffix to the row of the one that starts a symbol earlier. It is one
 * cycle through all rows, so SA[row] is a number of steps along it. And it moves each run as a
 * whole, so lcp/contraction.h can peel it: each *layer* is some ranges of rows, which leap to
 * rows of later layers, and one row is left at the end, the *summit*.
 *
 *     row        0 | 1 2 | 3 | 4 | 5 6      banana$. The first layer takes the rows 1, 2 and 3,
 *     BWT        a | n n | b | $ | a a      which leap one step, to 5, 6 and 4.
 *     leads to   1 | 5 6 | 4 | 0 | 2 3      From then on row 0 leaps two steps, to 5.
 *
 * A row climbs through the layers to the summit, and the steps add up to its position. For a
 * position, the same leaps are taken backward from the summit, each if it does not go too far.
 *
 * There are O(log n) layers with O(r log(n/r)) ranges in all, whatever the text. A range costs a
 * binary search to build, and a query one in each layer: O(log n log r). */
#ifndef LZBWT_SUFFIXES_H
#define LZBWT_SUFFIXES_H

#include "common/grammar/grammar.h"

typedef struct SuffixIndex SuffixIndex;

/* Borrows the grammar, and induces its BWT on the program's threads. */
SuffixIndex *suffix_index_create(const Grammar *grammar);
void suffix_index_free(SuffixIndex *index);

/* SA[row]; row 0 is the terminator's. Requires row < n. */
uint64_t suffix_position(const SuffixIndex *index, uint64_t row);

/* Adds each layer's leaps backward, which doubles the space. Call it at most once. */
void suffix_index_invert(SuffixIndex *index);

/* ISA[position]. Requires position < n and an inverted index. */
uint64_t suffix_row(const SuffixIndex *index, uint64_t position);

/* The longest common prefix of the suffixes in this row and the one above; 0 for row 0.
 * Requires row < n and a recompression grammar. */
uint64_t suffix_lcp(const SuffixIndex *index, uint64_t row);

#endif
