/* Each step reads the collector's `rows` and writes `spare`, and then the two are swapped. */
#include "common/induce/collect.h"

/* A run's value may be this flag plus an index into `long_entries`. */
#define IS_LONG_ENTRY (UINT64_C(1) << 63)

static void swap_rows(Collector *collector)
{
    const Rows rows = collector->rows;
    collector->rows = collector->spare;
    collector->spare = rows;
}

/* Appends it to `long_entries`, and returns the value that refers to it. */
static uint64_t read_long_entry(Collector *collector, const uint8_t **next, uint64_t count,
                                Samples samples, bool has_samples)
{
    const uint64_t value = take_sized(next);
    const uint64_t label = take_sized(next);
    const uint64_t run = take_sized(next);
    const uint64_t width = has_samples ? take_sized(next) : 0;
    const uint64_t length = run / 2 - (LONG_RUN - 1);
    const Samples ends = {samples.first + length * width, samples.last + length * width};
    ARRAY_PUSH(collector->long_entries,
               (LongEntry){{{value, count}, length, ends},
                           {FIRST_LABEL + label, width, run % 2, has_samples}});
    return IS_LONG_ENTRY + collector->long_entries.count - 1;
}

SPECIALISED void read_entries(Collector *collector, const Entries *entries, const Batch *batch,
                              bool has_samples)
{
    const uint32_t bits = entries->offset_bits[batch->bucket];
    rows_reserve(&collector->rows, batch->count.items, has_samples);
    ARRAY_RESERVE(collector->offsets, batch->count.items);
    Run *runs = collector->rows.runs.at;
    uint64_t *offsets = collector->offsets.at;
    size_t i = 0;
    for (size_t task = batch->from; task < batch->to; task++) {
        const uint8_t *next = view_slice(&entries->scatter, task, batch->bucket, &collector->bytes);
        const size_t end = i + slice_of(&entries->scatter, task, batch->bucket)->count.items;
        for (; i < end; i++) {
            const uint64_t number = take_sized(&next);
            Run run = {number >> bits, take_sized(&next)};
            Samples samples = {0, 0};
            if (has_samples) {
                samples = take_samples(&next, entries->last_symbols.sample, run.length);
                collector->rows.samples.at[i] = samples;
            }
            if (__builtin_expect(run.value == BEGINS_LONG_RUN, false)) {
                const uint8_t *rest = next; /* so that `next` can stay in a register */
                run.value = read_long_entry(collector, &rest, run.length, samples, has_samples);
                next = rest;
            }
            runs[i] = run;
            offsets[i] = number & ((UINT64_C(1) << bits) - 1);
        }
    }
    collector->rows.runs.count = i;
}

/* A counting sort by group. Every suffix has an entry, so groups hardly outnumber entries. */
SPECIALISED void sort_entries(Collector *collector, bool has_samples)
{
    const size_t count = collector->rows.runs.count;
    const uint64_t *offsets = collector->offsets.at;
    uint64_t least = UINT64_MAX;
    uint64_t most = 0;
    for (size_t i = 0; i < count; i++) {
        least = min_u64(least, offsets[i]);
        most = max_u64(most, offsets[i]);
    }
    if (least >= most)
        return;
    const size_t groups = most - least + 1;
    ARRAY_RESERVE(collector->cursors, groups);
    uint64_t *cursors = memset(collector->cursors.at, 0, groups * sizeof *cursors);
    for (size_t i = 0; i < count; i++)
        cursors[offsets[i] - least]++;
    for (size_t group = 0, sum = 0; group < groups; group++) {
        const size_t size = cursors[group];
        cursors[group] = sum;
        sum += size;
    }
    rows_reserve(&collector->spare, count, has_samples);
    const Rows from = collector->rows;
    const Rows to = collector->spare;
    for (size_t i = 0; i < count; i++) {
        const size_t place = cursors[offsets[i] - least]++;
        to.runs.at[place] = from.runs.at[i];
        if (has_samples)
            to.samples.at[place] = from.samples.at[i];
    }
    collector->spare.runs.count = count;
    swap_rows(collector);
}

