/* The scatter step of an external bucket sort, for items of any size. Each task scatters its items
 * into buckets of its own, which are then joined into one *task buffer* that may spill to disk. A
 * later task gathers one bucket from all task buffers, in their order. */
#ifndef LZBWT_SCATTER_H
#define LZBWT_SCATTER_H

#include "common/base/buckets.h"
#include "common/base/packed.h"
#include "common/io/spill_buffer.h"

/* The caller counts a bucket's items, and how many whole LMS substrings they stand for. */
typedef struct {
    uint64_t items, whole;
} BucketCount;

/* A bucket of a running task. It fills one cache line. */
typedef struct {
    uint8_t *next, *full, *bytes; /* before `full` there is room for an item */
    BucketCount count;
    uint8_t *last; /* these three let the caller extend the last item; each task resets them */
    uint64_t last_value, last_count;
} Bucket;

enum { MOST_ITEM_SIZE = 64 };

/* One bucket's part of a task buffer. */
typedef struct {
    size_t end; /* in bytes */
    BucketCount count;
} BucketSlice;

typedef struct {
    Splitters keys;
    size_t tasks;
    SpillBuffer *buffers;
    BucketSlice *slices;
    Bucket *buckets; /* for each thread, those of its running task */
} Scatter;

Scatter scatter_create(U64Array splitters, uint64_t largest_key, size_t tasks);
void scatter_free(Scatter *scatter);

/* The worker's buckets, all empty. */
Bucket *scatter_begin_task(const Scatter *scatter, size_t worker);

void bucket_grow(Bucket *bucket);

/* Call it after each item, with that item's end. */
static inline void bucket_advance(Bucket *bucket, uint8_t *next)
{
    bucket->next = next;
    if (__builtin_expect(next > bucket->full, false))
        bucket_grow(bucket);
}

/* Moves the worker's buckets into the task's buffer. */
void scatter_end_task(const Scatter *scatter, size_t task, size_t worker);

/* Call it when all tasks have ended. */
void scatter_finish(Scatter *scatter);

static inline const BucketSlice *slice_of(const Scatter *scatter, size_t task, size_t bucket)
{
    return &scatter->slices[task * scatter->keys.least_keys.count + bucket];
}

/* The sum over the tasks [from, to). */
BucketCount count_slices(const Scatter *scatter, size_t bucket, size_t from, size_t to);

const uint8_t *view_slice(const Scatter *scatter, size_t task, size_t bucket, ByteArray *buffer);

#endif
