/* A sample sort: the suffixes are scattered by their first keys, and each bucket is then sorted key
 * by key. A group's number is the count of the suffixes before it. */
#include "common/induce/ranking.h"

#include "common/base/hash.h"
#include "common/base/sort.h"
#include "common/base/table.h"
#include "common/base/threads.h"
#include "common/induce/scatter.h"
#include "common/induce/suffix_keys.h"

/* A suffix is its place, above these two bits. */
enum { IS_LONG = 1, IS_WHOLE = 2, FLAG_BITS = 2 };

enum { SAMPLES_A_BUCKET = 32, LOOKAHEAD = 32 };

/* A suffix's second key is read with its first, while the codes are in the cache. After the sort
 * the slot holds the group and the rank, both counted from the bucket's start. */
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
} Workspace;

enum { BYTES_A_SUFFIX = sizeof(uint64_t) + sizeof(SuffixSlot) + 2 * sizeof(Keyed) };

typedef struct {
    BucketCount before;
    U64Array long_groups;
} BucketInfo;

typedef struct {
    Dictionary *dictionary;
    KeyShape shape;
    size_t part_size;
    Scatter scatter;
    BucketInfo *infos;     /* one a bucket */
    Workspace *workspaces; /* one a thread */
} Ranking;

static U64Array sample_keys(const Ranking *ranking, size_t count)
{
    const Packed codes = ranking->dictionary->codes;
    U64Array sample = {0};
    for (size_t i = 0; i < count; i++) {
        const size_t place = hash_pair(i, count) % ranking->dictionary->size;
        if (role_at(codes, place) == CODE_PLAIN ||
            (role_at(codes, place) == CODE_LMS && role_at(codes, place + 1) == CODE_PLAIN))
            ARRAY_PUSH(sample, first_key(&ranking->shape, place));
    }
    return sample;
}

/* Lists the suffixes in the codes [from, to), with their places counted from there. */
static void list_suffixes(Packed codes, size_t from, size_t to, U64Array *suffixes)
{
    ARRAY_RESERVE(*suffixes, to - from);
    uint64_t *next = suffixes->at;
    bool inside = false;
    for (size_t place = from; place < to; place++) {
        const CodeRole role = role_at(codes, place);
        const bool is_whole = (role == CODE_LMS) & !inside;
        *next = (place - from) << FLAG_BITS | (uint64_t)is_whole * IS_WHOLE |
                (uint64_t)begins_long_run(codes, place) * IS_LONG;
        next += is_whole | (role == CODE_PLAIN);
        inside ^= role == CODE_LMS;
    }
    suffixes->count = (size_t)(next - suffixes->at);
}

static void scatter_part(void *state, size_t part, size_t worker)
{
    const Ranking *ranking = state;
    const KeyShape shape = ranking->shape;
    const Scatter scatter = ranking->scatter;
    U64Array *suffixes = &ranking->workspaces[worker].suffixes;
    Bucket *buckets = scatter_begin_task(&scatter, worker);
    const size_t origin = part * ranking->part_size;
    const size_t from = part_start(ranking->dictionary, ranking->part_size, part);
    list_suffixes(shape.codes, from, part_start(ranking->dictionary, ranking->part_size, part + 1),
                  suffixes);
    for (size_t i = 0, count = suffixes->count; i < count; i++) {
        const uint64_t suffix = suffixes->at[i];
        Bucket *bucket =
            &buckets[bucket_of(&scatter.keys, first_key(&shape, from + (suffix >> FLAG_BITS)))];
        bucket_advance(bucket, put_sized(bucket->next, suffix + ((from - origin) << FLAG_BITS)));
        bucket->count.items++;
        bucket->count.whole += (suffix & IS_WHOLE) / IS_WHOLE;
    }
    scatter_end_task(&scatter, part, worker);
}

