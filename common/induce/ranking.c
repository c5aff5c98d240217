/* The suffixes are dealt by their first keys, as places. A pile is then sorted key by key, and a
 * group's number is that of the suffixes before it. The marks count the whole words. */
#include "common/induce/ranking.h"

#include "common/base/hash.h"
#include "common/base/sort.h"
#include "common/base/table.h"
#include "common/base/threads.h"
#include "common/induce/deal.h"
#include "common/induce/suffix_keys.h"

/* A suffix is its place, above these two bits. */
enum { IS_LONG = 1, IS_WORD = 2, FLAG_BITS = 2 };

enum { SAMPLES_A_BUCKET = 32, LOOKAHEAD = 32 };

/* A suffix's second key is read with its first, while the codes are at hand. Once the pile is
 * sorted it gives way to numbers that count from the pile's start. */
typedef union {
    uint64_t second_key;
    struct {
        uint32_t group, rank;
    };
} SuffixSlot;

typedef struct {
    U64Array suffixes;
    ARRAY(SuffixSlot) results;
    KeyedArray order, scratch; /* indexes of the suffixes */
    ByteArray bytes;
} Bench;

enum { BYTES_A_SUFFIX = sizeof(uint64_t) + sizeof(SuffixSlot) + 2 * sizeof(Keyed) };

typedef struct {
    BucketCount before;
    U64Array long_groups;
} Outcome;

typedef struct {
    Dictionary *dictionary;
    KeyShape shape;
    size_t part_size;
    Deal deal;
    Outcome *outcomes; /* one a pile */
    Bench *benches;    /* one a thread */
} Ranking;

static U64Array sample_keys(const Ranking *ranking, size_t count)
{
    const Packed codes = ranking->dictionary->codes;
    U64Array sample = {0};
    for (size_t i = 0; i < count; i++) {
        const size_t place = hash_pair(i, count) % ranking->dictionary->size;
        if (role_at(codes, place) == CODE_PLAIN ||
            (role_at(codes, place) == CODE_CUT && role_at(codes, place + 1) == CODE_PLAIN))
            ARRAY_PUSH(sample, first_key(&ranking->shape, place));
    }
    return sample;
}

/* Lists the suffixes in the codes [from, to), with their places counted from there. */
static void list_suffixes(Packed codes, size_t from, size_t to, U64Array *suffixes)
{
    ARRAY_RESERVE(*suffixes, to - from);
    uint64_t *next = suffixes->at;
    bool in_word = false;
    for (size_t place = from; place < to; place++) {
        const CodeRole role = role_at(codes, place);
        const bool is_word = (role == CODE_CUT) & !in_word;
        *next = (place - from) << FLAG_BITS | (uint64_t)is_word * IS_WORD |
                (uint64_t)begins_long_run(codes, place) * IS_LONG;
        next += is_word | (role == CODE_PLAIN);
        in_word ^= role == CODE_CUT;
    }
    suffixes->count = (size_t)(next - suffixes->at);
}

static void deal_part(void *state, size_t part, size_t worker)
{
    const Ranking *ranking = state;
    const KeyShape shape = ranking->shape;
    const Deal deal = ranking->deal;
    U64Array *suffixes = &ranking->benches[worker].suffixes;
    Bucket *buckets = begin_hand(&deal, worker);
    const size_t origin = part * ranking->part_size;
    const size_t from = part_start(ranking->dictionary, ranking->part_size, part);
    list_suffixes(shape.codes, from, part_start(ranking->dictionary, ranking->part_size, part + 1),
                  suffixes);
    for (size_t i = 0, count = suffixes->count; i < count; i++) {
        const uint64_t suffix = suffixes->at[i];
        Bucket *bucket =
            &buckets[bucket_of(&deal.keys, first_key(&shape, from + (suffix >> FLAG_BITS)))];
        bucket_advance(bucket, put_sized(bucket->next, suffix + ((from - origin) << FLAG_BITS)));
        bucket->count.items++;
        bucket->count.marks += (suffix & IS_WORD) / IS_WORD;
    }
    end_hand(&deal, part, worker);
}

