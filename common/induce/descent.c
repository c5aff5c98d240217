#include "common/induce/descent.h"

#include "common/base/progress.h"
#include "common/base/threads.h"
#include "common/induce/collect.h"

enum { SAMPLED_A_BUCKET = 64, BYTES_AN_ENTRY = 80 };

typedef struct {
    Entries entries;
    ARRAY(Batch) batches;
    Collector *collectors; /* one a thread */
    LevelBwt bwt;
    uint64_t n;
    RunSink sink;
    Run last; /* held back, since the next batch may extend it */
    Samples last_samples;
} Descent;

LevelBwt top_bwt(bool has_samples, uint64_t n)
{
    const LevelBwt bwt = {allocate(1, sizeof(RunBlock)), 1, has_samples, 1, packed_shape(n)};
    const Rows rows = {{&(Run){0, 1}, 1, 1}, {&(Samples){0, 0}, 1, 1}};
    ByteArray buffer = {0};
    run_block_pack(&bwt, 0, &rows, &buffer);
    ARRAY_FREE(buffer);
    return bwt;
}

/* A batch begins in `last_symbols` where the previous one ended. */
static void add_batch(Descent *descent, size_t bucket, size_t from, size_t to)
{
    const LevelBwt *upper = &descent->entries.last_symbols;
    Batch batch = {bucket, from, to, count_slices(&descent->entries.scatter, bucket, from, to),
                   0,      0};
    if (descent->batches.count) {
        const Batch *previous = &ARRAY_LAST(descent->batches);
        batch.block = previous->block;
        batch.skipped = previous->skipped + previous->count.whole;
    }
    while (batch.block < upper->count && batch.skipped >= upper->blocks[batch.block].rows)
        batch.skipped -= upper->blocks[batch.block++].rows;
    if (batch.count.items)
        ARRAY_PUSH(descent->batches, batch);
}

/* A bucket of one group needs no sorting, so a large one can be split between batches. */
static void divide_buckets(Descent *descent, size_t size)
{
    const Entries *entries = &descent->entries;
    const Scatter *scatter = &entries->scatter;
    for (size_t bucket = 0; bucket < scatter->keys.least_keys.count; bucket++) {
        const bool divides =
            groups_in_bucket(entries, bucket) == 1 &&
            !is_long_group(&entries->long_groups, scatter->keys.least_keys.at[bucket]);
        size_t from = 0;
        for (size_t task = 0, items = 0; divides && task < scatter->tasks; task++) {
            if (items >= size) {
                add_batch(descent, bucket, from, task);
                from = task;
                items = 0;
            }
            items += slice_of(scatter, task, bucket)->count.items;
        }
        add_batch(descent, bucket, from, scatter->tasks);
    }
}

static uint64_t collectors_size(const Descent *descent)
{
    uint64_t largest = 0;
    uint64_t all = 0;
    for (size_t i = 0; i < descent->batches.count; i++) {
        largest = max_u64(largest, descent->batches.at[i].count.items);
        all += descent->batches.at[i].count.items;
    }
    return min_u64(thread_count() * largest, all) * BYTES_AN_ENTRY *
           (descent->sink.wants_samples ? 2 : 1);
}

static void pack_batch(void *state, size_t index, size_t worker)
{
    const Descent *descent = state;
    Collector *collector = &descent->collectors[worker];
    collect_batch(collector, &descent->entries, &descent->batches.at[index]);
    run_block_pack(&descent->bwt, index, &collector->rows, &collector->bytes);
}

/* For a sink that takes single runs. */
static void join_and_put(Descent *descent, RunPart part)
{
    await_turn(part.index);
    for (size_t i = 0; i < part.count; i++) {
        if (descent->last.length && descent->last.value != part.runs[i].value) {
            descent->sink.put(descent->sink.state, descent->last, descent->last_samples);
            descent->last.length = 0;
        }
        if (!descent->last.length)
            descent->last_samples.first = samples_in_part(&part, i).first;
        descent->last_samples.last = samples_in_part(&part, i).last;
        descent->last = (Run){part.runs[i].value, descent->last.length + part.runs[i].length};
    }
    if (part.index + 1 == descent->batches.count)
        descent->sink.put(descent->sink.state, descent->last, descent->last_samples);
    end_turn();
}

/* The terminator comes first in a held parse, and last in the text. */
static uint64_t text_position(uint64_t position, uint64_t n)
{
    return (position ? position : n) - 1;
}

static void pass_on_batch(void *state, size_t index, size_t worker)
{
    Descent *descent = state;
    Collector *collector = &descent->collectors[worker];
    collect_batch(collector, &descent->entries, &descent->batches.at[index]);
    Run *runs = collector->rows.runs.at;
    Samples *samples = descent->sink.wants_samples ? collector->rows.samples.at : NULL;
    const RunPart part = {runs, samples, collector->rows.runs.count, index, worker};
    for (size_t i = 0; i < part.count; i++)
        runs[i].value = symbol_of_label(runs[i].value);
    for (size_t i = 0; samples && i < part.count; i++)
        samples[i] = (Samples){text_position(samples[i].first, descent->n),
                               text_position(samples[i].last, descent->n)};
    if (descent->sink.put_part)
        descent->sink.put_part(descent->sink.state, part);
    else
        join_and_put(descent, part);
    progress_update(index, descent->batches.count);
}

void descend(Dictionary *dictionary, LevelBwt *bwt, uint64_t n, RunSink sink)
{
    const uint32_t height = dictionary->alphabet.height;
    Descent descent = {.entries = scatter_entries(dictionary, bwt, n), .n = n, .sink = sink};
    const size_t size = bucket_size(descent.entries.count);
    divide_buckets(&descent, size);
    const size_t count = descent.batches.count;
    descent.collectors = allocate_zeroed(thread_count(), sizeof(Collector));
    spill_make_room(collectors_size(&descent));
    if (height) {
        descent.bwt = (LevelBwt){allocate(count, sizeof(RunBlock)), count, sink.wants_samples,
                                 size / SAMPLED_A_BUCKET + 1, packed_shape(n)};
        parallel_for(count, pack_batch, &descent);
    } else {
        progress_phase("writing the runs");
        parallel_for(count, pass_on_batch, &descent);
    }
    for (size_t i = 0; i < thread_count(); i++)
        collector_free(&descent.collectors[i]);
    free(descent.collectors);
    ARRAY_FREE(descent.batches);
    entries_free(&descent.entries);
    *bwt = descent.bwt;
}
