#include "common/io/spill_sort.h"

#include "common/base/budget.h"
#include "common/base/table.h"
#include "common/base/threads.h"

/* So many items are sorted at once, within the cache. A larger bucket is divided into ones of about
 * DIVIDED_ITEMS. */
enum {
    MOST_BUCKET_BITS = BITS_A_BYTE,
    MOST_SORTED = TUNED(1 << 16, 48),
    DIVIDED_ITEMS = TUNED(1 << 13, 6)
};

/* A buffer doubles now and then, so that a huge sort reads the disk in large pieces. */
enum { FIRST_BUFFER = TUNED(4096, 64), MOST_DOUBLINGS = 6, SPILLS_A_DOUBLING = 32 };
enum { BUFFERS_PART = 128 };

/* Punching a smaller hole in the scratch file costs more than sorting its items. */
enum { LEAST_DISCARDED = 24 << 10 };

static size_t bytes_for(uint64_t largest)
{
    return (bit_width(largest) + 7) / 8;
}

static size_t item_size(const SpillSort *sort)
{
    return sort->widths[0] + sort->widths[1] + sort->widths[2];
}

/* For keys that differ in their lowest `key_bits` bits. */
static void make_buckets(SpillSort *sort, uint32_t key_bits, uint32_t bucket_bits, size_t workers)
{
    sort->shift = (uint32_t)minus_or_zero(key_bits, bucket_bits);
    sort->bucket_count = (size_t)1 << (key_bits - sort->shift);
    sort->workers = workers;
    sort->widths[0] = max_u64((sort->shift + 7) / 8, 1);
    sort->buckets = allocate(workers * sort->bucket_count, sizeof *sort->buckets);
    for (size_t i = 0; i < workers * sort->bucket_count; i++)
        sort->buckets[i] = (SortBucket){.least = UINT64_MAX};
}

SpillSort spill_sort_create(uint64_t key, uint64_t first, uint64_t second)
{
    SpillSort sort = {.widths = {0, bytes_for(first), bytes_for(second)}};
    make_buckets(&sort, bit_width(key), MOST_BUCKET_BITS, thread_count());
    return sort;
}

static size_t buffered_size(const SortBucket *bucket)
{
    return bucket->bytes ? (size_t)(bucket->next - bucket->bytes) : 0;
}

void spill_sort_renew(const SpillSort *sort, SortBucket *bucket)
{
    const size_t old_size = buffered_size(bucket);
    if (old_size)
        ARRAY_PUSH(bucket->spilled, spill_buffer_of_copy(bucket->bytes, old_size));
    const uint64_t affordable =
        (budget_limit() / BUFFERS_PART / thread_count() >> MOST_BUCKET_BITS) / FIRST_BUFFER;
    const uint64_t doublings =
        min_u64(min_u64(bucket->spilled.count / SPILLS_A_DOUBLING, MOST_DOUBLINGS),
                bit_width(affordable / 2));
    const size_t wanted = (size_t)FIRST_BUFFER << doublings;
    const size_t size = wanted / item_size(sort) * item_size(sort);
    if (size != old_size)
        bucket->bytes = reallocate(bucket->bytes, size + PACKED_SLACK, 1);
    bucket->next = bucket->bytes;
    bucket->end = bucket->bytes + size;
}

static SortBucket *part_of(const SpillSort *sort, size_t bucket, size_t worker)
{
    return sort->buckets + worker * sort->bucket_count + bucket;
}

/* What must be known of a bucket before any other is freed. */
typedef struct {
    uint64_t count, rank, next_key;
} BucketPlace;

static BucketPlace *place_buckets(const SpillSort *sort, uint64_t rank, uint64_t next_key)
{
    BucketPlace *places = allocate_zeroed(sort->bucket_count + 1, sizeof *places);
    for (size_t bucket = sort->bucket_count; bucket-- > 0;) {
        places[bucket].next_key = next_key;
        for (size_t worker = 0; worker < sort->workers; worker++) {
            const SortBucket *part = part_of(sort, bucket, worker);
            next_key = min_u64(next_key, part->least);
            places[bucket].count += buffered_size(part) / item_size(sort);
            for (size_t i = 0; i < part->spilled.count; i++)
                places[bucket].count += part->spilled.at[i].size / item_size(sort);
        }
    }
    for (size_t bucket = 0; bucket <= sort->bucket_count; rank += places[bucket++].count)
        places[bucket].rank = rank;
    return places;
}

uint64_t spill_sort_count(const SpillSort *sort)
{
    BucketPlace *places = place_buckets(sort, 0, UINT64_MAX);
    const uint64_t count = places[sort->bucket_count].rank;
    free(places);
    return count;
}

typedef struct {
    KeyedArray keys, scratch;
    ARRAY(SortValues) values;
    ByteArray buffer;
} SortWorkspace;

typedef struct {
    const SpillSort *sort;
    const BucketPlace *places;
    SortedVisitor *visit;
    void *state;
    SortWorkspace *workspaces;
} Visiting;

typedef void ItemTaker(void *state, uint64_t key, SortValues values);

static uint64_t mask_of_bits(uint64_t bits)
{
    return bits < 64 ? (UINT64_C(1) << bits) - 1 : UINT64_MAX;
}

