#include "common/lcp/piece_sort.h"

#include "common/base/sort.h"
#include "common/base/table.h"
#include "common/base/threads.h"
#include "common/io/spill_buffer.h"

typedef struct {
    const PieceSource *source;
    const Exchange *exchange;
    Splitters keys;
    BucketPlaces places;
} PieceSorting;

static void scatter_part(void *state, size_t part, size_t worker)
{
    (void)worker;
    const PieceSorting *sorting = state;
    const PieceScatter scatter = {sorting->keys, places_of_part(&sorting->places, part),
                                  sorting->exchange->starts, sorting->exchange->images};
    sorting->source->list(sorting->source->state, part, sorting->places.parts, scatter);
}

static void sort_bucket(void *state, size_t bucket, size_t worker)
{
    (void)worker;
    const PieceSorting *sorting = state;
    const Exchange exchange = *sorting->exchange; /* a local copy, which no store can alias */
    const Range pieces = bucket_range(&sorting->places, bucket);
    const uint32_t count = next_id(pieces.to - pieces.from);
    Keyed *starts = allocate(count, sizeof *starts);
    uint64_t *images = allocate(count, sizeof *images);
    for (uint32_t i = 0; i < count; i++) {
        starts[i] = (Keyed){packed_alone_at(exchange.starts, pieces.from + i), i};
        images[i] = packed_alone_at(exchange.images, pieces.from + i);
    }
    KeyedArray scratch = {0};
    sort_keyed(starts, count, &scratch);
    for (size_t i = 0; i < count; i++) {
        packed_set(exchange.starts, pieces.from + i, starts[i].key);
        packed_set(exchange.images, pieces.from + i, images[starts[i].id]);
    }
    ARRAY_FREE(scratch);
    free(starts);
    free(images);
}

/* What the threads need at once to sort their buckets. */
static uint64_t sorting_size(const PieceSorting *sorting)
{
    uint64_t largest = 0;
    for (size_t bucket = 0; bucket < sorting->places.buckets; bucket++) {
        const Range pieces = bucket_range(&sorting->places, bucket);
        largest = max_u64(largest, pieces.to - pieces.from);
    }
    return min_u64(thread_count() * largest, sorting->exchange->count) *
           (2 * sizeof(Keyed) + sizeof(uint64_t));
}

void exchange_fill(Exchange *exchange, PieceSource *source)
{
    const U64Array splitters =
        choose_splitters(&source->sample, source->count / bucket_size(source->count) + 1);
    PieceSorting sorting = {source, exchange, splitters_create(splitters, exchange->n),
                            bucket_places_create(thread_count(), splitters.count)};
    parallel_for(sorting.places.parts, scatter_part, &sorting);
    exchange_resize(exchange, lay_out_buckets(&sorting.places));
    exchange->size = exchange->n;
    parallel_for(sorting.places.parts, scatter_part, &sorting);
    spill_make_room(sorting_size(&sorting));
    parallel_for(sorting.places.buckets, sort_bucket, &sorting);
    splitters_free(&sorting.keys);
    free(sorting.places.at);
    exchange_index(exchange);
}
