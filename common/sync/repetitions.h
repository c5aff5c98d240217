/* Sorts the collected pieces into the repetitions of a synchronizing set (the paper's Lemma
 * 5.32). */
#ifndef LZBWT_REPETITIONS_H
#define LZBWT_REPETITIONS_H

#include "common/sync/sync_set.h"
#include "common/sync/walks.h"

/* Requires the set's contexts: the one at a repetition's end orders what follows it. */
void describe_repetitions(const SyncPositions *syncs, const WalkSet *collected,
                          const uint32_t *context_of_walk, SyncSet *set);

#endif
