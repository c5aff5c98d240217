/* Builds the synchronizing positions: selects them at each distinct seam, and numbers their
 * 2tau-mers. */
#ifndef LZBWT_BUILD_POSITIONS_H
#define LZBWT_BUILD_POSITIONS_H

#include "common/sync/shard.h"
#include "common/sync/sync_positions.h"

/* Pads the grammar. The 2tau-mers of other shards are dropped. Requires 2 tau <= n. As in Theorem
 * 5.10, a set that turns out too costly is chosen again: then the grammar is replaced by one with
 * another seed. */
SyncPositions sync_positions_build(Grammar *grammar, uint64_t tau, Shard shard);

#endif
