/* Stable sorting, by integer keys or by a comparison. */
#ifndef LZBWT_SORT_H
#define LZBWT_SORT_H

#include <stdbool.h>
#include <string.h>

#include "common/base/memory.h"
#include "common/base/numbers.h"

typedef struct __attribute__((packed, aligned(4))) {
    uint64_t key;
    uint32_t id;
} Keyed;

typedef ARRAY(Keyed) KeyedArray;

/* Sorts by key. `scratch` has room for as many items. */
void sort_keyed_with(Keyed *items, size_t count, Keyed *scratch);

enum { RADIX_THRESHOLD = 40 }; /* fewer items need no scratch */

/* The same. `scratch` grows as needed, and may be kept for the next call. */
static inline void sort_keyed(Keyed *items, size_t count, KeyedArray *scratch)
{
    if (count >= RADIX_THRESHOLD)
        ARRAY_RESERVE(*scratch, count);
    sort_keyed_with(items, count, scratch->at);
}

/* The first index whose key is at least `wanted`, or `count`, among sorted items. */
size_t keyed_lower_bound(const Keyed *items, size_t count, uint64_t wanted);

/* The ids of bucket b are ids[starts[b]..starts[b + 1]), ascending. */
typedef struct {
    uint32_t *ids, *starts;
} Buckets;

/* A counting sort of the ids below `count`. Those whose bucket is past the last are left out. */
SPECIALISED Buckets bucket_ids(size_t count, size_t bucket_count,
                               uint32_t (*bucket_of_item)(const void *state, uint32_t id),
                               const void *state)
{
    const Buckets buckets = {allocate(count, sizeof(uint32_t)),
                             allocate_zeroed(bucket_count + 2, sizeof(uint32_t))};
    for (uint32_t id = 0; id < count; id++)
        if (bucket_of_item(state, id) < bucket_count)
            buckets.starts[bucket_of_item(state, id) + 2]++;
    for (size_t bucket = 2; bucket <= bucket_count; bucket++)
        buckets.starts[bucket] += buckets.starts[bucket - 1];
    for (uint32_t id = 0; id < count; id++)
        if (bucket_of_item(state, id) < bucket_count)
            buckets.ids[buckets.starts[bucket_of_item(state, id) + 1]++] = id;
    return buckets;
}

static inline void buckets_free(Buckets *buckets)
{
    free(buckets->ids);
    free(buckets->starts);
}

typedef bool IdLess(const void *state, uint32_t first, uint32_t second);

enum { INSERTION_SORT_LIMIT = 8 };

/* A merge sort with `less` compiled in. */
SPECIALISED void sort_ids(uint32_t *ids, size_t count, U32Array *scratch, IdLess *less,
                          const void *state)
{
    for (size_t i = 1; i < count; i++) {
        const uint32_t id = ids[i];
        size_t hole = i;
        for (; hole % INSERTION_SORT_LIMIT && less(state, id, ids[hole - 1]); hole--)
            ids[hole] = ids[hole - 1];
        ids[hole] = id;
    }
    for (size_t width = INSERTION_SORT_LIMIT; width < count; width *= 2) {
        ARRAY_RESERVE(*scratch, width);
        for (size_t first = 0; first + width < count; first += 2 * width) {
            const uint32_t *left = memcpy(scratch->at, ids + first, width * sizeof *ids);
            const uint32_t *right = ids + first + width;
            const uint32_t *const end = ids + min_u64(first + 2 * width, count);
            for (uint32_t *merged = ids + first; merged < right; merged++)
                *merged = right < end && less(state, *right, *left) ? *right++ : *left++;
        }
    }
}

/* A new array of the ids below `count`, sorted. */
SPECIALISED uint32_t *sorted_ids(size_t count, IdLess *less, const void *state)
{
    uint32_t *ids = allocate(count, sizeof *ids);
    for (uint32_t id = 0; id < count; id++)
        ids[id] = id;
    U32Array scratch = {0};
    sort_ids(ids, count, &scratch, less, state);
    ARRAY_FREE(scratch);
    return ids;
}

#endif
