#include "common/radix/bucket_sort.h"

enum { MOST_DIGIT_BITS = 11, FEW = 48, LOOKAHEAD = 24, CACHE_LINE = 64 };

static inline bool is_uniform(const BucketSorter *sorter, const uint64_t *suffixes, size_t count)
{
    uint64_t differences = suffixes[0] & (uint64_t)SPECIAL << sorter->position_bits;
    for (size_t i = 1; i < count; i++)
        differences |= suffixes[i] ^ suffixes[0];
    return !symbol_before(differences, sorter->position_bits);
}

/* Suffixes with equal keys */

typedef enum { LESS, EQUAL, GREATER } Side;

/* Compares two suffixes that share `*shared` letters, and adds what else they share. EQUAL means up
 * to a separator, and then their positions order them. */
static inline Side compare(BucketSorter *sorter, uint64_t first, uint64_t second, uint64_t *shared)
{
    const PlainText *text = sorter->text;
    const uint64_t a = suffix_position(first, sorter->position_bits);
    const uint64_t b = suffix_position(second, sorter->position_bits);
    const uint64_t limit = text->letters.count - max_u64(a, b);
    const uint64_t ones = UINT64_MAX / UINT8_MAX;
    const uint64_t zero_bits = text->separators.count ? ones << 7 : 0;
    uint64_t length = *shared;
    for (; length < limit; length += 8) {
        const uint64_t word = load_u64(text->letters.at + a + length);
        const uint64_t stops =
            (word ^ load_u64(text->letters.at + b + length)) | ((word - ones) & ~word & zero_bits);
        if (stops) {
            length += (uint64_t)__builtin_ctzll(stops) / 8;
            break;
        }
    }
    sorter->allowance -= (int64_t)(1 + (length - *shared) / 8);
    *shared = min_u64(length, limit);
    if (length >= limit)
        return a > b ? LESS : GREATER;
    const uint8_t own = text->letters.at[a + length];
    const uint8_t other = text->letters.at[b + length];
    return (Side)((own >= other) + (own > other));
}

static inline void prefetch_text(const BucketSorter *sorter, uint64_t suffix, uint64_t depth)
{
    const uint64_t position = suffix_position(suffix, sorter->position_bits) + depth;
    prefetch(sorter->text->letters.at + position);
    prefetch(sorter->text->letters.at +
             min_u64(position + CACHE_LINE, sorter->text->letters.count));
}

/* Usually all but one or two follow the same letter; the exception is a read's start or error. With
 * an exception as the pivot, one partition may be enough. */
static uint64_t choose_pivot(const BucketSorter *sorter, const uint64_t *suffixes, size_t count)
{
    const uint64_t middle = suffixes[count / 2];
    const uint32_t usual = symbol_before(middle, sorter->position_bits);
    for (size_t i = 0; count <= 4 * FEW && usual != SPECIAL && i < count; i++)
        if (symbol_before(suffixes[i], sorter->position_bits) != usual)
            return suffixes[i];
    return middle;
}

/* Moves the least suffix to the front, and the greatest to the back. */
static void order_ends(BucketSorter *sorter, uint64_t *suffixes, size_t count, uint64_t depth)
{
    for (size_t end = 0; end < 2 && end + 1 < count; end++) {
        uint64_t *best = end ? suffixes + count - 1 : suffixes;
        for (size_t i = 1; i + end < count && sorter->allowance >= 0; i++) {
            const uint64_t suffix = suffixes[i];
            const Side side = compare(sorter, suffix, *best, &(uint64_t){depth});
            if ((side == EQUAL ? suffix > *best : side == GREATER) == end) {
                suffixes[i] = *best;
                *best = suffix;
            }
        }
    }
}

typedef struct {
    uint64_t *at;
    size_t count;
    uint64_t depth; /* the letters that they are known to share */
} Group;

