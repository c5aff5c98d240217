#include "common/radix/radix_bwt.h"

#include <stdatomic.h>

#include "common/base/buckets.h"
#include "common/base/budget.h"
#include "common/base/message.h"
#include "common/base/progress.h"
#include "common/base/threads.h"
#include "common/induce/induce.h"
#include "common/radix/bucket_sort.h"
#include "common/radix/keys.h"

enum { LEAST_LETTERS = TUNED(1 << 18, 192), SQUARES_A_SYMBOL = 32 };
/* Generous estimates; with samples they include what the sink keeps. */
enum { BYTES_A_SYMBOL = 4, BYTES_A_THREAD = 8 << 20 };

enum { PASSES = 4, PARTS_A_THREAD = 8, BATCH_SIZE = 1024 };

/* A copy costs a comparison at its start. With samples, or in a periodic stretch, it costs one at
 * each of its positions. */
static bool has_cheap_copies(const HeldParse *parse, bool for_samples)
{
    uint128_t squares = 0;
    for (const HeldPhrase *phrase = parse->phrases.at;
         phrase < parse->phrases.at + parse->phrases.count; phrase++) {
        const uint64_t content = content_of(phrase);
        const uint64_t length = phrase[1].start - phrase->start;
        if (content_kind(content) == HELD_COPY &&
            (for_samples || content_value(content) <= 2 * length))
            squares += (uint128_t)length * length;
    }
    return squares <= (uint128_t)SQUARES_A_SYMBOL * parse->n;
}

bool suits_radix_sort(const HeldParse *parse, bool for_samples)
{
    const ByteArray letters = parse->letters;
    const uint64_t needed = parse->n * BYTES_A_SYMBOL * (for_samples ? 4U : 1U) +
                            parse->separators * sizeof(uint64_t) + thread_count() * BYTES_A_THREAD;
    if (letters.count < LEAST_LETTERS || letters.count < parse->n / 4 * 3 ||
        parse->n > UINT32_MAX || !budget_fits(needed, budget_limit()) ||
        (parse->separators && memchr(letters.at, 0, letters.count)))
        return false;
    const KeyCode code = key_code_for(letters.at, letters.count, parse->separators);
    return keys_spread(&code, letters.at, letters.count) && has_cheap_copies(parse, for_samples);
}

/* A pass lists the suffixes of some buckets, sorts them, and passes on their rows. */
typedef struct {
    const PlainText *text;
    KeyCode code;
    uint32_t position_bits;
    RunSink sink;
    size_t part_size;
    BucketPlaces ends;          /* of each part's suffixes in each bucket, among all */
    size_t starts[BUCKETS + 1]; /* of each bucket */
    Range buckets;              /* of this pass */
    uint64_t *suffixes;
    U64Array *scratches; /* one a thread */
    _Atomic int64_t allowance;
} Sorter;

static uint64_t key_at(const Sorter *sorter, size_t position)
{
    return key_of_bytes(&sorter->code, sorter->text->letters.at + position,
                        sorter->text->letters.count - position);
}

static void count_part(void *state, size_t task, size_t worker)
{
    (void)worker;
    const Sorter *sorter = state;
    const KeyCode code = sorter->code;
    const uint8_t *bytes = sorter->text->letters.at;
    const Range part = task_range(task, sorter->part_size, sorter->text->letters.count);
    size_t *counts = places_of_part(&sorter->ends, task);
    for (uint64_t position = part.to, key = key_at(sorter, part.to); position-- > part.from;) {
        key = key_before(&code, bytes[position], key);
        counts[bucket_of_key(key)]++;
    }
}

static void count_suffixes(Sorter *sorter)
{
    const size_t size = sorter->text->letters.count;
    sorter->part_size = size / (thread_count() * PARTS_A_THREAD) + 1;
    sorter->ends = bucket_places_create(task_count(size, sorter->part_size), BUCKETS);
    parallel_for(sorter->ends.parts, count_part, sorter);
    for (size_t bucket = 0, sum = 0; bucket < BUCKETS; sorter->starts[++bucket] = sum)
        for (size_t part = 0; part < sorter->ends.parts; part++)
            places_of_part(&sorter->ends, part)[bucket] = sum +=
                places_of_part(&sorter->ends, part)[bucket];
}

