/* The periodic case of a round (the paper's Lemmas 5.29, 5.31 and 5.33): Y = T[c..c + ell) has a
 * period p <= tau / 3.
 *
 * Let e be how far the period goes on from an occurrence of Y. Y's rows are, in order: those where
 * it breaks to a smaller symbol, by rising e < 2 ell and then by what follows; the *middle*, with
 * e >= 2 ell; and those where it breaks to a larger symbol, by falling e. Each row has the symbol
 * Y[p - 1], unless its block holds the start of a repetition.
 *
 * If the set was made for an earlier round, the period may break within Y. Then all rows have the
 * same e, and are sorted by what follows. */
#ifndef LZBWT_PERIODIC_H
#define LZBWT_PERIODIC_H

#include "common/base/min_tree.h"
#include "common/base/sort.h"
#include "common/round/patch.h"
#include "common/sync/sync_set.h"

/* Refines open runs (id), sorted by the repetition that holds their position (key). */
void refine_periodic(const SyncSet *set, const Keyed *runs, size_t count, Patch *patch);

/* The repetitions with the same root as `repetition`. */
Range root_of(const SyncSet *set, size_t repetition);

#endif