static void expand_long_entries(Collector *collector, bool has_samples)
{
    const Rows *from = &collector->rows;
    Rows *to = &collector->spare;
    RunKind kind = {0};
    to->runs.count = 0;
    for (size_t i = 0; i < from->runs.count; i++) {
        const Run run = from->runs.at[i];
        const LongEntry *entry = run.value >= IS_LONG_ENTRY
                                     ? &collector->long_entries.at[run.value - IS_LONG_ENTRY]
                                     : NULL;
        if (collector->items.count &&
            (!entry || entry->kind.value != kind.value || entry->kind.rises != kind.rises))
            expand_long_runs(&collector->items, kind, to);
        if (entry) {
            kind = entry->kind;
            ARRAY_PUSH(collector->items, entry->item);
            continue;
        }
        rows_reserve(to, to->runs.count + 1, has_samples);
        if (has_samples)
            to->samples.at[to->runs.count] = from->samples.at[i];
        to->runs.at[to->runs.count++] = run;
    }
    if (collector->items.count)
        expand_long_runs(&collector->items, kind, to);
    collector->long_entries.count = 0;
    swap_rows(collector);
}

/* Unpacks the last symbols that the batch needs, and returns the index of the first. */
static size_t read_last_symbols(Collector *collector, const LevelBwt *bwt, const Batch *batch)
{
    RunArray *runs = &collector->last_symbols.runs;
    runs->count = 0;
    uint64_t skipped = batch->count.whole ? batch->skipped : 0;
    for (uint64_t rows = 0, block = batch->block; rows < skipped + batch->count.whole; block++) {
        run_block_unpack(bwt, block, &collector->last_symbols, &collector->bytes);
        rows += bwt->blocks[block].rows;
    }
    ARRAY_PUSH(*runs, (Run){0, UINT64_MAX}); /* a sentinel, read but never consumed */
    rows_reserve(&collector->last_symbols, runs->count, bwt->has_samples);
    size_t first = 0;
    for (; runs->at[first].length <= skipped; first++)
        skipped -= runs->at[first].length;
    runs->at[first].length -= skipped;
    return first;
}

/* Gives the rows that begin LMS substrings their BWT symbols, from the upper run `next` on. This
 * merges two lists, without branches since they would be hard to predict. */
SPECIALISED void fill_in_symbols(Collector *collector, size_t next, bool has_samples)
{
    const Rows from = collector->rows;
    const Rows upper = collector->last_symbols;
    rows_reserve(&collector->spare, from.runs.count + upper.runs.count, has_samples);
    const Rows to = collector->spare;
    size_t count = 0;
    uint64_t own_taken = 0;
    uint64_t upper_taken = 0;
    for (size_t i = 0; i < from.runs.count; count++) {
        const Run own = from.runs.at[i];
        const Run above = upper.runs.at[next];
        const uint64_t if_lms = -(uint64_t)(own.value == BEGINS_LMS);
        const uint64_t own_rest = own.length - own_taken;
        const uint64_t upper_rest = (above.length - upper_taken) | ~if_lms;
        const uint64_t taken = min_u64(own_rest, upper_rest);
        to.runs.at[count] =
            (Run){(above.value & if_lms) | ((own.value - FIRST_LABEL) & ~if_lms), taken};
        if (has_samples)
            to.samples.at[count] =
                (Samples){(own_taken ? upper.samples.at[next] : from.samples.at[i]).first,
                          (taken < own_rest ? upper.samples.at[next] : from.samples.at[i]).last};
        i += taken == own_rest;
        next += taken == upper_rest;
        own_taken = (own_taken + taken) & -(uint64_t)(taken < own_rest);
        upper_taken = (upper_taken + (taken & if_lms)) & -(uint64_t)(taken < upper_rest);
    }
    collector->spare.runs.count = count;
    swap_rows(collector);
}

SPECIALISED void collect(Collector *collector, const Entries *entries, const Batch *batch,
                         bool has_samples)
{
    read_entries(collector, entries, batch, has_samples);
    if (entries->offset_bits[batch->bucket])
        sort_entries(collector, has_samples);
    if (collector->long_entries.count)
        expand_long_entries(collector, has_samples);
    fill_in_symbols(collector, read_last_symbols(collector, &entries->last_symbols, batch),
                    has_samples);
    rows_join(&collector->rows, has_samples);
}

void collect_batch(Collector *collector, const Entries *entries, const Batch *batch)
{
    if (entries->last_symbols.has_samples)
        collect(collector, entries, batch, true);
    else
        collect(collector, entries, batch, false);
}

void collector_free(Collector *collector)
{
    rows_free(&collector->rows);
    rows_free(&collector->spare);
    rows_free(&collector->last_symbols);
    ARRAY_FREE(collector->offsets);
    ARRAY_FREE(collector->cursors);
    ARRAY_FREE(collector->long_entries);
    ARRAY_FREE(collector->items);
    ARRAY_FREE(collector->bytes);
}
