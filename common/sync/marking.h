/* Makes the marks: chooses the windows at each distinct seam, and numbers their cores. */
#ifndef LZBWT_MARKING_H
#define LZBWT_MARKING_H

#include "common/sync/marks.h"
#include "common/sync/shard.h"

/* Pads the grammar and marks it. The cores of other shards are dropped. Requires 2 tau <= n.
 * As in Theorem 5.10, a set that turns out too costly is chosen again: then the grammar is replaced
 * by one with another seed. */
Marks marks_choose(Grammar *grammar, uint64_t tau, Shard shard);

#endif
