/* The part of the survey that threads do side by side: listing the marks around a few seams. */
#ifndef LZBWT_SCAN_H
#define LZBWT_SCAN_H

#include "common/base/tally_tree.h"
#include "common/sync/marks.h"
#include "common/sync/reach.h"

/* The windows that hold a context with all that its steps need. */
WindowShape context_shape(const Marks *marks, Reach reach);

/* A mark whose context is needed, and belongs to the seam. The indices count in the seam's marks.
 */
typedef struct {
    uint32_t mark;
    uint32_t first_step, end_step; /* step i leads to mark i */
    Tally tally;
} Owned;

/* A seam that owns some marks. */
typedef struct {
    Stretch stretch;
    size_t first_mark, first_owned;
    uint32_t mark_count, owned_count;
} ScannedSeam;

typedef struct {
    ARRAY(ScannedSeam) seams;
    ARRAY(Mark) marks;
    ARRAY(Owned) owned;
} Scan;

/* Replaces the content of `scan` by that of the seams in `range`. */
void scan_seams(Scan *scan, const Grammar *grammar, const Marks *marks, Reach reach,
                const SeamArray *seams, Range range);
void scan_free(Scan *scan);

#endif