static inline uint64_t symbol_field(const PlainText *text, uint64_t position)
{
    const uint8_t byte = text->letters.at[position - (position != 0)];
    return ((position == 0) | ((byte == 0) & (text->separators.count != 0))) ? SPECIAL : byte;
}

/* From right to left, as the keys are made. Most suffixes belong to other passes, so a first loop
 * without a branch picks those of a batch. */
static void list_part(void *state, size_t task, size_t worker)
{
    (void)worker;
    const Sorter *sorter = state;
    const KeyCode code = sorter->code;
    const PlainText text = *sorter->text;
    const Range buckets = sorter->buckets;
    const uint32_t bits = sorter->position_bits;
    const size_t origin = sorter->starts[buckets.from];
    const Range part = task_range(task, sorter->part_size, text.letters.count);
    size_t *ends = places_of_part(&sorter->ends, task);
    uint64_t *const suffixes = sorter->suffixes;
    uint64_t keys[BATCH_SIZE];
    uint32_t positions[BATCH_SIZE];
    for (uint64_t position = part.to, key = key_at(sorter, part.to); position > part.from;) {
        size_t count = 0;
        for (const size_t stop = max_u64(minus_or_zero(position, BATCH_SIZE), part.from);
             position > stop;) {
            keys[count] = key = key_before(&code, text.letters.at[--position], key);
            positions[count] = (uint32_t)position;
            count += bucket_of_key(key) - buckets.from < buckets.to - buckets.from;
        }
        for (size_t i = 0; i < count; i++) {
            const uint64_t rest = keys[i] << BUCKET_BITS >> (bits + SYMBOL_BITS);
            const size_t place = --ends[bucket_of_key(keys[i])] - origin;
            suffixes[place] =
                (rest << SYMBOL_BITS | symbol_field(&text, positions[i])) << bits | positions[i];
            prefetch(suffixes + minus_or_zero(place, 8));
        }
    }
}

static void sort_task(void *state, size_t task, size_t worker)
{
    Sorter *sorter = state;
    const size_t *starts = sorter->starts + sorter->buckets.from;
    const int64_t allowance = sorter->allowance;
    BucketSorter own = {sorter->text, sorter->position_bits, sorter->sink.wants_samples, allowance,
                        sorter->scratches[worker]};
    sort_bucket(&own, sorter->suffixes + (starts[task] - *starts), starts[task + 1] - starts[task]);
    sorter->scratches[worker] = own.scratch;
    const int64_t spent = allowance - own.allowance;
    if (atomic_fetch_sub(&sorter->allowance, spent) < spent)
        stop_loop();
}

static size_t rows_of_pass(const Sorter *sorter)
{
    return sorter->starts[sorter->buckets.to] - sorter->starts[sorter->buckets.from];
}

static inline Symbol symbol_of(const PlainText *text, uint64_t field, uint64_t position)
{
    if (__builtin_expect(field != SPECIAL, true))
        return FIRST_LETTER + (Symbol)field;
    return position ? plain_next_separator(text, position - 1) : TERMINATOR;
}

/* Branch-free, since run boundaries are unpredictable. */
static size_t find_runs(const Sorter *sorter, Range rows, Run *runs, Samples *samples)
{
    const uint32_t bits = sorter->position_bits;
    const uint64_t *suffixes = sorter->suffixes;
    size_t count = 0;
    Run run = {UINT64_MAX, 0};
    for (size_t row = rows.from; row < rows.to; row++) {
        const uint64_t position = suffix_position(suffixes[row], bits);
        const Symbol symbol = symbol_of(sorter->text, symbol_before(suffixes[row], bits), position);
        const bool begins = symbol != run.value;
        count += begins;
        runs[count - 1] = run = (Run){symbol, 1 + (run.length & ((uint64_t)begins - 1))};
        if (samples)
            samples[count - 1] = (Samples){begins ? position : samples[count - 1].first, position};
    }
    return count;
}

