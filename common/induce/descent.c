#include "common/induce/descent.h"

#include "common/base/numbers.h"

/* The rows have this many gaps at each end, where a scan may look ahead. */
enum { LOOKAHEAD = 16, MARGIN = 2 * LOOKAHEAD + 1 };

#define IS_SEED (UINT64_C(1) << 63) /* in a count: these rows belong to the upper level */

/* A bucket with tokens of two or more symbols, and where it begins to fill. */
typedef struct {
    uint32_t bucket, origin;
} Uneven;

typedef struct {
    const Dictionary *dictionary;
    Alphabet alphabet; /* a copy, which stores to the rows cannot change */
    const Token *tokens;
    Rows *rows;
    Samples *samples; /* beside them, or NULL */
    uint64_t n;
    uint32_t *cursors;
    size_t size;
    ARRAY(Uneven) uneven;
    Spreader *spreader;
} Sorter;

/* The bucket of the token at `index`, which the symbol `next` follows. */
static inline uint32_t bucket_at(const Sorter *sorter, uint32_t index, uint32_t next)
{
    if (sorter->tokens[index] == WORD_MARK)
        return WORD_START;
    const uint32_t symbol = token_symbol(&sorter->alphabet, sorter->tokens[index]);
    return bucket_of(symbol, symbol > next ? FALLING : RISING);
}

/* Adds the room that a word's runs need to the cursors. An uneven bucket is flagged in the cursor
 * that its symbol has to spare. Returns that room. */
static inline uint64_t count_word(Sorter *sorter, uint32_t overlap, uint32_t runs)
{
    uint32_t symbol = token_symbol(&sorter->alphabet, sorter->tokens[overlap]);
    uint64_t places = 1;
    sorter->cursors[bucket_of(symbol, SEEDS)] += runs;
    for (uint32_t index = overlap - 1; sorter->tokens[index] != WORD_MARK; index--) {
        const uint32_t bucket = bucket_at(sorter, index, symbol);
        const bool is_long = token_length(&sorter->alphabet, sorter->tokens[index]) > 1;
        symbol = bucket / BUCKET_KINDS;
        sorter->cursors[bucket] += is_long ? 3 * runs : runs;
        sorter->cursors[bucket_of(symbol, NO_BUCKET)] |= (uint32_t)is_long << bucket % BUCKET_KINDS;
        places += is_long ? 3 : 1;
    }
    return places * runs;
}

static void count_rows(Sorter *sorter, const RunArray *upper)
{
    const U32Array *overlaps = &sorter->dictionary->overlaps;
    uint32_t *runs_of = allocate_zeroed(overlaps->count, sizeof *runs_of);
    for (size_t i = 0; i < upper->count; i++)
        runs_of[upper->at[i].value]++;
    sorter->size = 2 * MARGIN;
    for (size_t word = 0; word < overlaps->count; word++) {
        if (word + LOOKAHEAD < overlaps->count)
            prefetch(sorter->tokens + overlaps->at[word + LOOKAHEAD] - 1);
        sorter->size += count_word(sorter, overlaps->at[word], runs_of[word]);
    }
    next_id(sorter->size);
    free(runs_of);
}

/* Turns sizes into cursors. A rising bucket fills from its last place downward. */
static void lay_out_buckets(Sorter *sorter)
{
    uint32_t place = MARGIN;
    for (uint32_t symbol = 0; symbol < sorter->alphabet.size; symbol++) {
        for (BucketKind kind = FALLING; kind <= RISING; kind++) {
            uint32_t *cursor = &sorter->cursors[bucket_of(symbol, kind)];
            const uint32_t size = *cursor;
            *cursor = kind == RISING ? place + size - 1 : place;
            place += size;
            if (sorter->cursors[bucket_of(symbol, NO_BUCKET)] >> kind & 1)
                ARRAY_PUSH(sorter->uneven, (Uneven){bucket_of(symbol, kind), *cursor});
        }
    }
}

