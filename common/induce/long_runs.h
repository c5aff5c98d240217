/* The BWT rows inside the text's long runs of one symbol, all followed by greater or all by lesser
 * ones (their *direction*). The rows come in blocks: block j has a row for each run of j or more
 * symbols, in the order of what follows the runs. A run of exactly j begins at its row; in a longer
 * one the BWT has the run's own symbol. Halving the range of lengths finds all blocks in O(log n)
 * steps a run. */
#ifndef LZBWT_LONG_RUNS_H
#define LZBWT_LONG_RUNS_H

#include "common/induce/level_bwt.h"

/* Adjacent rows that begin runs of one length. The samples are where those runs end. */
typedef struct {
    Run rows;
    uint64_t length; /* 0 if it is longer than those being sorted */
    Samples ends;
} RunItem;

typedef ARRAY(RunItem) RunItemArray;

typedef struct {
    uint64_t value; /* for the rows inside */
    uint64_t width;
    bool rises, has_samples;
} RunKind;

/* Appends the blocks to `rows`, and empties the items, which are in the order of what follows
 * their runs. Where the text rises after the runs, the longest come first. */
void expand_long_runs(RunItemArray *items, RunKind kind, Rows *rows);

#endif
