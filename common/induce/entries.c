#include "common/induce/entries.h"

#include "common/base/threads.h"

enum { LOOKAHEAD = 16, USUAL_CODES = 6 };

typedef enum { PLAIN, JOINING, WITH_SAMPLES } Manner;

typedef struct {
    Rows rows;
    ByteArray bytes;
} Hands;

typedef struct {
    const Dictionary *dictionary;
    const LevelBwt *upper;
    uint64_t n;
    Entries *entries;
    Hands *hands; /* for each thread */
} Dealing;

/* The groups of the picked runs' entries. */
static U64Array sample_groups(const Dictionary *dictionary, const LevelBwt *upper)
{
    U64Array sample = {0};
    for (const RunBlock *block = upper->blocks; block < upper->blocks + upper->count; block++) {
        for (size_t i = 0; i < block->picks.count; i++) {
            size_t place = packed_at(dictionary->starts, block->picks.at[i]);
            do {
                ARRAY_PUSH(sample, packed_at(links_of(dictionary), ++place) / 2);
                take_digits(dictionary->codes, &place);
            } while (role_at(dictionary->codes, place) != CODE_CUT);
        }
    }
    return sample;
}

/* The long groups of one symbol and direction are sorted together, so no pile begins among them. */
static void keep_long_groups_whole(U64Array *firsts, const U64Array *long_groups)
{
    size_t kept = 1;
    for (size_t i = 1; i < firsts->count; i++) {
        const size_t next = lower_bound(long_groups->at, long_groups->count, firsts->at[i] + 1);
        const uint64_t first = next % 2 ? long_groups->at[next - 1] : firsts->at[i];
        if (first > firsts->at[kept - 1])
            firsts->at[kept++] = first;
    }
    firsts->count = kept;
}

static inline Samples moved(Samples samples, uint64_t distance)
{
    return (Samples){samples.first + distance, samples.last + distance};
}

/* Those of the word that ends where the upper rows begin. The text is a circle. */
static inline Samples word_samples(const Dictionary *dictionary, size_t start, Samples upper,
                                   uint64_t n)
{
    const uint64_t width = width_of_codes(&dictionary->alphabet, dictionary->codes, start,
                                          overlap_of(dictionary->codes, start));
    return moved(upper, upper.first ? -width : n - width);
}

/* What an entry's first number holds besides its value. */
static inline uint64_t first_number(const Entries *entries, size_t bucket, uint64_t group,
                                    uint64_t value)
{
    return value << entries->offset_bits[bucket] | (group - entries->deal.keys.firsts.at[bucket]);
}

SPECIALISED uint8_t *put_rows(const Entries *entries, uint8_t *next, uint64_t count,
                              Samples samples, bool has_samples)
{
    next = put_sized(next, count);
    return has_samples ? put_samples(next, entries->last_symbols.sample, count, samples) : next;
}

/* Returns how many symbols the entry stands for. */
static uint64_t deal_long_run(const Dealing *dealing, Bucket *buckets, size_t place, Run rows,
                              Samples samples)
{
    const Dictionary *dictionary = dealing->dictionary;
    const bool has_samples = dealing->upper->has_samples;
    const uint64_t group = packed_at(links_of(dictionary), place + 1) / 2;
    const uint64_t symbol = symbol_at(dictionary->codes, place);
    const LongRun run = long_run_at(dictionary->codes, place);
    const size_t index = bucket_of(&dealing->entries->deal.keys, group);
    Bucket *bucket = &buckets[index];
    uint8_t *next =
        put_sized(bucket->next, first_number(dealing->entries, index, group, BEGINS_LONG_RUN));
    next =
        put_sized(put_rows(dealing->entries, next, rows.length, samples, has_samples), rows.value);
    next = put_sized(next, label_of(&dictionary->alphabet, symbol));
    next = put_sized(next, 2 * run.length + run.rises);
    bucket_advance(bucket,
                   has_samples ? put_sized(next, width_of(&dictionary->alphabet, symbol)) : next);
    bucket->count.items++;
    bucket->count.marks += rows.value == BEGINS_WORD ? rows.length : 0;
    bucket->last_value = UINT64_MAX;
    return run.length - (LONG_RUN - 1);
}

/* On the lowest level half of the entries only lengthen their pile's last one. */
SPECIALISED void deal_entry(const Entries *entries, Bucket *buckets, uint64_t group, Run rows,
                            Samples samples, Manner manner)
{
    const size_t index = bucket_of(&entries->deal.keys, group);
    Bucket *bucket = &buckets[index];
    const uint64_t number = first_number(entries, index, group, rows.value);
    uint8_t *next = bucket->next;
    bucket->count.marks += rows.length & -(uint64_t)(rows.value == BEGINS_WORD);
    bucket->count.items++;
    if (manner == WITH_SAMPLES) {
        if (number == bucket->last_value) {
            const uint8_t *last = next = bucket->last;
            take_sized(&last);
            rows.length += take_sized(&last);
            samples.first = take_samples(&last, entries->last_symbols.sample, 1).first;
            bucket->count.items--;
        }
        bucket->last = next;
        bucket->last_value = number;
    } else if (manner == JOINING) {
        const uint64_t if_same = -(uint64_t)(number == bucket->last_value);
        bucket->count.items += if_same;
        bucket->last = next -= (uint64_t)(next - bucket->last) & if_same;
        bucket->last_value = number;
        bucket->last_count = rows.length += bucket->last_count & if_same;
    }
    bucket_advance(bucket, put_rows(entries, put_sized(next, number), rows.length, samples,
                                    manner == WITH_SAMPLES));
}

