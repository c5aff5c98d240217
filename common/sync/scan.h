/* The parallel part of collect_walks(): lists the synchronizing positions around some seams. */
#ifndef LZBWT_SCAN_H
#define LZBWT_SCAN_H

#include "common/base/tally_tree.h"
#include "common/sync/reach.h"
#include "common/sync/sync_positions.h"

/* The shape of the windows that hold a context and all the edges that cover it. */
WindowShape context_shape(const SyncPositions *syncs, Reach reach);

/* A position whose context is needed and is counted at this seam. Indices are within the seam. */
typedef struct {
    uint32_t index;
    uint32_t first_edge, end_edge; /* edge i leads to position i */
    Tally tally;
} OwnedPos;

/* A seam that owns some positions. */
typedef struct {
    Stretch stretch;
    size_t first_found, first_owned;
    uint32_t found_count, owned_count;
} ScannedSeam;

typedef struct {
    ARRAY(ScannedSeam) seams;
    ARRAY(SyncPos) found;
    ARRAY(OwnedPos) owned;
} Scan;

/* Replaces the content of `scan` by that of the seams in `range`. */
void scan_seams(Scan *scan, const Grammar *grammar, const SyncPositions *syncs, Reach reach,
                const SeamArray *seams, Range range);
void scan_free(Scan *scan);

#endif
