/* Searches the gaps between long copies, by seed and extend. A gap's chunks are new, but mostly it
 * is like what follows the source on its left or precedes the one on its right, save for a few
 * substitutions and indels. Or it has a short period, as a run of N has. */
#ifndef LZBWT_GAPS_H
#define LZBWT_GAPS_H

#include "common/parse/cover.h"

/* One end of a gap, and the copy that touches it; a `distance` of 0 means that there is none. */
typedef struct {
    uint64_t position, distance;
    ChunkStart target, source; /* near that end */
} GapEnd;

/* Adds the copies that it finds between the two ends, in no order. `room` is scratch space. */
void search_gap(const History *history, GapEnd left, GapEnd right, ByteArray *room,
                CopyArray *copies);

#endif
