/* The rows of a level's BWT while they are being sorted. */
#ifndef LZBWT_ROWS_H
#define LZBWT_ROWS_H

#include "common/base/text.h"

/* Each symbol has three buckets, in this order: the rows where the text falls after the symbol's
 * run, the seeds, and the rows where it rises. */
typedef enum { NO_BUCKET, FALLING, SEEDS, RISING, BUCKET_KINDS } BucketKind;

static inline uint32_t bucket_of(uint32_t symbol, BucketKind kind)
{
    return symbol * BUCKET_KINDS + kind;
}

/* Adjacent rows that begin at the same place of the same word. All zero is a gap. */
typedef struct {
    uint64_t count;
    uint32_t before; /* the index of the previous token in the dictionary; 0 inside a run */
    uint32_t bucket; /* where the rows of that token go; NO_BUCKET inside a run */
} Rows;

/* The `bucket` of rows that begin a word. */
#define WORD_START bucket_of(UINT32_MAX / BUCKET_KINDS, NO_BUCKET)

/* Extends samples by those of the rows next to them: above if `step` is 1, below if it is -1. */
static inline void join_samples(Samples *samples, Samples next, ptrdiff_t step)
{
    if (step > 0)
        samples->last = next.last;
    else
        samples->first = next.first;
}

static inline Samples moved_samples(Samples samples, uint64_t distance)
{
    return (Samples){samples.first + distance, samples.last + distance};
}

#endif
