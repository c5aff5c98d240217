/* Which cores a round needs, given its open runs: only those of their anchors. */
#ifndef LZBWT_DEMAND_H
#define LZBWT_DEMAND_H

#include "common/base/sort.h"
#include "common/sync/marks.h"

/* Drops all cores but those of the anchors of the strings T[c..c + ell), for each key c of
 * `positions`. O(log n) for each.
 *
 * The marks of any choice of cores are a consistent set too, and it need be dense only in those
 * strings. So with `thins` they are taken in the order of the text, and one that holds no core that
 * is kept adds its last. Strings that overlap then share few anchors. */
void want_only_anchors(const Grammar *grammar, Marks *marks, uint64_t ell, bool thins,
                       KeyedArray *positions);

#endif
