/* From the position of one row to that of the row above: the function phi of the r-index. O(r)
 * space, and two cache misses a step.
 *
 * If a row and the one above it have the same symbol, they are still neighbours after a step
 * backward. So phi(p - 1) = phi(p) - 1 unless p is the first sample of a run, and then phi(p) is
 * the last sample of the run before. That makes phi an exchange. */
#ifndef LZBWT_POSITIONS_H
#define LZBWT_POSITIONS_H

#include "common/exchange/exchange.h"
#include "common/search/run_store.h"

/* Requires a store with samples, and frees those. */
Exchange phi_create(RunStore *store);

/* Stores the positions of `count` rows at `to`, upward from the one whose position it has. */
typedef struct {
    uint64_t position, count;
    uint64_t *to;
} Climb;

/* Does all climbs, by turns, and spoils them. False samples give false positions, but below n. */
void phi_climb(const Exchange *phi, Climb *climbs, size_t count);

#endif