static void collect_bucket(const Ranking *ranking, size_t bucket, Bench *bench)
{
    const Deal *deal = &ranking->deal;
    const Outcome *outcome = &ranking->outcomes[bucket];
    const size_t count = next_id(outcome[1].before.items - outcome->before.items);
    ARRAY_RESERVE(bench->suffixes, count + LOOKAHEAD);
    ARRAY_RESERVE(bench->order, count + LOOKAHEAD);
    ARRAY_RESERVE(bench->results, count);
    bench->order.count = count;
    uint64_t *next = bench->suffixes.at;
    for (size_t hand = 0; hand < deal->hand_count; hand++) {
        const uint8_t *bytes = view_share(deal, hand, bucket, &bench->bytes);
        const uint64_t origin = hand * ranking->part_size << FLAG_BITS;
        for (size_t rest = share_of(deal, hand, bucket)->count.items; rest; rest--)
            *next++ = origin + take_sized(&bytes);
    }
    memset(next, 0, LOOKAHEAD * sizeof *next);
    memset(bench->order.at + count, 0, LOOKAHEAD * sizeof(Keyed));
    const KeyShape shape = ranking->shape;
    const uint64_t *suffixes = bench->suffixes.at;
    for (uint32_t i = 0; i < count; i++) {
        packed_prefetch(shape.codes, suffixes[i + LOOKAHEAD] >> FLAG_BITS);
        packed_prefetch(shape.codes, (suffixes[i + LOOKAHEAD] >> FLAG_BITS) + 2 * shape.symbols);
        KeyReader keys = read_keys(&shape, suffixes[i] >> FLAG_BITS);
        bench->order.at[i] = (Keyed){next_key(&shape, &keys), i};
        bench->results.at[i].second_key = next_key(&shape, &keys);
    }
}

static inline size_t place_at(const Bench *bench, size_t index)
{
    return bench->suffixes.at[bench->order.at[index].id] >> FLAG_BITS;
}

/* Sorts [from, to), which holds the keys with this index, and replaces each key by the start of its
 * group. The recursion is as deep as a word has keys. */
static void sort_groups(const KeyShape *shape, Bench *bench, size_t from, size_t to, size_t index)
{
    Keyed *order = bench->order.at;
    sort_keyed(order + from, to - from, &bench->scratch);
    uint64_t previous = ~order[from].key;
    for (size_t i = from, first = from; i < to;) {
        const uint64_t key = order[i].key;
        if (__builtin_expect((key % 2 == 0) & (i + 1 < to) & (order[i + 1].key == key), false)) {
            for (first = i; i < to && order[i].key == key; i++)
                order[i].key = index ? suffix_key(shape, place_at(bench, i), index + 1)
                                     : bench->results.at[order[i].id].second_key;
            sort_groups(shape, bench, first, i, index + 1);
        } else {
            first = key == previous ? first : i;
            order[i++].key = first;
        }
        previous = key;
    }
}

/* The suffixes from `from` on that begin with a long run of one symbol and direction are a range of
 * long groups. Among words the run's length counts first, so this puts them in that order, each
 * with its group. Returns their end. */
static size_t order_long_runs(Packed codes, Bench *bench, size_t from)
{
    const uint64_t symbol = symbol_at(codes, place_at(bench, from));
    const bool rises = long_run_at(codes, place_at(bench, from)).rises;
    Keyed *order = bench->order.at;
    size_t end = from;
    for (; end < bench->order.count && bench->suffixes.at[order[end].id] & IS_LONG; end++) {
        const LongRun run = long_run_at(codes, place_at(bench, end));
        if (symbol_at(codes, place_at(bench, end)) != symbol || run.rises != rises)
            break;
        bench->results.at[order[end].id].group = (uint32_t)order[end].key;
        order[end].key = key_of_run(run);
    }
    sort_keyed(order + from, end - from, &bench->scratch);
    for (size_t i = from; i < end; i++)
        order[i].key = bench->results.at[order[i].id].group;
    return end;
}

static void number_suffixes(const Dictionary *dictionary, Bench *bench, Outcome *outcome)
{
    const Packed starts = dictionary->starts;
    const uint64_t first_rank = outcome->before.marks;
    uint32_t words = 0;
    for (size_t i = 0, long_end = 0; i < bench->order.count; i++) {
        prefetch(&bench->suffixes.at[bench->order.at[i + LOOKAHEAD].id]);
        prefetch(&bench->results.at[bench->order.at[i + LOOKAHEAD].id]);
        if (bench->suffixes.at[bench->order.at[i].id] & IS_LONG && i >= long_end) {
            long_end = order_long_runs(dictionary->codes, bench, i);
            ARRAY_PUSH(outcome->long_groups, outcome->before.items + i);
            ARRAY_PUSH(outcome->long_groups, outcome->before.items + long_end);
        }
        const Keyed item = bench->order.at[i];
        const uint64_t suffix = bench->suffixes.at[item.id];
        bench->results.at[item.id] = (SuffixSlot){.group = (uint32_t)item.key, .rank = words};
        if (suffix & IS_WORD)
            packed_set(starts, first_rank + words++, suffix >> FLAG_BITS);
    }
}

