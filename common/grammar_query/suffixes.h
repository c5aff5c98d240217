/* The suffix array, its inverse and the LCP array in compressed space: the first consequence that
 * the paper draws from its bound on the runs r (Section 1). The space is that of Gagie, Navarro and
 * Prezza's structure, but this one is built from the runs alone.
 *
 * LF is one cycle through all rows, so SA[row] follows from a distance along it. LF is also an
 * interval exchange, which lcp/contraction.h contracts until one row, the *final* one, is left. The
 * pieces dropped in one round form a *layer*, and jump to later layers or to the final row.
 *
 *     row    0 | 1 2 | 3 | 4 | 5 6      banana$. The first layer has the rows 1, 2 and 3,
 *     BWT    a | n n | b | $ | a a      which jump one LF step, to 5, 6 and 4.
 *     LF     1 | 5 6 | 4 | 0 | 2 3      From then on row 0 jumps two steps, to 5.
 *
 * SA follows the jumps from a row to the final one, and adds up their LF steps. ISA takes them
 * backward from the final row, each unless it would overshoot.
 *
 * There are O(log n) layers with O(r log(n/r)) pieces in all, whatever the text. A piece costs a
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

/* Adds the inverse of each layer, for ISA, which doubles the space. Call it at most once. */
void suffix_index_invert(SuffixIndex *index);

/* ISA[position]. Requires position < n and an inverted index. */
uint64_t suffix_row(const SuffixIndex *index, uint64_t position);

/* The longest common prefix of the suffixes in this row and the one above; 0 for row 0.
 * Requires row < n and a recompression grammar. */
uint64_t suffix_lcp(const SuffixIndex *index, uint64_t row);

#endif
