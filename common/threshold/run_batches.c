#include "common/threshold/run_batches.h"

#include "common/base/hash.h"

enum { RUNS_A_PICK = RUNS_A_BATCH / 2 };

static void end_batch(RunBatches *store)
{
    ARRAY_LAST(store->batches).parcel = parcel_of_copy(store->bytes.at, store->bytes.count);
    store->bytes.count = 0;
}

static void flush_run(RunBatches *store)
{
    const SampledRun run = store->pending;
    append_sized(&store->bytes, run.run.value ^ FIRST_LETTER); /* letters are the most frequent */
    append_sized(&store->bytes, run.run.length);
    append_sized(&store->bytes, run.samples.first);
    if (run.run.length > 1)
        append_sized(&store->bytes, run.samples.last);
    if (hash_mix(++store->count) % RUNS_A_PICK == 0)
        ARRAY_PUSH(store->picks, run.samples.last);
    ARRAY_LAST(store->batches).count++;
}

static void put_run(void *state, Run run, Samples samples)
{
    RunBatches *store = state;
    SampledRun *pending = &store->pending;
    if (pending->run.length && pending->run.value == run.value) {
        pending->run.length += run.length;
        pending->samples.last = samples.last;
        return;
    }
    if (pending->run.length)
        flush_run(store);
    if (store->count % RUNS_A_BATCH == 0) {
        if (store->count)
            end_batch(store);
        ARRAY_PUSH(store->batches, (Batch){.above = pending->samples.last});
    }
    *pending = (SampledRun){run, samples};
}

RunSink run_batches_sink(RunBatches *store)
{
    return (RunSink){.put = put_run, .state = store, .wants_samples = true};
}

void run_batches_close(RunBatches *store)
{
    flush_run(store);
    end_batch(store);
    store->batches.at[0].above = store->pending.samples.last;
    ARRAY_FREE(store->bytes);
}

void batch_read(const Batch *batch, BatchReader *reader)
{
    ARRAY_RESIZE(reader->runs, batch->count);
    const uint8_t *next = parcel_view(&batch->parcel, 0, batch->parcel.size, &reader->buffer);
    for (SampledRun *run = reader->runs.at; run < reader->runs.at + batch->count; run++) {
        run->run.value = take_sized(&next) ^ FIRST_LETTER;
        run->run.length = take_sized(&next);
        run->samples.first = take_sized(&next);
        run->samples.last = run->run.length > 1 ? take_sized(&next) : run->samples.first;
    }
}

void batch_reader_free(BatchReader *reader)
{
    ARRAY_FREE(reader->runs);
    ARRAY_FREE(reader->buffer);
}

void run_batches_free(RunBatches *store)
{
    for (size_t i = 0; i < store->batches.count; i++)
        parcel_free(&store->batches.at[i].parcel);
    ARRAY_FREE(store->batches);
    ARRAY_FREE(store->picks);
}
