#include "common/lcp/run_batches.h"

#include "common/base/hash.h"

enum { SAMPLING_GAP = RUNS_A_BATCH / 2 };

/* Makes letters, the most frequent symbols, small numbers, which pack into fewer bytes. */
static void flip_values(Rows *rows)
{
    for (size_t i = 0; i < rows->runs.count; i++)
        rows->runs.at[i].value ^= FIRST_LETTER;
}

static void end_batch(RunBatches *store)
{
    Rows *rows = &store->waiting;
    for (size_t i = 0; i < rows->runs.count; i++)
        if (hash_mix(++store->count) % SAMPLING_GAP == 0)
            ARRAY_PUSH(store->sampled, rows->samples.at[i].last);
    ARRAY_PUSH(store->above, ARRAY_LAST(rows->samples).last);
    flip_values(rows);
    store->bwt.blocks = reallocate(store->bwt.blocks, store->above.capacity, sizeof(RunBlock));
    run_block_pack(&store->bwt, store->bwt.count++, rows, &store->bytes);
    rows->runs.count = rows->samples.count = 0;
}

static void put_run(void *state, Run run, Samples samples)
{
    RunBatches *store = state;
    Rows *rows = &store->waiting;
    if (rows->runs.count == RUNS_A_BATCH && ARRAY_LAST(rows->runs).value != run.value)
        end_batch(store);
    runs_append(&rows->runs, run);
    samples_append(&rows->samples, rows->runs.count, samples);
}

RunSink run_batches_sink(RunBatches *store, uint64_t n)
{
    *store = (RunBatches){.bwt = {.has_samples = true, .sample = packed_shape(n)}};
    ARRAY_PUSH(store->above, 0);
    return (RunSink){.put = put_run, .state = store, .wants_samples = true};
}

void run_batches_close(RunBatches *store)
{
    end_batch(store);
    store->above.at[0] = ARRAY_LAST(store->above);
    rows_free(&store->waiting);
    ARRAY_FREE(store->bytes);
}

void batch_read(const RunBatches *store, size_t batch, Rows *rows, ByteArray *buffer)
{
    rows->runs.count = 0;
    run_block_unpack(&store->bwt, batch, rows, buffer);
    flip_values(rows);
}

void run_batches_free(RunBatches *store)
{
    level_bwt_free(&store->bwt);
    ARRAY_FREE(store->above);
    ARRAY_FREE(store->sampled);
}