/* Passes on a bucket's items, and frees it. */
SPECIALISED void drain(const SpillSort *sort, size_t bucket, ByteArray *buffer, ItemTaker *take,
                       void *state)
{
    const uint64_t base = sort->first_key + ((uint64_t)bucket << sort->shift);
    const uint64_t masks[] = {mask_of_bits(sort->shift), mask_of_bits(8 * sort->widths[1]),
                              mask_of_bits(8 * sort->widths[2])};
    const size_t offsets[] = {sort->widths[0], sort->widths[0] + sort->widths[1], item_size(sort)};
    for (size_t worker = 0; worker < sort->workers; worker++) {
        SortBucket *part = part_of(sort, bucket, worker);
        for (size_t i = 0; i <= part->spilled.count; i++) {
            SpillBuffer *spill = i < part->spilled.count ? &part->spilled.at[i] : NULL;
            const size_t size = spill ? spill->size : buffered_size(part);
            const uint8_t *item = spill ? spill_buffer_view(spill, 0, size, buffer) : part->bytes;
            for (size_t left = size; left; left -= offsets[2], item += offsets[2])
                take(state, base + (load_u64(item) & masks[0]),
                     (SortValues){load_u64(item + offsets[0]) & masks[1],
                                  load_u64(item + offsets[1]) & masks[2]});
            if (spill && (spill->bytes || size >= LEAST_DISCARDED))
                spill_buffer_free(spill);
        }
        ARRAY_FREE(part->spilled);
        free(part->bytes);
    }
}

static inline void take_for_sorting(void *state, uint64_t key, SortValues values)
{
    SortWorkspace *workspace = state;
    const size_t id = workspace->keys.count++;
    workspace->keys.at[id] = (Keyed){key, (uint32_t)id};
    workspace->values.at[id] = values;
}

static inline void take_for_dividing(void *sort, uint64_t key, SortValues values)
{
    spill_sort_add(sort, 0, key, values.first, values.second);
}

static void visit_bucket(void *state, size_t bucket, size_t worker);

static void divide_bucket(const Visiting *visiting, size_t bucket, size_t worker)
{
    const SpillSort *sort = visiting->sort;
    const BucketPlace place = visiting->places[bucket];
    SpillSort finer = *sort;
    finer.first_key += (uint64_t)bucket << sort->shift;
    make_buckets(&finer, sort->shift,
                 (uint32_t)min_u64(bit_width(place.count / DIVIDED_ITEMS), MOST_BUCKET_BITS), 1);
    drain(sort, bucket, &visiting->workspaces[worker].buffer, take_for_dividing, &finer);
    BucketPlace *places = place_buckets(&finer, place.rank, place.next_key);
    Visiting inner = {&finer, places, visiting->visit, visiting->state, visiting->workspaces};
    for (size_t i = 0; i < finer.bucket_count; i++)
        visit_bucket(&inner, i, worker);
    free(places);
    free(finer.buckets);
}

static void visit_bucket(void *state, size_t bucket, size_t worker)
{
    const Visiting *visiting = state;
    const BucketPlace place = visiting->places[bucket];
    if (!place.count)
        return;
    if (place.count > MOST_SORTED && visiting->sort->shift) {
        divide_bucket(visiting, bucket, worker);
        return;
    }
    SortWorkspace workspace = visiting->workspaces[worker];
    workspace.keys.count = 0;
    ARRAY_RESERVE(workspace.keys, next_id(place.count));
    ARRAY_RESERVE(workspace.values, place.count);
    drain(visiting->sort, bucket, &workspace.buffer, take_for_sorting, &workspace);
    sort_keyed(workspace.keys.at, place.count, &workspace.scratch);
    visiting->workspaces[worker] = workspace;
    visiting->visit(visiting->state,
                    &(SortedItems){workspace.keys.at, workspace.values.at, place.count, place.rank,
                                   place.next_key},
                    worker);
}

void spill_sort_finish(SpillSort *sort, SortedVisitor *visit, void *state)
{
    BucketPlace *places = place_buckets(sort, 0, UINT64_MAX);
    SortWorkspace *workspaces = allocate_zeroed(thread_count(), sizeof *workspaces);
    parallel_for(sort->bucket_count, visit_bucket,
                 &(Visiting){sort, places, visit, state, workspaces});
    for (size_t i = 0; i < thread_count(); i++) {
        ARRAY_FREE(workspaces[i].keys);
        ARRAY_FREE(workspaces[i].scratch);
        ARRAY_FREE(workspaces[i].values);
        ARRAY_FREE(workspaces[i].buffer);
    }
    free(workspaces);
    free(places);
    free(sort->buckets);
    sort->buckets = NULL;
}

static inline void take_nothing(void *state, uint64_t key, SortValues values)
{
    (void)state, (void)key, (void)values;
}

void spill_sort_free(SpillSort *sort)
{
    ByteArray buffer = {0};
    for (size_t bucket = 0; sort->buckets && bucket < sort->bucket_count; bucket++)
        drain(sort, bucket, &buffer, take_nothing, NULL);
    ARRAY_FREE(buffer);
    free(sort->buckets);
    sort->buckets = NULL;
}
