#include "common/round/base.h"

#include "common/base/buckets.h"
#include "common/base/packed.h"
#include "common/base/progress.h"
#include "common/base/sort.h"
#include "common/base/tally_tree.h"
#include "common/base/threads.h"
#include "common/base/work.h"
#include "common/grammar/access.h"
#include "common/grammar/seams.h"

enum { PREFETCH_DISTANCE = 16 };
enum { BUCKET_BITS = 12, BUCKETS = 1 << BUCKET_BITS, MAX_PARTS = 64, SEAMS_A_PART = TASK_SIZE / 8 };

/* A string Y of ell symbols, with the symbol before it. */
typedef struct {
    uint64_t key; /* of its first symbols */
    uint64_t count, first;
    uint32_t start; /* of Y, in the written stretches */
    Symbol before;
} Window;

/* Threads scatter the windows of a part of the seams into buckets, by their first symbols, and then
 * sort a bucket each. */
typedef struct {
    const Grammar *grammar;
    WindowShape shape;
    SeamArray seams;
    size_t part_size;
    uint64_t ell;
    uint16_t codes[256]; /* 1, 2, ... for the letters in use */
    uint32_t code_bits, key_length;
    Symbol *symbols; /* the stretches of all seams, written out */
    size_t symbol_starts[MAX_PARTS + 1];
    Window *windows;
    BucketPlaces places;
    ARRAY(Range) buckets; /* those that are not empty */
    RunArray runs;
} Base;

/* The workspace for one bucket. */
typedef struct {
    const Base *base;
    const Window *windows;
    KeyedArray scratch;
    RunArray runs;
} BucketSorter;

static void choose_codes(Base *base)
{
    base->code_bits = bit_width(grammar_number_letters(base->grammar, base->codes) | 1);
    base->key_length = 64 / base->code_bits;
}

/* The codes of `length` symbols. A separator or terminator occurs once, so it ends the comparison:
 * it and all that follows are 0. */
static uint64_t key_of(const Base *base, const Symbol *symbols, uint64_t length)
{
    uint64_t key = 0;
    for (uint64_t i = 0; i < length && is_letter(symbols[i]); i++)
        key |= (uint64_t)base->codes[symbols[i] - FIRST_LETTER]
               << (length - 1 - i) * base->code_bits;
    return key;
}

static void measure_part(void *state, size_t part, size_t worker)
{
    (void)worker;
    Base *base = state;
    const Range seams = task_range(part, base->part_size, base->seams.count);
    size_t size = 0;
    for (size_t i = seams.from; i < seams.to; i++) {
        const Stretch stretch = seam_stretch(base->grammar, base->shape, &base->seams, i);
        size += stretch.to - stretch.from;
    }
    base->symbol_starts[part + 1] = size;
}

/* The first pass, in which `base->windows` is NULL, only counts them. */
static void scatter_windows(Base *base, size_t *places, const Seam *seam, Stretch stretch,
                            size_t origin)
{
    const uint64_t length =
        min_u64(base->ell, base->windows ? base->key_length : BUCKET_BITS / base->code_bits);
    const uint64_t below_bucket =
        minus_or_zero(length, BUCKET_BITS / base->code_bits) * base->code_bits;
    const uint64_t mask = UINT64_MAX >> (64 - length * base->code_bits);
    uint64_t key = 0; /* a rolling key, valid while it covers only letters */
    count_work(stretch.to - stretch.from);
    for (uint64_t start = stretch.from, end = start + 1, clean_from = 0; start < stretch.middle;
         start++) {
        const uint64_t count = stretch_windows(&stretch, (int64_t)start, start + base->ell + 1);
        if (!count || seam->first + start == base->grammar->text.n)
            continue;
        for (; end < min_u64(start + 1 + length, stretch.to); end++) {
            const Symbol symbol = base->symbols[origin + (end - stretch.from)];
            key = key << base->code_bits | base->codes[(uint8_t)symbol];
            clean_from = is_letter(symbol) ? clean_from : end;
        }
        const uint32_t before = (uint32_t)(origin + (start - stretch.from));
        const uint64_t own =
            start >= clean_from ? key & mask : key_of(base, base->symbols + before + 1, length);
        const size_t place = places[own >> below_bucket]++;
        if (base->windows)
            base->windows[place] = (Window){own, count * seam->count, seam->first + start,
                                            before + 1, base->symbols[before]};
    }
}

static void scatter_part(void *state, size_t part, size_t worker)
{
    (void)worker;
    Base *base = state;
    const Range seams = task_range(part, base->part_size, base->seams.count);
    for (size_t i = seams.from, origin = base->symbol_starts[part]; i < seams.to; i++) {
        const Stretch stretch = seam_stretch(base->grammar, base->shape, &base->seams, i);
        if (!base->windows)
            grammar_extract(base->grammar, (Place){stretch.rule, stretch.from},
                            stretch.to - stretch.from, base->symbols + origin);
        scatter_windows(base, places_of_part(&base->places, part), &base->seams.at[i], stretch,
                        origin);
        origin += stretch.to - stretch.from;
    }
}

