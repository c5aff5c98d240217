/* Sorts the walks into the contexts of a synchronizing set (the paper's Lemma 5.25). It is a
 * multikey sort on the ranks of their edges, and reads no text. */
#ifndef LZBWT_CONTEXT_ORDER_H
#define LZBWT_CONTEXT_ORDER_H

#include "common/sync/sync_set.h"
#include "common/sync/walks.h"

/* Fills set->contexts, and sets context_of_walk[i] to the context that walk i became. */
void order_contexts(const Grammar *grammar, const SyncPositions *syncs, const WalkSet *collected,
                    SyncSet *set, uint32_t *context_of_walk);

#endif
