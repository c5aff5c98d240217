#include "common/induce/level_bwt.h"

#include "common/base/hash.h"

void rows_free(Rows *rows)
{
    ARRAY_FREE(rows->runs);
    ARRAY_FREE(rows->samples);
}

SPECIALISED size_t join_runs(Run *runs, Samples *samples, size_t count, bool has_samples)
{
    size_t last = 0;
    Run joined = runs[0];
    for (size_t i = 1; i < count; i++) {
        const Run run = runs[i];
        const bool differs = run.value != joined.value;
        last += differs;
        joined = (Run){run.value, run.length + (joined.length & ((uint64_t)differs - 1))};
        runs[last] = joined;
        if (has_samples)
            samples[last] = (Samples){samples[differs ? i : last].first, samples[i].last};
    }
    return last + 1;
}

void rows_join(Rows *rows, bool has_samples)
{
    RunArray *runs = &rows->runs;
    if (runs->count)
        runs->count = has_samples ? join_runs(runs->at, rows->samples.at, runs->count, true)
                                  : join_runs(runs->at, NULL, runs->count, false);
}

void run_block_pack(const LevelBwt *bwt, size_t index, const Rows *rows, ByteArray *buffer)
{
    const Run *runs = rows->runs.at;
    const Samples *samples = bwt->has_samples ? rows->samples.at : NULL;
    RunBlock block = {.runs = rows->runs.count};
    buffer->count = 0;
    uint8_t *next = room_for_sized(buffer, block.runs * (samples ? 4 : 2));
    for (size_t i = 0; i < block.runs; i++) {
        block.rows += runs[i].length;
        next = put_sized(put_sized(next, runs[i].value), runs[i].length);
        if (samples)
            next = put_samples(next, bwt->sample, runs[i].length, samples[i]);
    }
    block.spill = spill_buffer_of_copy(buffer->at, (size_t)(next - buffer->at));
    for (size_t i = 0; bwt->sampling_gap && i < block.runs; i += bwt->sampling_gap) {
        const size_t chosen = i + hash_pair(index, i) % bwt->sampling_gap;
        if (chosen < block.runs)
            ARRAY_PUSH(block.sampled, runs[chosen].value);
    }
    bwt->blocks[index] = block;
}

void run_block_unpack(const LevelBwt *bwt, size_t index, Rows *rows, ByteArray *buffer)
{
    const RunBlock *block = &bwt->blocks[index];
    const size_t first = rows->runs.count;
    const size_t end = rows->runs.count += block->runs;
    rows_reserve(rows, end, bwt->has_samples);
    Run *runs = rows->runs.at;
    Samples *samples = bwt->has_samples ? rows->samples.at : NULL;
    const uint8_t *next = spill_buffer_view(&block->spill, 0, block->spill.size, buffer);
    for (size_t i = first; i < end; i++) {
        runs[i].value = take_sized(&next);
        runs[i].length = take_sized(&next);
        if (samples)
            samples[i] = take_samples(&next, bwt->sample, runs[i].length);
    }
}

void level_bwt_free(LevelBwt *bwt)
{
    for (size_t i = 0; i < bwt->count; i++) {
        spill_buffer_free(&bwt->blocks[i].spill);
        ARRAY_FREE(bwt->blocks[i].sampled);
    }
    free(bwt->blocks);
}
