/* The *neighbours* of a suffix are the two next to it in sorted order among those that start
 * earlier: its previous and next smaller values in SA (PSV, NSV). One is its best LZ77 source.
 *
 * Deleting the suffixes from their sorted circular list, last position first, shows each one's
 * neighbours. The links of that list are an interval exchange (see lcp/README.md), so Rauzy
 * induction deletes a whole range of positions in one step. README.md has an example.
 *
 * The steps are then undone, which shows the neighbours from left to right. For r runs of the BWT
 * there are O(r log n) steps of O(log r) time. A run takes 48 bytes, and a step 8. */
#ifndef LZBWT_NEIGHBOURS_H
#define LZBWT_NEIGHBOURS_H

#include "common/base/sort.h"

enum { POSITIONS_PER_PIECE = 4 };

typedef struct NeighbourFinder NeighbourFinder;

/* Takes the positions at the first and at the last row of each run of the BWT, in the order of the
 * rows and with the run's number as the id, and frees them. Once there are at most
 * `positions_per_piece` positions left for each piece, they are deleted one by one, which is
 * quicker and takes 8 bytes each. */
NeighbourFinder *neighbour_finder_create(KeyedArray *firsts, KeyedArray *lasts, uint64_t n,
                                         uint32_t positions_per_piece);
void neighbour_finder_free(NeighbourFinder *finder);

/* Requires 0 < position < n, and positions that never decrease from call to call. The order is
 * cyclic: the least suffix follows the greatest. */
void find_neighbours(NeighbourFinder *finder, uint64_t position, uint64_t neighbours[2]);

#endif
