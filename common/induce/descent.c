#include "common/induce/descent.h"

#include "common/base/progress.h"
#include "common/base/threads.h"
#include "common/induce/collect.h"

enum { PICKS_A_BUCKET = 64, BYTES_AN_ENTRY = 80 };

typedef struct {
    Entries entries;
    ARRAY(Portion) portions;
    Collector *collectors; /* one a thread */
    LevelBwt bwt;
    uint64_t n;
    RunSink sink;
    Run last; /* the next portion may go on with it */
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

/* Each begins in the last symbols where the one before it has ended. */
static void add_portion(Descent *descent, size_t bucket, size_t from, size_t to)
{
    const LevelBwt *upper = &descent->entries.last_symbols;
    Portion portion = {bucket, from, to, count_shares(&descent->entries.deal, bucket, from, to),
                       0,      0};
    if (descent->portions.count) {
        const Portion *previous = &ARRAY_LAST(descent->portions);
        portion.block = previous->block;
        portion.skipped = previous->skipped + previous->count.marks;
    }
    while (portion.block < upper->count && portion.skipped >= upper->blocks[portion.block].rows)
        portion.skipped -= upper->blocks[portion.block++].rows;
    if (portion.count.items)
        ARRAY_PUSH(descent->portions, portion);
}

/* A pile of one group is in order as it is, and may be of any size. */
static void divide_buckets(Descent *descent, size_t size)
{
    const Entries *entries = &descent->entries;
    const Deal *deal = &entries->deal;
    for (size_t bucket = 0; bucket < deal->keys.firsts.count; bucket++) {
        const bool divides = groups_in_bucket(entries, bucket) == 1 &&
                             !is_long_group(&entries->long_groups, deal->keys.firsts.at[bucket]);
        size_t from = 0;
        for (size_t hand = 0, items = 0; divides && hand < deal->hand_count; hand++) {
            if (items >= size) {
                add_portion(descent, bucket, from, hand);
                from = hand;
                items = 0;
            }
            items += share_of(deal, hand, bucket)->count.items;
        }
        add_portion(descent, bucket, from, deal->hand_count);
    }
}

static uint64_t collectors_size(const Descent *descent)
{
    uint64_t largest = 0;
    uint64_t all = 0;
    for (size_t i = 0; i < descent->portions.count; i++) {
        largest = max_u64(largest, descent->portions.at[i].count.items);
        all += descent->portions.at[i].count.items;
    }
    return min_u64(thread_count() * largest, all) * BYTES_AN_ENTRY *
           (descent->sink.wants_samples ? 2 : 1);
}

static void pack_portion(void *state, size_t index, size_t worker)
{
    const Descent *descent = state;
    Collector *collector = &descent->collectors[worker];
    collect_portion(collector, &descent->entries, &descent->portions.at[index]);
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
    if (part.index + 1 == descent->portions.count)
        descent->sink.put(descent->sink.state, descent->last, descent->last_samples);
    end_turn();
}

/* In the tiles the terminator comes first, and in the text last. */
static uint64_t text_position(uint64_t position, uint64_t n)
{
    return (position ? position : n) - 1;
}

static void pass_on_portion(void *state, size_t index, size_t worker)
{
    Descent *descent = state;
    Collector *collector = &descent->collectors[worker];
    collect_portion(collector, &descent->entries, &descent->portions.at[index]);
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
    progress_update(index, descent->portions.count);
}

void descend(Dictionary *dictionary, LevelBwt *bwt, uint64_t n, RunSink sink)
{
    const uint32_t height = dictionary->alphabet.height;
    Descent descent = {.entries = deal_entries(dictionary, bwt, n), .n = n, .sink = sink};
    const size_t size = bucket_size(descent.entries.count);
    divide_buckets(&descent, size);
    const size_t count = descent.portions.count;
    descent.collectors = allocate_zeroed(thread_count(), sizeof(Collector));
    spill_make_room(collectors_size(&descent));
    if (height) {
        descent.bwt = (LevelBwt){allocate(count, sizeof(RunBlock)), count, sink.wants_samples,
                                 size / PICKS_A_BUCKET + 1, packed_shape(n)};
        parallel_for(count, pack_portion, &descent);
    } else {
        progress_phase("writing the runs");
        parallel_for(count, pass_on_portion, &descent);
    }
    for (size_t i = 0; i < thread_count(); i++)
        collector_free(&descent.collectors[i]);
    free(descent.collectors);
    ARRAY_FREE(descent.portions);
    entries_free(&descent.entries);
    *bwt = descent.bwt;
}