static void pass_on_rows(void *state, size_t task, size_t worker)
{
    const Sorter *sorter = state;
    const RunSink sink = sorter->sink;
    Run *runs = allocate(TASK_SIZE, sizeof *runs);
    Samples *samples = sink.wants_samples ? allocate(TASK_SIZE, sizeof *samples) : NULL;
    const size_t count =
        find_runs(sorter, task_range(task, TASK_SIZE, rows_of_pass(sorter)), runs, samples);
    const RunPart part = {runs, samples, count, task, worker};
    if (sink.put_part) {
        sink.put_part(sink.state, part);
    } else {
        await_turn(task);
        for (size_t i = 0; i < count; i++)
            sink.put(sink.state, runs[i], samples_in_part(&part, i));
        end_turn();
    }
    free(runs);
    free(samples);
}

/* Returns how many rows it has passed on. */
static uint64_t run_passes(Sorter *sorter)
{
    const size_t size = sorter->text->letters.count;
    const size_t *starts = sorter->starts;
    U64Array suffixes = {0};
    while (starts[sorter->buckets.to] < size) {
        Range *buckets = &sorter->buckets;
        buckets->from = buckets->to;
        while (buckets->to < BUCKETS && rows_of_pass(sorter) <= size / PASSES)
            buckets->to++;
        if (rows_of_pass(sorter) >= suffixes.capacity) {
            ARRAY_FREE(suffixes);
            ARRAY_RESERVE(suffixes, rows_of_pass(sorter) + size / BUCKETS * 4);
        }
        sorter->suffixes = suffixes.at;
        progress_update(starts[buckets->from], size);
        parallel_for(sorter->ends.parts, list_part, sorter);
        parallel_for(buckets->to - buckets->from, sort_task, sorter);
        if (sorter->allowance < 0) {
            buckets->to = buckets->from;
            break;
        }
        parallel_for(task_count(rows_of_pass(sorter), TASK_SIZE), pass_on_rows, sorter);
    }
    ARRAY_FREE(suffixes);
    return starts[sorter->buckets.to];
}

/* A sink that leaves out the first rows. A run that they cut short joins the one before. */
typedef struct {
    RunSink sink;
    uint64_t rows;
} Skipper;

static void skip_rows(void *state, Run run, Samples samples)
{
    Skipper *skipper = state;
    const uint64_t skipped = min_u64(run.length, skipper->rows);
    skipper->rows -= skipped;
    if (skipped < run.length)
        skipper->sink.put(skipper->sink.state, (Run){run.value, run.length - skipped}, samples);
}

static void induce_rest(PlainText *text, Skipper skipper)
{
    report("the text has long repeats, so the other rows are induced");
    HeldParse parse = held_parse_of_plain_text(text);
    Induction induction = induction_begin(&parse, ORDER_BYTES, skipper.sink.wants_samples);
    induction_finish(&induction, (RunSink){skip_rows, &skipper, skipper.sink.wants_samples, NULL});
}

void radix_bwt(PlainText *text, uint64_t work_limit, RunSink sink)
{
    progress_phase("sorting suffixes");
    const size_t size = text->letters.count;
    sink.put(sink.state, (Run){symbol_of(text, symbol_field(text, size), size), 1},
             (Samples){size, size});
    Sorter sorter = {text,
                     key_code_for(text->letters.at, size, text->separators.count),
                     bit_width(size),
                     sink,
                     .scratches = allocate_zeroed(thread_count(), sizeof(U64Array)),
                     .allowance = (int64_t)(work_limit * size)};
    count_suffixes(&sorter);
    const uint64_t rows = run_passes(&sorter);
    for (size_t i = 0; i < thread_count(); i++)
        ARRAY_FREE(sorter.scratches[i]);
    free(sorter.scratches);
    free(sorter.ends.at);
    if (rows < size)
        induce_rest(text, (Skipper){sink, 1 + rows});
    else
        plain_text_free(text);
}
