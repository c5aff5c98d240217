/* An external distribution sort. An item is a key and two values. As it is added it goes to one of
 * 256 buckets, by its key's upper bits, and those may spill to the scratch file. Later each bucket
 * is sorted alone, on any thread; one that is too large is first divided again. */
#ifndef LZBWT_SPILL_SORT_H
#define LZBWT_SPILL_SORT_H

#include "common/base/packed.h"
#include "common/base/sort.h"
#include "common/io/spill_buffer.h"

/* A thread's part of a bucket. */
typedef struct {
    uint8_t *next, *end, *bytes; /* the buffer, which moves to `spilled` when it is full */
    uint64_t least;              /* of the keys */
    ARRAY(SpillBuffer) spilled;
} SortBucket;

typedef struct {
    uint64_t first_key;
    uint32_t shift; /* from a key to its bucket */
    size_t bucket_count, workers;
    size_t widths[3]; /* in bytes: of a key's bits below the shift, and of the values */
    SortBucket *buckets;
} SpillSort;

/* The three numbers are the largest that an item may have. */
SpillSort spill_sort_create(uint64_t key, uint64_t first, uint64_t second);

void spill_sort_renew(const SpillSort *sort, SortBucket *bucket);

/* Threads may add at once, each with its number as a worker. */
static inline void spill_sort_add(const SpillSort *sort, size_t worker, uint64_t key,
                                  uint64_t first, uint64_t second)
{
    SortBucket *bucket =
        sort->buckets + worker * sort->bucket_count + ((key - sort->first_key) >> sort->shift);
    if (__builtin_expect(bucket->next == bucket->end, false))
        spill_sort_renew(sort, bucket);
    uint8_t *next = bucket->next;
    bucket->least = min_u64(bucket->least, key);
    bucket->next = next + sort->widths[0] + sort->widths[1] + sort->widths[2];
    store_u64(next, key);
    store_u64(next + sort->widths[0], first);
    store_u64(next + sort->widths[0] + sort->widths[1], second);
}

uint64_t spill_sort_count(const SpillSort *sort);

typedef struct {
    uint64_t first, second;
} SortValues;

/* A stretch of the sorted items, never empty. Where it ends depends on the keys alone. */
typedef struct {
    const Keyed *keys;
    const SortValues *values; /* by the keys' ids */
    size_t count;
    uint64_t rank;     /* of the first one */
    uint64_t next_key; /* after the last one; UINT64_MAX if there is none */
} SortedItems;

typedef void SortedVisitor(void *state, const SortedItems *items, size_t worker);

/* Passes on all items, in a parallel loop, and frees the sort. */
void spill_sort_finish(SpillSort *sort, SortedVisitor *visit, void *state);

/* For a sort that is not wanted after all. It may be finished, or all zero. */
void spill_sort_free(SpillSort *sort);

#endif