/* Also replaces each word in the upper runs by its last symbol. */
static void place_seeds(Sorter *sorter, LevelBwt *bwt)
{
    const RunArray *upper = &bwt->runs;
    const uint32_t *overlaps = sorter->dictionary->overlaps.at;
    for (size_t i = 0; i < upper->count; i++) {
        if (i + 2 * LOOKAHEAD < upper->count) {
            prefetch(&overlaps[upper->at[i + 2 * LOOKAHEAD].value]);
            prefetch(&sorter->tokens[overlaps[upper->at[i + LOOKAHEAD].value]]);
        }
        Run *run = &upper->at[i];
        const uint32_t overlap = overlaps[run->value];
        const uint32_t symbol = token_symbol(&sorter->alphabet, sorter->tokens[overlap]);
        const uint32_t bucket = bucket_at(sorter, overlap - 1, symbol);
        const uint32_t place = sorter->cursors[bucket_of(symbol, SEEDS)]++;
        sorter->rows[place] = (Rows){run->length | IS_SEED, overlap - 1, bucket};
        if (sorter->samples)
            sorter->samples[place] = bwt->samples.at[i];
        run->value = bucket / BUCKET_KINDS;
    }
}

static inline uint32_t *cursor_of(const Sorter *sorter, const Rows *rows, BucketKind kind)
{
    return &sorter->cursors[rows->bucket % BUCKET_KINDS == kind ? rows->bucket : FALLING];
}

/* The samples one token to the left of the rows, around the circle. */
static inline Samples samples_before(const Sorter *sorter, const Rows *rows)
{
    const uint64_t width = token_width(sorter->dictionary, sorter->tokens[rows->before]);
    const Samples samples = moved_samples(sorter->samples[rows - sorter->rows], -width);
    return samples.first < sorter->n ? samples : moved_samples(samples, sorter->n);
}

/* Places the rows that those in [from, to) lead to, if they are of this kind. */
SPECIALISED void scan(const Sorter *sorter, const Rows *from, const Rows *to, BucketKind kind)
{
    const ptrdiff_t step = kind == FALLING ? 1 : -1;
    for (const Rows *rows = from; rows != to; rows += step) {
        prefetch(cursor_of(sorter, rows + 2 * LOOKAHEAD * step, kind));
        prefetch(&sorter->tokens[rows[LOOKAHEAD * step].before]);
        prefetch(&sorter->rows[*cursor_of(sorter, rows + LOOKAHEAD * step, kind)]);
        if (rows->bucket % BUCKET_KINDS != kind)
            continue;
        uint32_t *cursor = &sorter->cursors[rows->bucket];
        Rows *next = &sorter->rows[*cursor];
        const uint32_t before = rows->before - 1;
        const uint64_t count = rows->count & ~IS_SEED;
        if (next[-step].before == before) {
            next[-step].count += count;
            if (sorter->samples)
                join_samples(&sorter->samples[*cursor - step], samples_before(sorter, rows), step);
        } else {
            *next = (Rows){count, before, bucket_at(sorter, before, rows->bucket / BUCKET_KINDS)};
            if (sorter->samples)
                sorter->samples[*cursor] = samples_before(sorter, rows);
            *cursor += (uint32_t)step;
        }
    }
}

/* A token differs from the next, so a bucket is complete when the scan reaches it. */
SPECIALISED void induce(const Sorter *sorter, BucketKind kind)
{
    const ptrdiff_t step = kind == FALLING ? 1 : -1;
    const Rows *lowest = sorter->rows + MARGIN - 1;
    const Rows *highest = sorter->rows + sorter->size - MARGIN;
    const Rows *done = kind == FALLING ? lowest : highest;
    for (size_t i = 0; i < sorter->uneven.count; i++) {
        const Uneven uneven = sorter->uneven.at[kind == FALLING ? i : sorter->uneven.count - 1 - i];
        if (uneven.bucket % BUCKET_KINDS != kind)
            continue;
        Rows *first = sorter->rows + uneven.origin;
        scan(sorter, done, first, kind);
        done = first;
        const ptrdiff_t count = (sorter->rows + sorter->cursors[uneven.bucket] - first) * step;
        spread_runs(sorter->spreader, sorter->dictionary,
                    (UnevenBucket){uneven.bucket / BUCKET_KINDS, first,
                                   sorter->samples ? sorter->samples + uneven.origin : NULL, step,
                                   (size_t)count});
    }
    scan(sorter, done, kind == FALLING ? highest : lowest, kind);
}

