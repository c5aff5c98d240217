/* The first step of a sort that divides among threads and stays in the cache: the items are dealt
 * onto *piles*, by ranges of their keys, and each pile is then sorted alone. */
#ifndef LZBWT_BUCKETS_H
#define LZBWT_BUCKETS_H

#include "common/base/memory.h"
#include "common/base/numbers.h"

/* How many of so many items a pile should have. */
size_t bucket_size(uint64_t items);

/* The least keys of about `count` even piles, from a random sample of the keys. A key that would
 * fill half a pile has one to itself. It frees the sample. */
U64Array choose_splitters(U64Array *sample, size_t count);

/* Predecessors with fixed widths, since every item asks it. With predecessor() instead, bwtinduce
 * takes 3% more instructions on 250 gonococci. */
typedef struct {
    U64Array firsts; /* the least key of each pile; UINT64_MAX follows twice */
    uint32_t shift;
    uint16_t *cells; /* the pile of the least key with each value of the upper bits */
} Splitters;

/* Takes over `firsts`. */
Splitters splitters_create(U64Array firsts, uint64_t largest_key);
void splitters_free(Splitters *keys);

static inline size_t bucket_of(const Splitters *keys, uint64_t key)
{
    const uint16_t *cell = keys->cells + (key >> keys->shift);
    const uint64_t *later = keys->firsts.at + cell[0] + 1;
    if (__builtin_expect(later[1] <= key, false))
        return cell[0] + lower_bound(later, (size_t)(cell[1] - cell[0]), key + 1);
    return cell[0] + (size_t)(later[0] <= key);
}

/* For piles that lie in one array. The items come in *parts*, one a task, and each is read twice.
 * Both times an item adds 1 to its part's place on its pile; the second time, it is stored there.
 */
typedef struct {
    size_t parts, buckets;
    size_t *at;
} BucketPlaces;

BucketPlaces bucket_places_create(size_t parts, size_t buckets);

static inline size_t *places_of_part(const BucketPlaces *places, size_t part)
{
    return places->at + part * places->buckets;
}

/* Call it between the readings. Returns the number of items. */
size_t lay_out_buckets(const BucketPlaces *places);

/* Where a pile lies after the second reading. */
static inline Range bucket_range(const BucketPlaces *places, size_t bucket)
{
    const size_t *ends = places_of_part(places, places->parts - 1);
    return (Range){bucket ? ends[bucket - 1] : 0, ends[bucket]};
}

#endif
