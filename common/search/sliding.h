/* The SA intervals of all of a pattern's *windows* of L letters, from right to left, in a few steps
 * each.
 *
 * As the window slides, most of its rows go with it by LF. Others *leave*, since they have another
 * letter before them, and some *enter*, since they differed only in the letter that was dropped.
 * Those lie above and below the rest. To find them, each window is searched anew, but only until
 * its interval equals the previous window's at that letter: mostly just past the k-mer table. */
#ifndef LZBWT_SLIDING_H
#define LZBWT_SLIDING_H

#include "common/search/matches.h"

typedef struct {
    SaInterval interval;
    uint64_t count;
} CountedInterval;

/* A window whose rows are not just those of the one before. */
typedef struct {
    size_t pattern, start;
    CountedInterval before; /* the last window's; it is empty for a pattern's first */
    uint64_t code;          /* rows that have it in the BWT stay */
    MovePosition top;       /* the first of those, after LF */
    uint64_t above, count;  /* the rows that enter above them, and all of this window's */
} WindowChange;

/* Set the first five members; the rest start as zero. */
typedef struct {
    Workspace *work;
    const Index *index;
    const Pattern *patterns;
    size_t count, length;

    size_t pattern, done; /* the windows of that pattern that have been searched */
    ARRAY(Pattern) tails;
    ARRAY(CountedInterval) suffixes; /* of the window, at their starts modulo its length */

    ARRAY(WindowChange) changes;
    MatchArray entering; /* for each change, the rows that enter below the others */
} WindowSweep;

/* Fills `changes` and `entering` for the next windows. False if there are no more. In DNA, a window
 * with N has no rows. */
bool sweep_windows(WindowSweep *sweep);

#endif