/* The rows that begin words are the upper level's, in the same order. This takes those at `place`
 * from the upper run `next` on, and returns the run to go on with. */
static inline size_t take_upper_rows(const Sorter *sorter, size_t place, LevelBwt *upper,
                                     size_t next, LevelBwt *lower)
{
    const uint64_t count = sorter->rows[place].count;
    for (uint64_t rest = count; rest; next += !upper->runs.at[next].length) {
        Run *run = &upper->runs.at[next];
        const uint64_t taken = min_u64(rest, run->length);
        runs_append(&lower->runs, (Run){run->value, taken});
        if (sorter->samples) {
            const Samples *own = &sorter->samples[place];
            const Samples *above = &upper->samples.at[next];
            samples_append(&lower->samples, lower->runs.count,
                           (Samples){(rest == count ? own : above)->first,
                                     (rest == taken ? own : above)->last});
        }
        run->length -= taken;
        rest -= taken;
    }
    return next;
}

static LevelBwt collect_runs(const Sorter *sorter, LevelBwt *upper)
{
    LevelBwt lower = {{0}, {0}};
    for (size_t place = 0, next = 0; place < sorter->size; place++) {
        const Rows *rows = &sorter->rows[place];
        if (rows->bucket == WORD_START) {
            next = take_upper_rows(sorter, place, upper, next, &lower);
        } else if (rows->count && !(rows->count & IS_SEED)) {
            runs_append(&lower.runs, (Run){rows->bucket / BUCKET_KINDS, rows->count});
            if (sorter->samples)
                samples_append(&lower.samples, lower.runs.count, sorter->samples[place]);
        }
    }
    return lower;
}

void descend(Descent *descent, const Dictionary *dictionary, LevelBwt *bwt)
{
    const size_t bucket_count = bucket_of(dictionary->alphabet.size, NO_BUCKET);
    ARRAY_RESERVE(descent->cursors, bucket_count);
    Sorter sorter = {
        .dictionary = dictionary,
        .alphabet = dictionary->alphabet,
        .tokens = dictionary->tokens.at,
        .n = descent->n,
        .cursors = memset(descent->cursors.at, 0, bucket_count * sizeof(uint32_t)),
        .spreader = &descent->spreader,
    };
    count_rows(&sorter, &bwt->runs);
    lay_out_buckets(&sorter);
    ARRAY_RESERVE(descent->rows, sorter.size);
    sorter.rows = memset(descent->rows.at, 0, sorter.size * sizeof(Rows));
    if (bwt->samples.count) {
        ARRAY_RESERVE(descent->samples, sorter.size);
        sorter.samples = descent->samples.at;
    }
    place_seeds(&sorter, bwt);
    induce(&sorter, FALLING);
    induce(&sorter, RISING);
    const LevelBwt lower = collect_runs(&sorter, bwt);
    ARRAY_FREE(sorter.uneven);
    ARRAY_FREE(bwt->runs);
    ARRAY_FREE(bwt->samples);
    *bwt = lower;
}

void descent_free(Descent *descent)
{
    ARRAY_FREE(descent->rows);
    ARRAY_FREE(descent->cursors);
    ARRAY_FREE(descent->samples);
    ARRAY_FREE(descent->spreader.stack);
    ARRAY_FREE(descent->spreader.ends);
}
