#include "common/base/buckets.h"

#include <math.h>

#include "common/base/packed.h"
#include "common/base/sort.h"

enum { MOST_BUCKETS = 2048, CELLS_A_BUCKET = 64 };

/* If the items also come in parts of this size, each part adds some hundreds to each bucket. */
size_t bucket_size(uint64_t items)
{
    const double even = sqrt((double)items * TASK_SIZE / 128);
    return max_u64(max_u64(TASK_SIZE / 2, (uint64_t)even), items / MOST_BUCKETS);
}

static void add_splitter(U64Array *least_keys, uint64_t key)
{
    if (key > ARRAY_LAST(*least_keys))
        ARRAY_PUSH(*least_keys, key);
}

U64Array choose_splitters(U64Array *sample, size_t count)
{
    Keyed *keys = allocate(sample->count, sizeof *keys);
    for (size_t i = 0; i < sample->count; i++)
        keys[i] = (Keyed){sample->at[i], 0};
    KeyedArray scratch = {0};
    sort_keyed(keys, sample->count, &scratch);
    const size_t step = sample->count / max_u64(count, 1) + 1;
    U64Array least_keys = {0};
    ARRAY_PUSH(least_keys, 0);
    for (size_t i = 0, start = 0, end = 0; i < sample->count; i = end) {
        while (end < sample->count && keys[end].key == keys[i].key)
            end++;
        const bool is_heavy = end - i > step / 2 + 1;
        if (is_heavy || i - start >= step) {
            add_splitter(&least_keys, keys[i].key);
            start = is_heavy ? end : i;
        }
        if (is_heavy)
            add_splitter(&least_keys, keys[i].key + 1);
    }
    free(keys);
    ARRAY_FREE(scratch);
    ARRAY_FREE(*sample);
    return least_keys;
}

Splitters splitters_create(U64Array least_keys, uint64_t largest_key)
{
    const uint32_t shift = (uint32_t)minus_or_zero(bit_width(largest_key),
                                                   bit_width(least_keys.count * CELLS_A_BUCKET));
    const size_t cell_count = (largest_key >> shift) + 1;
    ARRAY_RESERVE(least_keys, least_keys.count + 2);
    least_keys.at[least_keys.count] = least_keys.at[least_keys.count + 1] = UINT64_MAX;
    uint16_t *cells = allocate(cell_count + 1, sizeof *cells);
    for (size_t cell = 0, bucket = 0; cell < cell_count; cell++) {
        while (least_keys.at[bucket + 1] <= cell << shift)
            bucket++;
        cells[cell] = (uint16_t)bucket;
    }
    cells[cell_count] = (uint16_t)(least_keys.count - 1);
    return (Splitters){least_keys, shift, cells};
}

void splitters_free(Splitters *keys)
{
    ARRAY_FREE(keys->least_keys);
    free(keys->cells);
}

BucketPlaces bucket_places_create(size_t parts, size_t buckets)
{
    return (BucketPlaces){parts, buckets, allocate_zeroed(parts * buckets, sizeof(size_t))};
}

size_t lay_out_buckets(const BucketPlaces *places)
{
    size_t sum = 0;
    for (size_t bucket = 0; bucket < places->buckets; bucket++) {
        for (size_t part = 0; part < places->parts; part++) {
            size_t *place = &places_of_part(places, part)[bucket];
            sum += *place;
            *place = sum - *place;
        }
    }
    return sum;
}