static void collect_windows(Base *base)
{
    base->part_size = max_u64(SEAMS_A_PART, task_count(base->seams.count, MAX_PARTS));
    const size_t parts = task_count(base->seams.count, base->part_size);
    parallel_for(parts, measure_part, base);
    for (size_t part = 0; part < parts; part++)
        base->symbol_starts[part + 1] += base->symbol_starts[part];
    base->symbols = allocate(next_id(base->symbol_starts[parts]), sizeof *base->symbols);
    base->places = bucket_places_create(parts, BUCKETS);
    parallel_for(parts, scatter_part, base);
    base->windows = allocate(lay_out_buckets(&base->places), sizeof *base->windows);
    parallel_for(parts, scatter_part, base);
    for (uint32_t bucket = 0; bucket < BUCKETS; bucket++) {
        const Range windows = bucket_range(&base->places, bucket);
        if (windows.from < windows.to)
            ARRAY_PUSH(base->buckets, windows);
    }
    free(base->places.at);
}

/* Appends the run of the windows that have one Y. */
static void add_run(BucketSorter *sorter, const Keyed *items, size_t count)
{
    const Symbol before = sorter->windows[items[0].id].before;
    Tally rows = EMPTY_TALLY;
    bool uniform = true;
    for (size_t i = 0; i < count; i++) {
        const Window *window = &sorter->windows[items[i].id];
        rows = tally_sum(rows, (Tally){window->count, window->first});
        uniform &= window->before == before;
    }
    runs_append(&sorter->runs, (Run){uniform ? before : OPEN_RUN + rows.first, rows.count});
}

static const Symbol *symbols_of(const BucketSorter *sorter, const Keyed *item, uint64_t depth)
{
    return sorter->base->symbols + sorter->windows[item->id].start + depth;
}

/* For windows that agree up to a separator or terminator, which lies at `depth` or after it. */
static void add_separated_runs(BucketSorter *sorter, Keyed *items, size_t count, uint64_t depth)
{
    while (is_letter(*symbols_of(sorter, items, depth)))
        depth++;
    for (size_t i = 0; i < count; i++)
        items[i].key = *symbols_of(sorter, &items[i], depth);
    count_searches(count, count);
    sort_keyed(items, count, &sorter->scratch);
    for (size_t i = 0; i < count; i++)
        add_run(sorter, &items[i], 1);
}

static bool share_their_symbol(const BucketSorter *sorter, const Keyed *items, size_t count)
{
    for (size_t i = 1; i < count; i++)
        if (sorter->windows[items[i].id].before != sorter->windows[items[0].id].before)
            return false;
    return true;
}

/* Appends the runs of windows that agree for `depth` symbols, and whose keys hold the next ones. */
static void add_runs(BucketSorter *sorter, Keyed *items, size_t count, uint64_t depth)
{
    count_searches(count, count);
    sort_keyed(items, count, &sorter->scratch);
    const uint64_t next_depth = min_u64(depth + sorter->base->key_length, sorter->base->ell);
    const uint64_t next_length = min_u64(sorter->base->ell - next_depth, sorter->base->key_length);
    for (size_t from = 0, to = 0; from < count; from = to) {
        for (; to < count && items[to].key == items[from].key; to++)
            if (to + PREFETCH_DISTANCE < count)
                prefetch(&sorter->windows[items[to + PREFETCH_DISTANCE].id]);
        const bool separated = items[from].key % (UINT64_C(1) << sorter->base->code_bits) == 0;
        if (share_their_symbol(sorter, items + from, to - from) || (!separated && !next_length)) {
            add_run(sorter, items + from, to - from);
        } else if (separated) {
            add_separated_runs(sorter, items + from, to - from, depth);
        } else {
            count_work((to - from) * next_length);
            for (size_t i = from; i < to; i++)
                items[i].key =
                    key_of(sorter->base, symbols_of(sorter, &items[i], next_depth), next_length);
            add_runs(sorter, items + from, to - from, next_depth);
        }
    }
}

static void sort_bucket(void *state, size_t bucket, size_t worker)
{
    (void)worker;
    Base *base = state;
    const Range windows = base->buckets.at[bucket];
    BucketSorter sorter = {base, .windows = base->windows + windows.from};
    const uint32_t count = (uint32_t)(windows.to - windows.from);
    Keyed *items = allocate(count, sizeof *items);
    for (uint32_t i = 0; i < count; i++)
        items[i] = (Keyed){sorter.windows[i].key, i};
    add_runs(&sorter, items, count, 0);
    free(items);
    ARRAY_FREE(sorter.scratch);
    await_turn(bucket);
    for (size_t i = 0; i < sorter.runs.count; i++)
        runs_append(&base->runs, sorter.runs.at[i]);
    end_turn();
    ARRAY_FREE(sorter.runs);
}

RunArray base_round(Grammar *grammar, uint64_t ell)
{
    progress_phase("collecting windows");
    Base base = {grammar, {grammar_pad(grammar), ell + 1, ell + 1}, .ell = ell};
    choose_codes(&base);
    base.seams = seams_counted(grammar, base.shape);
    collect_windows(&base);
    ARRAY_FREE(base.seams);

    progress_phase("sorting windows");
    parallel_for(base.buckets.count, sort_bucket, &base);
    ARRAY_FREE(base.buckets);
    free(base.symbols);
    free(base.windows);
    return base.runs;
}