static void collect_bucket(const Ranking *ranking, size_t bucket, Workspace *work)
{
    const Scatter *scatter = &ranking->scatter;
    const BucketInfo *info = &ranking->infos[bucket];
    const size_t count = next_id(info[1].before.items - info->before.items);
    ARRAY_RESERVE(work->suffixes, count + LOOKAHEAD);
    ARRAY_RESERVE(work->order, count + LOOKAHEAD);
    ARRAY_RESERVE(work->results, count);
    work->order.count = count;
    uint64_t *next = work->suffixes.at;
    for (size_t task = 0; task < scatter->tasks; task++) {
        const uint8_t *bytes = view_slice(scatter, task, bucket, &work->bytes);
        const uint64_t origin = task * ranking->part_size << FLAG_BITS;
        for (size_t rest = slice_of(scatter, task, bucket)->count.items; rest; rest--)
            *next++ = origin + take_sized(&bytes);
    }
    memset(next, 0, LOOKAHEAD * sizeof *next);
    memset(work->order.at + count, 0, LOOKAHEAD * sizeof(Keyed));
    const KeyShape shape = ranking->shape;
    const uint64_t *suffixes = work->suffixes.at;
    for (uint32_t i = 0; i < count; i++) {
        packed_prefetch(shape.codes, suffixes[i + LOOKAHEAD] >> FLAG_BITS);
        packed_prefetch(shape.codes, (suffixes[i + LOOKAHEAD] >> FLAG_BITS) + 2 * shape.symbols);
        KeyReader keys = read_keys(&shape, suffixes[i] >> FLAG_BITS);
        work->order.at[i] = (Keyed){next_key(&shape, &keys), i};
        work->results.at[i].second_key = next_key(&shape, &keys);
    }
}

static inline size_t place_at(const Workspace *work, size_t index)
{
    return work->suffixes.at[work->order.at[index].id] >> FLAG_BITS;
}

/* Sorts [from, to), which holds the keys with this index, and replaces each key by the start of its
 * group. The recursion is as deep as a substring has keys. */
static void sort_groups(const KeyShape *shape, Workspace *work, size_t from, size_t to,
                        size_t index)
{
    Keyed *order = work->order.at;
    sort_keyed(order + from, to - from, &work->scratch);
    uint64_t previous = ~order[from].key;
    for (size_t i = from, first = from; i < to;) {
        const uint64_t key = order[i].key;
        if (__builtin_expect((key % 2 == 0) & (i + 1 < to) & (order[i + 1].key == key), false)) {
            for (first = i; i < to && order[i].key == key; i++)
                order[i].key = index ? suffix_key(shape, place_at(work, i), index + 1)
                                     : work->results.at[order[i].id].second_key;
            sort_groups(shape, work, first, i, index + 1);
        } else {
            first = key == previous ? first : i;
            order[i++].key = first;
        }
        previous = key;
    }
}

/* Takes the suffixes from `from` on that begin with a long run of one symbol and direction. Groups
 * ignore the run's length but ranks must not, so this sorts them by it, each keeping its group.
 * Returns their end. */
static size_t order_long_runs(Packed codes, Workspace *work, size_t from)
{
    const uint64_t symbol = symbol_at(codes, place_at(work, from));
    const bool rises = long_run_at(codes, place_at(work, from)).rises;
    Keyed *order = work->order.at;
    size_t end = from;
    for (; end < work->order.count && work->suffixes.at[order[end].id] & IS_LONG; end++) {
        const LongRun run = long_run_at(codes, place_at(work, end));
        if (symbol_at(codes, place_at(work, end)) != symbol || run.rises != rises)
            break;
        work->results.at[order[end].id].group = (uint32_t)order[end].key;
        order[end].key = key_of_run(run);
    }
    sort_keyed(order + from, end - from, &work->scratch);
    for (size_t i = from; i < end; i++)
        order[i].key = work->results.at[order[i].id].group;
    return end;
}

static void number_suffixes(const Dictionary *dictionary, Workspace *work, BucketInfo *info)
{
    const Packed starts = dictionary->starts;
    const uint64_t first_rank = info->before.whole;
    uint32_t substrings = 0;
    for (size_t i = 0, long_end = 0; i < work->order.count; i++) {
        prefetch(&work->suffixes.at[work->order.at[i + LOOKAHEAD].id]);
        prefetch(&work->results.at[work->order.at[i + LOOKAHEAD].id]);
        if (work->suffixes.at[work->order.at[i].id] & IS_LONG && i >= long_end) {
            long_end = order_long_runs(dictionary->codes, work, i);
            ARRAY_PUSH(info->long_groups, info->before.items + i);
            ARRAY_PUSH(info->long_groups, info->before.items + long_end);
        }
        const Keyed item = work->order.at[i];
        const uint64_t suffix = work->suffixes.at[item.id];
        work->results.at[item.id] = (SuffixSlot){.group = (uint32_t)item.key, .rank = substrings};
        if (suffix & IS_WHOLE)
            packed_set(starts, first_rank + substrings++, suffix >> FLAG_BITS);
    }
}

