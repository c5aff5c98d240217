/* Sorts a bucket whose tokens differ in length, and adds the rows inside those runs.
 *
 * The rows come in blocks, by how much of the run is left. Block j has a row for each run of j or
 * more symbols, in the order of what follows the runs. A run of exactly j begins there; the rows of
 * a longer one are inside it. Halving the range of lengths finds all blocks in O(log n) steps a
 * run.
 */
#ifndef LZBWT_SPREAD_H
#define LZBWT_SPREAD_H

#include <stddef.h>

#include "common/induce/dictionary.h"
#include "common/induce/rows.h"

typedef struct {
    Rows rows;
    uint64_t length; /* of their run; 0 if it is longer than those being sorted */
} Member;

/* The rows first[0], first[step], ... of a symbol, in the order of what follows their runs. */
typedef struct {
    uint32_t symbol;
    Rows *first;
    Samples *samples; /* beside them, or NULL */
    ptrdiff_t step;
    size_t count;
} UnevenBucket;

/* All zero is valid. It keeps its memory from one bucket to the next. */
typedef struct {
    ARRAY(Member) stack;
    SamplesArray ends; /* beside the stack: where the members' runs end */
    UnevenBucket bucket;
    uint64_t width;  /* of its symbol */
    ptrdiff_t next;  /* its next place to fill */
    uint64_t blocks; /* so far */
} Spreader;

/* The bucket grows by at most two places for each of its tokens that is longer than one symbol. */
void spread_runs(Spreader *spreader, const Dictionary *dictionary, UnevenBucket bucket);

#endif
