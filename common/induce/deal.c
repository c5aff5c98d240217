#include "common/induce/deal.h"

#include "common/base/threads.h"

enum { FIRST_BUCKET_SIZE = 4 * MOST_ITEM_SIZE };

Deal deal_create(U64Array firsts, uint64_t largest_key, size_t hand_count)
{
    spill_make_room(hand_count * firsts.count * sizeof(Share));
    return (Deal){
        splitters_create(firsts, largest_key),
        hand_count,
        allocate_zeroed(hand_count, sizeof(SpillBuffer)),
        allocate(hand_count * firsts.count, sizeof(Share)),
        allocate_zeroed(thread_count() * firsts.count, sizeof(Bucket)),
    };
}

static size_t capacity_of(const Bucket *bucket)
{
    return bucket->bytes ? (size_t)(bucket->full - bucket->bytes) + MOST_ITEM_SIZE : 0;
}

static void resize_bucket(Bucket *bucket, size_t capacity)
{
    const ptrdiff_t next = bucket->bytes ? bucket->next - bucket->bytes : 0;
    const ptrdiff_t last = bucket->bytes ? bucket->last - bucket->bytes : 0;
    bucket->bytes = reallocate(bucket->bytes, capacity, 1);
    bucket->next = bucket->bytes + next;
    bucket->last = bucket->bytes + last;
    bucket->full = bucket->bytes + capacity - MOST_ITEM_SIZE;
}

void bucket_grow(Bucket *bucket)
{
    resize_bucket(bucket, capacity_of(bucket) / 2 * 3);
}

/* If the hands favour different piles, each could in time grow as large as a hand. */
Bucket *begin_hand(const Deal *deal, size_t worker)
{
    Bucket *const buckets = deal->buckets + worker * deal->keys.firsts.count;
    Bucket *const end = buckets + deal->keys.firsts.count;
    size_t capacity = 0;
    size_t used = 0;
    for (const Bucket *bucket = buckets; bucket < end && bucket->bytes; bucket++) {
        capacity += capacity_of(bucket);
        used += (size_t)(bucket->next - bucket->bytes) + FIRST_BUCKET_SIZE;
    }
    for (Bucket *bucket = buckets; bucket < end; bucket++) {
        *bucket = (Bucket){
            bucket->bytes, bucket->full, bucket->bytes, {0, 0}, bucket->bytes, UINT64_MAX, 0};
        if (capacity >= 8 * used)
            resize_bucket(bucket, FIRST_BUCKET_SIZE);
    }
    return buckets;
}

void end_hand(const Deal *deal, size_t hand, size_t worker)
{
    const size_t count = deal->keys.firsts.count;
    const Bucket *buckets = deal->buckets + worker * count;
    size_t size = 0;
    for (size_t i = 0; i < count; i++) {
        size += (size_t)(buckets[i].next - buckets[i].bytes);
        deal->shares[hand * count + i] = (Share){size, buckets[i].count};
    }
    uint8_t *next = spill_buffer_begin(&deal->hands[hand], size);
    for (size_t i = 0; i < count; i++)
        next = mempcpy(next, buckets[i].bytes, (size_t)(buckets[i].next - buckets[i].bytes));
    spill_buffer_end(&deal->hands[hand]);
}

void deal_finish(Deal *deal)
{
    for (size_t i = 0; i < thread_count() * deal->keys.firsts.count; i++)
        free(deal->buckets[i].bytes);
    free(deal->buckets);
}

BucketCount count_shares(const Deal *deal, size_t bucket, size_t from, size_t to)
{
    BucketCount sum = {0, 0};
    for (size_t hand = from; hand < to; hand++) {
        sum.items += share_of(deal, hand, bucket)->count.items;
        sum.marks += share_of(deal, hand, bucket)->count.marks;
    }
    return sum;
}

static size_t share_start(const Deal *deal, size_t hand, size_t bucket)
{
    return bucket ? share_of(deal, hand, bucket - 1)->end : 0;
}

const uint8_t *view_share(const Deal *deal, size_t hand, size_t bucket, ByteArray *buffer)
{
    if (hand + 4 < deal->hand_count) {
        prefetch(share_of(deal, hand + 4, bucket) - 1);
        prefetch(share_of(deal, hand + 4, bucket));
        spill_buffer_prefetch(&deal->hands[hand + 1], share_start(deal, hand + 1, bucket),
                              share_of(deal, hand + 1, bucket)->end);
    }
    return spill_buffer_view(&deal->hands[hand], share_start(deal, hand, bucket),
                             share_of(deal, hand, bucket)->end, buffer);
}

void deal_free(Deal *deal)
{
    for (size_t hand = 0; hand < deal->hand_count; hand++)
        spill_buffer_free(&deal->hands[hand]);
    free(deal->hands);
    free(deal->shares);
    splitters_free(&deal->keys);
}
