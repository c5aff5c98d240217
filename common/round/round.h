/* One doubling round: from RL(BWT_ell) to RL(BWT_2ell) (the paper's Proposition 5.34). */
#ifndef LZBWT_ROUND_H
#define LZBWT_ROUND_H

#include "common/round/patch.h"
#include "common/sync/sync_set.h"

enum { LEAST_ROUND_ELL = 16 };

/* Finds the replacements of the shard's open runs in `patch`. Requires ell >= 16, and a set that
 * serves it, and for all shards or this one. False if the runs are not those of this text's
 * BWT_ell. */
bool round_refine(const Grammar *grammar, const SyncSet *set, Shard shard, Patch *patch);

/* An open run's anchor, as the index of a context; or else the repetition that holds it. */
typedef struct {
    bool is_anchored;
    size_t index;
} RoundCase;

/* For a patch of one open run, which round_refine() has accepted. */
RoundCase round_case(const SyncSet *set, const Patch *patch);

#endif