/* Writes in the order of the places, which avoids most TLB misses. */
static void write_links(Packed links, const Workspace *work, BucketCount before)
{
    const uint64_t *suffixes = work->suffixes.at;
    const SuffixSlot *results = work->results.at;
    for (size_t i = 0, count = work->order.count; i < count; i++) {
        packed_prefetch(links, (suffixes[i + LOOKAHEAD] >> FLAG_BITS) + 1);
        const size_t place = suffixes[i] >> FLAG_BITS;
        packed_set(links, place + !(suffixes[i] & IS_WHOLE), before.whole + results[i].rank);
        packed_set(links, place + 1,
                   2 * (before.items + results[i].group) + (suffixes[i] & IS_LONG));
    }
}

static void rank_bucket(void *state, size_t bucket, size_t worker)
{
    const Ranking *ranking = state;
    Workspace *work = &ranking->workspaces[worker];
    BucketInfo *info = &ranking->infos[bucket];
    collect_bucket(ranking, bucket, work);
    if (!work->order.count)
        return;
    sort_groups(&ranking->shape, work, 0, work->order.count, 0);
    number_suffixes(ranking->dictionary, work, info);
    write_links(links_of(ranking->dictionary), work, info->before);
}

static void rank_buckets(Ranking *ranking)
{
    Dictionary *dictionary = ranking->dictionary;
    const size_t count = ranking->scatter.keys.least_keys.count;
    BucketInfo *infos = ranking->infos = allocate_zeroed(count + 1, sizeof *infos);
    uint64_t largest = 0;
    for (size_t bucket = 0; bucket < count; bucket++) {
        const BucketCount own = count_slices(&ranking->scatter, bucket, 0, ranking->scatter.tasks);
        largest = max_u64(largest, own.items);
        infos[bucket + 1].before = (BucketCount){infos[bucket].before.items + own.items,
                                                 infos[bucket].before.whole + own.whole};
    }
    make_room_for_links(dictionary);
    ranking->shape = key_shape(dictionary);
    dictionary->starts = packed_shape(dictionary->size);
    spill_make_room(dictionary->count * dictionary->starts.width +
                    min_u64(thread_count() * largest, infos[count].before.items) * BYTES_A_SUFFIX);
    packed_allocate(&dictionary->starts, dictionary->count);
    parallel_for(count, rank_bucket, ranking);
    for (size_t bucket = 0; bucket < count; bucket++) {
        for (size_t i = 0; i < infos[bucket].long_groups.count; i++)
            ARRAY_PUSH(dictionary->long_groups, infos[bucket].long_groups.at[i]);
        ARRAY_FREE(infos[bucket].long_groups);
    }
    free(infos);
}

void rank_suffixes(Dictionary *dictionary)
{
    Ranking ranking = {
        .dictionary = dictionary,
        .shape = key_shape(dictionary),
        .part_size = bucket_size(dictionary->size),
        .workspaces = allocate_zeroed(thread_count(), sizeof(Workspace)),
    };
    const size_t parts = part_count(dictionary, ranking.part_size);
    U64Array sample = sample_keys(&ranking, SAMPLES_A_BUCKET * (parts - 1));
    ranking.scatter = scatter_create(choose_splitters(&sample, parts), UINT64_MAX, parts);
    parallel_for(parts, scatter_part, &ranking);
    scatter_finish(&ranking.scatter);
    rank_buckets(&ranking);
    scatter_free(&ranking.scatter);
    for (Workspace *work = ranking.workspaces; work < ranking.workspaces + thread_count(); work++) {
        ARRAY_FREE(work->suffixes);
        ARRAY_FREE(work->results);
        ARRAY_FREE(work->order);
        ARRAY_FREE(work->scratch);
        ARRAY_FREE(work->bytes);
    }
    free(ranking.workspaces);
}
