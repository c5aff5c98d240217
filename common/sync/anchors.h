/* Restricts the set to the 2tau-mers that a round needs: those of its open runs' anchors. */
#ifndef LZBWT_SYNC_ANCHORS_H
#define LZBWT_SYNC_ANCHORS_H

#include "common/base/sort.h"
#include "common/sync/sync_positions.h"

/* Drops all 2tau-mers but those at the anchors of the strings T[c..c + ell), for each key c of
 * `positions`. O(log n) for each.
 *
 * The occurrences of any subset of the 2tau-mers are consistent too, and only those strings need
 * one. So `thins` picks a greedy hitting set instead: in text order, a string that has no kept
 * 2tau-mer adds its last. Strings that overlap then share their anchor. */
void keep_only_anchors(const Grammar *grammar, SyncPositions *syncs, uint64_t ell, bool thins,
                       KeyedArray *positions);

#endif
