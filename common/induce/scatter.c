#include "common/induce/scatter.h"

#include "common/base/threads.h"

enum { FIRST_BUCKET_SIZE = 4 * MOST_ITEM_SIZE };

Scatter scatter_create(U64Array splitters, uint64_t largest_key, size_t tasks)
{
    spill_make_room(tasks * splitters.count * sizeof(BucketSlice));
    return (Scatter){
        splitters_create(splitters, largest_key),
        tasks,
        allocate_zeroed(tasks, sizeof(SpillBuffer)),
        allocate(tasks * splitters.count, sizeof(BucketSlice)),
        allocate_zeroed(thread_count() * splitters.count, sizeof(Bucket)),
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

/* Shrinks oversized buckets: if tasks fill different ones, each could grow to a task's size. */
Bucket *scatter_begin_task(const Scatter *scatter, size_t worker)
{
    Bucket *const buckets = scatter->buckets + worker * scatter->keys.least_keys.count;
    Bucket *const end = buckets + scatter->keys.least_keys.count;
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

void scatter_end_task(const Scatter *scatter, size_t task, size_t worker)
{
    const size_t count = scatter->keys.least_keys.count;
    const Bucket *buckets = scatter->buckets + worker * count;
    size_t size = 0;
    for (size_t i = 0; i < count; i++) {
        size += (size_t)(buckets[i].next - buckets[i].bytes);
        scatter->slices[task * count + i] = (BucketSlice){size, buckets[i].count};
    }
    uint8_t *next = spill_buffer_begin(&scatter->buffers[task], size);
    for (size_t i = 0; i < count; i++)
        next = mempcpy(next, buckets[i].bytes, (size_t)(buckets[i].next - buckets[i].bytes));
    spill_buffer_end(&scatter->buffers[task]);
}

void scatter_finish(Scatter *scatter)
{
    for (size_t i = 0; i < thread_count() * scatter->keys.least_keys.count; i++)
        free(scatter->buckets[i].bytes);
    free(scatter->buckets);
}

BucketCount count_slices(const Scatter *scatter, size_t bucket, size_t from, size_t to)
{
    BucketCount sum = {0, 0};
    for (size_t task = from; task < to; task++) {
        sum.items += slice_of(scatter, task, bucket)->count.items;
        sum.whole += slice_of(scatter, task, bucket)->count.whole;
    }
    return sum;
}

static size_t slice_start(const Scatter *scatter, size_t task, size_t bucket)
{
    return bucket ? slice_of(scatter, task, bucket - 1)->end : 0;
}

const uint8_t *view_slice(const Scatter *scatter, size_t task, size_t bucket, ByteArray *buffer)
{
    if (task + 4 < scatter->tasks) {
        prefetch(slice_of(scatter, task + 4, bucket) - 1);
        prefetch(slice_of(scatter, task + 4, bucket));
        spill_buffer_prefetch(&scatter->buffers[task + 1], slice_start(scatter, task + 1, bucket),
                              slice_of(scatter, task + 1, bucket)->end);
    }
    return spill_buffer_view(&scatter->buffers[task], slice_start(scatter, task, bucket),
                             slice_of(scatter, task, bucket)->end, buffer);
}

void scatter_free(Scatter *scatter)
{
    for (size_t task = 0; task < scatter->tasks; task++)
        spill_buffer_free(&scatter->buffers[task]);
    free(scatter->buffers);
    free(scatter->slices);
    splitters_free(&scatter->keys);
}