/* A stable partition. It returns the two sides; those equal to the pivot are in order between. */
static void partition(BucketSorter *sorter, Group group, Group sides[3])
{
    const uint64_t pivot = choose_pivot(sorter, group.at, group.count);
    ARRAY_RESERVE(sorter->scratch, 2 * group.count);
    sides[LESS] = (Group){group.at, 0, UINT64_MAX};
    sides[EQUAL] = (Group){sorter->scratch.at, 0, 0};
    sides[GREATER] = (Group){sorter->scratch.at + group.count, 0, UINT64_MAX};
    for (size_t i = 0; i < min_u64(group.count, LOOKAHEAD); i++)
        prefetch_text(sorter, group.at[i], group.depth);
    for (size_t i = 0; i < group.count; i++) {
        const uint64_t suffix = group.at[i];
        if (i + LOOKAHEAD < group.count)
            prefetch_text(sorter, group.at[i + LOOKAHEAD], group.depth);
        uint64_t shared = group.depth;
        Group *side = &sides[suffix == pivot || sorter->allowance < 0
                                 ? EQUAL
                                 : compare(sorter, suffix, pivot, &shared)];
        side->at[side->count++] = suffix;
        side->depth = min_u64(side->depth, shared);
    }
    uint64_t *next =
        mempcpy(group.at + sides[LESS].count, sides[EQUAL].at, sides[EQUAL].count * sizeof *next);
    sides[GREATER].at = memcpy(next, sides[GREATER].at, sides[GREATER].count * sizeof *next);
}

/* A string quicksort, which stops where all suffixes follow the same letter. */
static void sort_ties(BucketSorter *sorter, Group group)
{
    while (group.count > 1 && sorter->allowance >= 0) {
        if (is_uniform(sorter, group.at, group.count)) {
            if (sorter->orders_ends)
                order_ends(sorter, group.at, group.count, group.depth);
            return;
        }
        Group sides[3];
        partition(sorter, group, sides);
        const bool is_less_smaller = sides[LESS].count < sides[GREATER].count;
        sort_ties(sorter, sides[is_less_smaller ? LESS : GREATER]);
        group = sides[is_less_smaller ? GREATER : LESS];
    }
}

/* Keys */

static void insertion_sort(uint64_t *suffixes, size_t count, uint32_t low)
{
    for (size_t i = 1; i < count; i++) {
        const uint64_t suffix = suffixes[i];
        size_t hole = i;
        for (; hole && suffix >> low < suffixes[hole - 1] >> low; hole--)
            suffixes[hole] = suffixes[hole - 1];
        suffixes[hole] = suffix;
    }
}

/* By the two digits from bit `low` on, the lower first. */
static void radix_sort(uint64_t *suffixes, size_t count, uint32_t low, uint32_t bits,
                       uint64_t *scratch)
{
    const uint64_t mask = (UINT64_C(1) << bits) - 1;
    uint32_t starts[2][1 << MOST_DIGIT_BITS];
    memset(starts[0], 0, sizeof(uint32_t) << bits);
    memset(starts[1], 0, sizeof(uint32_t) << bits);
    for (size_t i = 0; i < count; i++) {
        starts[0][suffixes[i] >> low & mask]++;
        starts[1][suffixes[i] >> (low + bits) & mask]++;
    }
    for (size_t digit = 0; digit < 2; digit++, low += bits) {
        uint32_t *places = starts[digit];
        for (uint32_t value = 0, sum = 0; value <= mask; value++) {
            sum += places[value];
            places[value] = sum - places[value];
        }
        const uint64_t *from = digit ? scratch : suffixes;
        uint64_t *to = digit ? suffixes : scratch;
        for (size_t i = 0; i < count; i++)
            to[places[from[i] >> low & mask]++] = from[i];
    }
}

/* Sorts suffixes that agree above bit `high`. The digits have many more values than there are
 * suffixes, so what still agrees after them mostly has equal keys. */
static void sort_by_keys(BucketSorter *sorter, uint64_t *suffixes, size_t count, uint32_t high)
{
    uint32_t low = sorter->position_bits + SYMBOL_BITS;
    if (high <= low) {
        sort_ties(sorter, (Group){suffixes, count, 0});
        return;
    }
    if (count <= FEW) {
        insertion_sort(suffixes, count, low);
    } else {
        const uint32_t bits = (uint32_t)min_u64(min_u64(bit_width(count) / 2 + 3, MOST_DIGIT_BITS),
                                                (high - low + 1) / 2);
        low = (uint32_t)max_u64(high - 2 * bits, low);
        ARRAY_RESERVE(sorter->scratch, count);
        radix_sort(suffixes, count, low, bits, sorter->scratch.at);
    }
    for (size_t from = 0, to = 1; to < count; from = to++) {
        if ((suffixes[from] ^ suffixes[to]) >> low)
            continue;
        while (to < count && !((suffixes[from] ^ suffixes[to]) >> low))
            to++;
        if (sorter->orders_ends || !is_uniform(sorter, suffixes + from, to - from))
            sort_by_keys(sorter, suffixes + from, to - from, low);
    }
}

void sort_bucket(BucketSorter *sorter, uint64_t *suffixes, size_t count)
{
    sort_by_keys(sorter, suffixes, count, 64);
}
