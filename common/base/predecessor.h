/* Predecessor search: the last of some ascending text positions that is at most a given one. A
 * table of *buckets*, indexed by the upper bits, leaves a binary search among a few keys. */
#ifndef LZBWT_PREDECESSOR_H
#define LZBWT_PREDECESSOR_H

#include "common/base/packed.h"

typedef struct {
    Packed keys;
    uint64_t count;
    Packed buckets; /* the predecessor of each multiple of 2^shift, or 0 if it has none */
    uint64_t shift;
} Predecessors;

/* For a text of n symbols. */
static inline uint64_t bucket_count(const Predecessors *table, uint64_t n)
{
    return (n >> table->shift) + 2;
}

/* Fills the buckets, which the caller has allocated. Calls `pause` now and then, unless NULL. */
static inline void predecessors_fill(Predecessors table, uint64_t n, void (*pause)(void))
{
    for (uint64_t bucket = 0, key = 0, steps = 0; bucket < bucket_count(&table, n); steps++) {
        if (key + 1 < table.count && packed_at(table.keys, key + 1) <= bucket << table.shift)
            key++;
        else
            packed_set(table.buckets, bucket++, key);
        if (pause && steps % (2 * (uint64_t)TASK_SIZE) == 0)
            pause();
    }
}

static inline void prefetch_bucket(const Predecessors *table, uint64_t position)
{
    packed_prefetch(table->buckets, position >> table->shift);
}

static inline void prefetch_keys(const Predecessors *table, uint64_t position)
{
    packed_prefetch(table->keys, packed_at(table->buckets, position >> table->shift));
}

/* Requires position <= n. It is 0 if all keys are larger; and at most `count`, even if the table is
 * damaged. */
static inline uint64_t predecessor(const Predecessors *table, uint64_t position)
{
    const uint64_t bucket = position >> table->shift;
    const uint64_t last = min_u64(packed_at(table->buckets, bucket + 1), table->count);
    const uint64_t first = min_u64(packed_at(table->buckets, bucket), last);
    return last_at_most(table->keys, first, last - first + 1, position);
}

#endif
