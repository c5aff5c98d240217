/* The anchored or nonperiodic case of a round (the paper's Lemma 5.27 and Proposition 5.28). An
 * open run's string Y = T[c..c + ell) has its first position of S, the *anchor*, at c + offset. Its
 * occurrences are the contexts that agree with it on both sides of there. In the wavelet tree of
 * the left parts they are a range of B_X, for X the `offset` symbols before the anchor. */
#ifndef LZBWT_ANCHORED_H
#define LZBWT_ANCHORED_H

#include "common/base/min_tree.h"
#include "common/base/sort.h"
#include "common/round/patch.h"
#include "common/sync/sync_set.h"

/* Refines open runs (id), sorted by the context of their anchor (key). */
void refine_anchored(const SyncSet *set, const Keyed *anchors, size_t count, Patch *patch);

/* The contexts of the group that `context` is in. */
Range group_of(const SyncSet *set, size_t context);

#endif
