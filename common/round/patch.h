/* A round's result: the runs of BWT_2ell that replace each open run of BWT_ell. A run is *open* if
 * its rows begin with a left-maximal string of ell symbols (the paper's Definition 5.1). */
#ifndef LZBWT_PATCH_H
#define LZBWT_PATCH_H

#include "common/base/table.h"
#include "common/base/text.h"

/* An open run, and the runs of BWT_2ell that replace it. */
typedef struct {
    uint64_t row, length, position;
    uint32_t first, count; /* in the patch's runs; none if it is another shard's */
} OpenRun;

typedef struct {
    uint64_t ell;        /* 0 if the BWT is finished */
    ARRAY(OpenRun) open; /* by row */
    RunArray runs;
} Patch;

/* During a round, a run's value may be SYMBOL_AT + i, for T[i], which is looked up at the end. */
#define SYMBOL_AT (UINT64_C(1) << 62)

static inline void patch_begin(Patch *patch, OpenRun *open)
{
    open->first = next_id(patch->runs.count);
    open->count = 0;
}

/* Appends to the replacement that was begun last. */
static inline void patch_append(Patch *patch, OpenRun *open, Run run)
{
    if (open->count && ARRAY_LAST(patch->runs).value == run.value) {
        ARRAY_LAST(patch->runs).length += run.length;
    } else if (run.length) {
        ARRAY_PUSH(patch->runs, run);
        open->count++;
    }
}

static inline void patch_free(Patch *patch)
{
    ARRAY_FREE(patch->open);
    ARRAY_FREE(patch->runs);
}

#endif