/* Deals the entries of `count` rows after the word at `place`. Returns its last symbol's label. */
SPECIALISED uint64_t deal_word(const Dealing *dealing, const Dictionary *dictionary,
                               const Entries *entries, Bucket *buckets, size_t place,
                               uint64_t count, Samples samples, Manner manner)
{
    Run rows = {BEGINS_WORD, count};
    const Packed links = links_of(dictionary);
    uint64_t code = packed_at(dictionary->codes, place);
    do {
        const uint64_t link = packed_at(links, place + 1);
        const uint64_t symbol = code >> ROLE_BITS;
        uint64_t symbols = 1;
        if (__builtin_expect(link % 2 != 0, false))
            symbols = deal_long_run(dealing, buckets, place, rows, samples);
        else
            deal_entry(entries, buckets, link / 2, rows, samples, manner);
        if (manner == WITH_SAMPLES)
            samples = moved(samples, symbols * width_of(&dictionary->alphabet, symbol));
        rows.value = FIRST_LABEL + label_of(&dictionary->alphabet, symbol);
        do
            code = packed_at(dictionary->codes, ++place);
        while (__builtin_expect((code & CODE_DIGIT) != 0, false));
    } while (!(code & CODE_CUT));
    return rows.value - FIRST_LABEL;
}

SPECIALISED void deal_runs(const Dealing *dealing, Rows *rows, Bucket *buckets, Manner manner)
{
    /* Copies, which stores to the piles cannot change. */
    const Dictionary dictionary = *dealing->dictionary;
    const Entries entries = *dealing->entries;
    const size_t count = rows->runs.count;
    ARRAY_RESERVE(rows->runs, count + 2 * LOOKAHEAD);
    Run *runs = rows->runs.at;
    memset(runs + count, 0, 2 * LOOKAHEAD * sizeof *runs);
    for (size_t i = 0; i < count; i++) {
        packed_prefetch(dictionary.starts, runs[i + 2 * LOOKAHEAD].value);
        runs[i].value = packed_at(dictionary.starts, runs[i].value);
    }
    for (size_t i = 0; i < count; i++) {
        packed_prefetch(dictionary.codes, runs[i + LOOKAHEAD].value);
        packed_prefetch(dictionary.codes, runs[i + LOOKAHEAD].value + USUAL_CODES);
        const size_t start = runs[i].value;
        const Samples samples =
            manner == WITH_SAMPLES
                ? word_samples(&dictionary, start, rows->samples.at[i], dealing->n)
                : (Samples){0, 0};
        runs[i].value = deal_word(dealing, &dictionary, &entries, buckets, start, runs[i].length,
                                  samples, manner);
    }
}

static void deal_run_block(void *state, size_t index, size_t worker)
{
    const Dealing *dealing = state;
    const Entries *entries = dealing->entries;
    Hands *hands = &dealing->hands[worker];
    hands->rows.runs.count = 0;
    run_block_unpack(dealing->upper, index, &hands->rows, &hands->bytes);
    spill_buffer_free(&dealing->upper->blocks[index].spill);
    Bucket *buckets = begin_hand(&entries->deal, worker);
    if (dealing->upper->has_samples)
        deal_runs(dealing, &hands->rows, buckets, WITH_SAMPLES);
    else if (dealing->dictionary->alphabet.height)
        deal_runs(dealing, &hands->rows, buckets, PLAIN);
    else
        deal_runs(dealing, &hands->rows, buckets, JOINING);
    end_hand(&entries->deal, index, worker);
    rows_join(&hands->rows, dealing->upper->has_samples);
    run_block_pack(&entries->last_symbols, index, &hands->rows, &hands->bytes);
}

static Entries plan_entries(const Dictionary *dictionary, const LevelBwt *upper)
{
    U64Array sample = sample_groups(dictionary, upper);
    Entries entries = {
        .count = max_u64(sample.count * upper->pick_gap, dictionary->size / 2),
        .group_limit = dictionary->size,
        .long_groups = dictionary->long_groups,
        .last_symbols = {allocate_zeroed(upper->count, sizeof(RunBlock)), upper->count,
                         upper->has_samples, 0, upper->sample},
    };
    U64Array firsts = choose_splitters(&sample, entries.count / bucket_size(entries.count) + 1);
    keep_long_groups_whole(&firsts, &entries.long_groups);
    entries.deal = deal_create(firsts, entries.group_limit, upper->count);
    entries.offset_bits = allocate(firsts.count, 1);
    for (size_t bucket = 0; bucket < firsts.count; bucket++)
        entries.offset_bits[bucket] = (uint8_t)bit_width(groups_in_bucket(&entries, bucket) - 1);
    return entries;
}

Entries deal_entries(Dictionary *dictionary, LevelBwt *upper, uint64_t n)
{
    Entries entries = plan_entries(dictionary, upper);
    Dealing dealing = {dictionary, upper, n, &entries,
                       allocate_zeroed(thread_count(), sizeof(Hands))};
    parallel_for(upper->count, deal_run_block, &dealing);
    deal_finish(&entries.deal);
    for (size_t i = 0; i < thread_count(); i++) {
        rows_free(&dealing.hands[i].rows);
        ARRAY_FREE(dealing.hands[i].bytes);
    }
    free(dealing.hands);
    level_bwt_free(upper);
    packed_free(&dictionary->codes);
    packed_free(&dictionary->starts);
    packed_free(&dictionary->alphabet.widths);
    return entries;
}

void entries_free(Entries *entries)
{
    deal_free(&entries->deal);
    free(entries->offset_bits);
    ARRAY_FREE(entries->long_groups);
    level_bwt_free(&entries->last_symbols);
}
