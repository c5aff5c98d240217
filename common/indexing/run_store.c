#include "common/indexing/run_store.h"

#include "common/base/budget.h"
#include "common/base/threads.h"

enum { MOST_RUN_SIZE = 9 };

RunStore *run_store_create(const TextIdentity *text, bool has_samples)
{
    RunStore *store = allocate(1, sizeof *store);
    *store = (RunStore){.text = *text,
                        .has_samples = has_samples,
                        .threads = allocate_zeroed(thread_count(), sizeof(ThreadRuns))};
    if (has_samples)
        store->samples = spill_sort_create(text->n - 1, 2 * text->n - 1, text->n - 1);
    return store;
}

static RunBlock *begin_block(RunStore *store, size_t count)
{
    RunBlock *block = allocate(1, sizeof *block);
    *block = (RunBlock){.first_run = store->count, .count = count};
    ARRAY_PUSH(store->blocks, block); /* NOLINT(*sizeof-expression): of a pointer */
    store->count += count;
    return block;
}

/* `samples` has one extra item, of which only `first` is read. Threads may fill different
 * blocks. */
static void fill_block(const RunStore *store, RunBlock *block, const Run *runs,
                       const Samples *samples, size_t worker)
{
    ThreadRuns *own = &store->threads[worker];
    ARRAY_RESERVE(own->bytes, block->count * MOST_RUN_SIZE + PACKED_SLACK);
    uint8_t *next = own->bytes.at;
    for (size_t i = 0, count = block->count; i < count; i++) {
        const Run run = runs[i];
        if (is_letter((Symbol)run.value)) {
            next = put_sized(next, run.length);
            *next++ = (uint8_t)run.value;
            own->has_rank[(uint8_t)run.value] = true;
        } else {
            next = put_sized(put_sized(next, 0), run.value);
            ARRAY_PUSH(own->specials, (Symbol)run.value);
            if (store->has_samples)
                ARRAY_PUSH(own->special_samples, samples[i].first);
        }
    }
    block->bytes = spill_buffer_of_copy(own->bytes.at, (size_t)(next - own->bytes.at));
    const SpillSort sort = store->samples; /* a local copy avoids aliasing */
    for (size_t i = 0, count = store->has_samples ? block->count : 0; i < count; i++)
        spill_sort_add(&sort, worker, samples[i].last,
                       2 * (block->first_run + i) + !is_letter((Symbol)runs[i].value),
                       samples[i + 1].first);
}

/* `next_sample` is the position of the row after the pending runs. */
static void flush_pending(RunStore *store, uint64_t next_sample, size_t worker)
{
    if (!store->count)
        store->first_sample = store->pending_samples.at[0].first;
    ARRAY_PUSH(store->pending_samples, (Samples){next_sample, 0});
    fill_block(store, begin_block(store, store->pending.count), store->pending.at,
               store->pending_samples.at, worker);
    store->pending.count = store->pending_samples.count = 0;
}

static inline void add_pending(RunStore *store, Run run, Samples samples)
{
    runs_append(&store->pending, run);
    samples_append(&store->pending_samples, store->pending.count, samples);
}

static void put_run(void *state, Run run, Samples samples)
{
    RunStore *store = state;
    if (store->pending.count >= TASK_SIZE && ARRAY_LAST(store->pending).value != run.value) {
        spill_make_room(0);
        flush_pending(store, samples.first, 0);
    }
    add_pending(store, run, samples);
}

/* The first and last run may merge with those of adjacent parts. The rest form a block. */
static void put_part(void *state, RunPart part)
{
    RunStore *store = state;
    RunBlock *block = NULL;
    await_turn(part.index);
    add_pending(store, part.runs[0], samples_in_part(&part, 0));
    if (part.count > 2) {
        flush_pending(store, samples_in_part(&part, 1).first, part.worker);
        block = begin_block(store, part.count - 2);
    }
    if (part.count > 1)
        add_pending(store, part.runs[part.count - 1], samples_in_part(&part, part.count - 1));
    end_turn();
    if (block)
        fill_block(store, block, part.runs + 1, part.samples ? part.samples + 1 : NULL,
                   part.worker);
}

RunSink run_store_sink(RunStore *store)
{
    return (RunSink){put_run, store, store->has_samples, put_part};
}

static bool order_specials(RunStore *store)
{
    const uint64_t wanted = store->text.separators + 1;
    uint64_t count = 0;
    for (size_t i = 0; i < thread_count(); i++)
        count += store->threads[i].specials.count;
    if (count != wanted)
        return false;
    budget_require(count * (sizeof(bool) + (store->has_samples ? sizeof(uint64_t) : 0)));
    bool *is_seen = allocate_zeroed(count, sizeof *is_seen);
    if (store->has_samples)
        store->record_starts = allocate(count, sizeof *store->record_starts);
    for (const ThreadRuns *own = store->threads; own < store->threads + thread_count(); own++) {
        for (size_t i = 0; i < own->specials.count; i++) {
            const Symbol symbol = own->specials.at[i];
            count -= !is_seen[symbol];
            is_seen[symbol] = true;
            if (store->has_samples)
                store->record_starts[symbol] = own->special_samples.at[i];
        }
    }
    free(is_seen);
    return !count;
}

bool run_store_finish(RunStore *store)
{
    flush_pending(store, store->count ? store->first_sample : store->pending_samples.at[0].first,
                  0);
    ARRAY_FREE(store->pending);
    ARRAY_FREE(store->pending_samples);
    const bool has_all_specials = order_specials(store);
    for (ThreadRuns *own = store->threads; own < store->threads + thread_count(); own++) {
        for (size_t rank = 0; rank < COUNT_OF(own->has_rank); rank++)
            store->has_rank[rank] |= own->has_rank[rank];
        ARRAY_FREE(own->bytes);
        ARRAY_FREE(own->specials);
        ARRAY_FREE(own->special_samples);
    }
    free(store->threads);
    return has_all_specials;
}

void run_store_free(RunStore *store)
{
    for (size_t i = 0; i < store->blocks.count; i++) {
        spill_buffer_free(&store->blocks.at[i]->bytes);
        free(store->blocks.at[i]);
    }
    ARRAY_FREE(store->blocks);
    spill_sort_free(&store->samples);
    free(store->record_starts);
    free(store);
}
