/* The distribution step of a parallel sample sort. *Splitters* divide the keys into ranges, the
 * items are scattered into one *bucket* for each, and a thread then sorts a bucket in its cache. */
#ifndef LZBWT_BUCKETS_H
#define LZBWT_BUCKETS_H

#include "common/base/memory.h"
#include "common/base/numbers.h"

/* How many items a bucket should have, out of `items` in all. */
size_t bucket_size(uint64_t items);

/* The least keys of about `count` even buckets, from a random sample of the keys, which it frees. A
 * key that would fill half a bucket gets one to itself. */
U64Array choose_splitters(U64Array *sample, size_t count);

/* Finds a key's bucket. It is a predecessor search with fixed widths, since every item needs one:
 * with predecessor() instead, bwtinduce takes 3% more instructions on 250 gonococci. */
typedef struct {
    U64Array least_keys; /* of each bucket; UINT64_MAX follows twice */
    uint32_t shift;
    uint16_t *cells; /* by a key's upper bits: the first bucket that it may be in */
} Splitters;

/* Takes over `least_keys`. */
Splitters splitters_create(U64Array least_keys, uint64_t largest_key);
void splitters_free(Splitters *keys);

static inline size_t bucket_of(const Splitters *keys, uint64_t key)
{
    const uint16_t *cell = keys->cells + (key >> keys->shift);
    const uint64_t *later = keys->least_keys.at + cell[0] + 1;
    if (__builtin_expect(later[1] <= key, false))
        return cell[0] + lower_bound(later, (size_t)(cell[1] - cell[0]), key + 1);
    return cell[0] + (size_t)(later[0] <= key);
}

/* The offsets of a counting sort into one array. Each task reads its *part* of the items twice, and
 * adds 1 to its place in an item's bucket: first to count, then after storing the item there. */
typedef struct {
    size_t parts, buckets;
    size_t *at;
} BucketPlaces;

BucketPlaces bucket_places_create(size_t parts, size_t buckets);

static inline size_t *places_of_part(const BucketPlaces *places, size_t part)
{
    return places->at + part * places->buckets;
}

/* Turns the counts into offsets, between the two passes. Returns the number of items. */
size_t lay_out_buckets(const BucketPlaces *places);

/* Where a bucket lies after the second pass. */
static inline Range bucket_range(const BucketPlaces *places, size_t bucket)
{
    const size_t *ends = places_of_part(places, places->parts - 1);
    return (Range){bucket ? ends[bucket - 1] : 0, ends[bucket]};
}

#endif