/* In the order of the places, which spares the processor most walks through its page tables. */
static void write_links(Packed links, const Bench *bench, BucketCount before)
{
    const uint64_t *suffixes = bench->suffixes.at;
    const SuffixSlot *results = bench->results.at;
    for (size_t i = 0, count = bench->order.count; i < count; i++) {
        packed_prefetch(links, (suffixes[i + LOOKAHEAD] >> FLAG_BITS) + 1);
        const size_t place = suffixes[i] >> FLAG_BITS;
        packed_set(links, place + !(suffixes[i] & IS_WORD), before.marks + results[i].rank);
        packed_set(links, place + 1,
                   2 * (before.items + results[i].group) + (suffixes[i] & IS_LONG));
    }
}

static void rank_bucket(void *state, size_t bucket, size_t worker)
{
    const Ranking *ranking = state;
    Bench *bench = &ranking->benches[worker];
    Outcome *outcome = &ranking->outcomes[bucket];
    collect_bucket(ranking, bucket, bench);
    if (!bench->order.count)
        return;
    sort_groups(&ranking->shape, bench, 0, bench->order.count, 0);
    number_suffixes(ranking->dictionary, bench, outcome);
    write_links(links_of(ranking->dictionary), bench, outcome->before);
}

static void rank_buckets(Ranking *ranking)
{
    Dictionary *dictionary = ranking->dictionary;
    const size_t count = ranking->deal.keys.firsts.count;
    Outcome *outcomes = ranking->outcomes = allocate_zeroed(count + 1, sizeof *outcomes);
    uint64_t largest = 0;
    for (size_t bucket = 0; bucket < count; bucket++) {
        const BucketCount own = count_shares(&ranking->deal, bucket, 0, ranking->deal.hand_count);
        largest = max_u64(largest, own.items);
        outcomes[bucket + 1].before = (BucketCount){outcomes[bucket].before.items + own.items,
                                                    outcomes[bucket].before.marks + own.marks};
    }
    make_room_for_links(dictionary);
    ranking->shape = key_shape(dictionary);
    dictionary->starts = packed_shape(dictionary->size);
    spill_make_room(dictionary->word_count * dictionary->starts.width +
                    min_u64(thread_count() * largest, outcomes[count].before.items) *
                        BYTES_A_SUFFIX);
    packed_allocate(&dictionary->starts, dictionary->word_count);
    parallel_for(count, rank_bucket, ranking);
    for (size_t bucket = 0; bucket < count; bucket++) {
        for (size_t i = 0; i < outcomes[bucket].long_groups.count; i++)
            ARRAY_PUSH(dictionary->long_groups, outcomes[bucket].long_groups.at[i]);
        ARRAY_FREE(outcomes[bucket].long_groups);
    }
    free(outcomes);
}

void rank_suffixes(Dictionary *dictionary)
{
    Ranking ranking = {
        .dictionary = dictionary,
        .shape = key_shape(dictionary),
        .part_size = bucket_size(dictionary->size),
        .benches = allocate_zeroed(thread_count(), sizeof(Bench)),
    };
    const size_t parts = part_count(dictionary, ranking.part_size);
    U64Array sample = sample_keys(&ranking, SAMPLES_A_BUCKET * (parts - 1));
    ranking.deal = deal_create(choose_splitters(&sample, parts), UINT64_MAX, parts);
    parallel_for(parts, deal_part, &ranking);
    deal_finish(&ranking.deal);
    rank_buckets(&ranking);
    deal_free(&ranking.deal);
    for (Bench *bench = ranking.benches; bench < ranking.benches + thread_count(); bench++) {
        ARRAY_FREE(bench->suffixes);
        ARRAY_FREE(bench->results);
        ARRAY_FREE(bench->order);
        ARRAY_FREE(bench->scratch);
        ARRAY_FREE(bench->bytes);
    }
    free(ranking.benches);
}
