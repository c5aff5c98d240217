/* Piles for items of any size, which are read only once and may wait in the scratch file. Each task
 * *deals* its items onto piles of its own, which are kept together as a *hand*. A later task
 * collects one pile from all hands, in their order. */
#ifndef LZBWT_DEAL_H
#define LZBWT_DEAL_H

#include "common/base/buckets.h"
#include "common/base/packed.h"
#include "common/io/spill_buffer.h"

/* What a pile holds; the caller counts both, and chooses what a mark is. */
typedef struct {
    uint64_t items, marks;
} BucketCount;

/* A pile of the hand that is being dealt. It is a cache line. */
typedef struct {
    uint8_t *next, *full, *bytes; /* before `full` there is room for an item */
    BucketCount count;
    uint8_t *last; /* these three are the caller's notes on the last item; a new hand clears them */
    uint64_t last_value, last_count;
} Bucket;

enum { MOST_ITEM_SIZE = 64 };

/* A hand's part of a pile. */
typedef struct {
    size_t end; /* in the hand's parcel */
    BucketCount count;
} Share;

typedef struct {
    Splitters keys;
    size_t hand_count;
    SpillBuffer *hands;
    Share *shares;
    Bucket *buckets; /* for each thread, those of the hand that it deals */
} Deal;

Deal deal_create(U64Array firsts, uint64_t largest_key, size_t hand_count);
void deal_free(Deal *deal);

/* The worker's piles, all empty. */
Bucket *begin_hand(const Deal *deal, size_t worker);

void bucket_grow(Bucket *bucket);

/* Call it after each item, with that item's end. */
static inline void bucket_advance(Bucket *bucket, uint8_t *next)
{
    bucket->next = next;
    if (__builtin_expect(next > bucket->full, false))
        bucket_grow(bucket);
}

/* Moves the worker's piles into a hand. */
void end_hand(const Deal *deal, size_t hand, size_t worker);

/* Call it when all hands are dealt. */
void deal_finish(Deal *deal);

static inline const Share *share_of(const Deal *deal, size_t hand, size_t bucket)
{
    return &deal->shares[hand * deal->keys.firsts.count + bucket];
}

/* The sum over the hands [from, to). */
BucketCount count_shares(const Deal *deal, size_t bucket, size_t from, size_t to);

const uint8_t *view_share(const Deal *deal, size_t hand, size_t bucket, ByteArray *buffer);

#endif
