#include "common/induce/deal.h"

#include "common/base/threads.h"

enum { FIRST_PILE_SIZE = 4 * MOST_ITEM_SIZE };

Deal deal_create(U64Array firsts, uint64_t largest_key, size_t hand_count)
{
    parcels_make_room(hand_count * firsts.count * sizeof(Share));
    return (Deal){
        pile_keys_create(firsts, largest_key),
        hand_count,
        allocate_zeroed(hand_count, sizeof(Parcel)),
        allocate(hand_count * firsts.count, sizeof(Share)),
        allocate_zeroed(thread_count() * firsts.count, sizeof(Pile)),
    };
}

static size_t capacity_of(const Pile *pile)
{
    return pile->bytes ? (size_t)(pile->full - pile->bytes) + MOST_ITEM_SIZE : 0;
}

static void resize_pile(Pile *pile, size_t capacity)
{
    const ptrdiff_t next = pile->bytes ? pile->next - pile->bytes : 0;
    const ptrdiff_t last = pile->bytes ? pile->last - pile->bytes : 0;
    pile->bytes = reallocate(pile->bytes, capacity, 1);
    pile->next = pile->bytes + next;
    pile->last = pile->bytes + last;
    pile->full = pile->bytes + capacity - MOST_ITEM_SIZE;
}

void pile_grow(Pile *pile)
{
    resize_pile(pile, capacity_of(pile) / 2 * 3);
}

/* If the hands favour different piles, each could in time grow as large as a hand. */
Pile *begin_hand(const Deal *deal, size_t worker)
{
    Pile *const piles = deal->piles + worker * deal->keys.firsts.count;
    Pile *const end = piles + deal->keys.firsts.count;
    size_t capacity = 0;
    size_t used = 0;
    for (const Pile *pile = piles; pile < end && pile->bytes; pile++) {
        capacity += capacity_of(pile);
        used += (size_t)(pile->next - pile->bytes) + FIRST_PILE_SIZE;
    }
    for (Pile *pile = piles; pile < end; pile++) {
        *pile = (Pile){pile->bytes, pile->full, pile->bytes, {0, 0}, pile->bytes, UINT64_MAX, 0};
        if (capacity >= 8 * used)
            resize_pile(pile, FIRST_PILE_SIZE);
    }
    return piles;
}

void end_hand(const Deal *deal, size_t hand, size_t worker)
{
    const size_t count = deal->keys.firsts.count;
    const Pile *piles = deal->piles + worker * count;
    size_t size = 0;
    for (size_t i = 0; i < count; i++) {
        size += (size_t)(piles[i].next - piles[i].bytes);
        deal->shares[hand * count + i] = (Share){size, piles[i].count};
    }
    uint8_t *next = parcel_begin(&deal->hands[hand], size);
    for (size_t i = 0; i < count; i++)
        next = mempcpy(next, piles[i].bytes, (size_t)(piles[i].next - piles[i].bytes));
    parcel_end(&deal->hands[hand]);
}

void deal_finish(Deal *deal)
{
    for (size_t i = 0; i < thread_count() * deal->keys.firsts.count; i++)
        free(deal->piles[i].bytes);
    free(deal->piles);
}

PileCount count_shares(const Deal *deal, size_t pile, size_t from, size_t to)
{
    PileCount sum = {0, 0};
    for (size_t hand = from; hand < to; hand++) {
        sum.items += share_of(deal, hand, pile)->count.items;
        sum.marks += share_of(deal, hand, pile)->count.marks;
    }
    return sum;
}

static size_t share_start(const Deal *deal, size_t hand, size_t pile)
{
    return pile ? share_of(deal, hand, pile - 1)->end : 0;
}

const uint8_t *view_share(const Deal *deal, size_t hand, size_t pile, ByteArray *buffer)
{
    if (hand + 4 < deal->hand_count) {
        prefetch(share_of(deal, hand + 4, pile) - 1);
        prefetch(share_of(deal, hand + 4, pile));
        parcel_prefetch(&deal->hands[hand + 1], share_start(deal, hand + 1, pile),
                        share_of(deal, hand + 1, pile)->end);
    }
    return parcel_view(&deal->hands[hand], share_start(deal, hand, pile),
                       share_of(deal, hand, pile)->end, buffer);
}

void deal_free(Deal *deal)
{
    for (size_t hand = 0; hand < deal->hand_count; hand++)
        parcel_free(&deal->hands[hand]);
    free(deal->hands);
    free(deal->shares);
    pile_keys_free(&deal->keys);
}
