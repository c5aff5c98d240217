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

/* Sorts by key. `scratch` grows as needed, and may be kept for the next call. */
void sort_keyed(Keyed *items, size_t count, KeyedArray *scratch);

/* The first index whose key is at least `wanted`, or `count`, among sorted items. */
size_t keyed_lower_bound(const Keyed *items, size_t count, uint64_t wanted);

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

#endif
