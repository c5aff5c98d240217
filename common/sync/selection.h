/* Which windows of 2 tau symbols start at a synchronizing position (the paper's Definition 5.3, and
 * Theorems 5.6 and 5.9). As with minimizers, the choice depends on a window's symbols alone, which
 * makes the set consistent:
 *
 *   - A window with a period of at most tau / 3 is out.
 *   - A *flank*, which lacks such a period only by its first or its last symbol, is in.
 *   - Any other is in if, of the boundaries in its middle half (boundaries.h), one with the least
 *     hash stands exactly at either end of that half. */
#ifndef LZBWT_SELECTION_H
#define LZBWT_SELECTION_H

#include "common/grammar/seams.h"
#include "common/sync/boundaries.h"

typedef enum { FLANK_NONE, FLANK_START, FLANK_END } FlankSide;

typedef struct {
    uint64_t position;
    FlankSide side;  /* a repetition starts after its first symbol, or ends before its last */
    uint64_t period; /* of that repetition */
} Choice;

typedef struct {
    uint64_t from, to, period;
} Periodic;

/* One thread's workspace. Set `tree`, and all else to zero. */
typedef struct {
    const BoundaryTree *tree;
    BoundaryList list;
    U32Array stack;
    ARRAY(Periodic) repetitions;
    ARRAY(Choice) choices;
} Selector;

void selector_free(Selector *selector);

/* Sets `choices` to the chosen windows within the stretch, ascending. The windows that hold the
 * padding are chosen too, so that edges (edges.h) cover the text to both its ends. */
void select_windows(Selector *selector, const Stretch *stretch);

/* The offset, from the flank at `place`, of a copy of its repetition's root (the paper's R-root).
 * All repetitions whose periods are rotations of each other get one root. */
uint64_t find_root(Selector *selector, Place place, uint64_t period);

#endif
