#include "common/induce/entries.h"

#include "common/base/threads.h"

enum { LOOKAHEAD = 16, USUAL_CODES = 6 };

typedef enum { PLAIN, JOINING, WITH_SAMPLES } EntryMode;

typedef struct {
    Rows rows;
    ByteArray bytes;
} Workspace;

typedef struct {
    const Dictionary *dictionary;
    const LevelBwt *upper;
    uint64_t n;
    Entries *entries;
    Workspace *workspaces; /* for each thread */
} EntryJob;

/* The groups of the sampled runs' entries, from which the splitters are chosen. */
static U64Array sample_groups(const Dictionary *dictionary, const LevelBwt *upper)
{
    U64Array sample = {0};
    for (const RunBlock *block = upper->blocks; block < upper->blocks + upper->count; block++) {
        for (size_t i = 0; i < block->sampled.count; i++) {
            size_t place = packed_at(dictionary->starts, block->sampled.at[i]);
            do {
                ARRAY_PUSH(sample, packed_at(links_of(dictionary), ++place) / 2);
                take_digits(dictionary->codes, &place);
            } while (role_at(dictionary->codes, place) != CODE_LMS);
        }
    }
    return sample;
}

/* Long groups of one symbol and direction are expanded together, so no splitter may part them. */
static void keep_long_groups_whole(U64Array *splitters, const U64Array *long_groups)
{
    size_t kept = 1;
    for (size_t i = 1; i < splitters->count; i++) {
        const size_t next = lower_bound(long_groups->at, long_groups->count, splitters->at[i] + 1);
        const uint64_t first = next % 2 ? long_groups->at[next - 1] : splitters->at[i];
        if (first > splitters->at[kept - 1])
            splitters->at[kept++] = first;
    }
    splitters->count = kept;
}

static inline Samples moved(Samples samples, uint64_t distance)
{
    return (Samples){samples.first + distance, samples.last + distance};
}

/* The samples of the substring that ends where the upper rows begin. The text is circular. */
static inline Samples substring_samples(const Dictionary *dictionary, size_t start, Samples upper,
                                        uint64_t n)
{
    const uint64_t width = width_of_codes(&dictionary->alphabet, dictionary->codes, start,
                                          overlap_of(dictionary->codes, start));
    return moved(upper, upper.first ? -width : n - width);
}

/* An entry's first number: its value, above its group's offset in the bucket. */
static inline uint64_t first_number(const Entries *entries, size_t bucket, uint64_t group,
                                    uint64_t value)
{
    return value << entries->offset_bits[bucket] |
           (group - entries->scatter.keys.least_keys.at[bucket]);
}

SPECIALISED uint8_t *put_rows(const Entries *entries, uint8_t *next, uint64_t count,
                              Samples samples, bool has_samples)
{
    next = put_sized(next, count);
    return has_samples ? put_samples(next, entries->last_symbols.sample, count, samples) : next;
}

/* Returns how many symbols the entry stands for. */
static uint64_t put_long_run(const EntryJob *job, Bucket *buckets, size_t place, Run rows,
                             Samples samples)
{
    const Dictionary *dictionary = job->dictionary;
    const bool has_samples = job->upper->has_samples;
    const uint64_t group = packed_at(links_of(dictionary), place + 1) / 2;
    const uint64_t symbol = symbol_at(dictionary->codes, place);
    const LongRun run = long_run_at(dictionary->codes, place);
    const size_t index = bucket_of(&job->entries->scatter.keys, group);
    Bucket *bucket = &buckets[index];
    uint8_t *next =
        put_sized(bucket->next, first_number(job->entries, index, group, BEGINS_LONG_RUN));
    next = put_sized(put_rows(job->entries, next, rows.length, samples, has_samples), rows.value);
    next = put_sized(next, label_of(&dictionary->alphabet, symbol));
    next = put_sized(next, 2 * run.length + run.rises);
    bucket_advance(bucket,
                   has_samples ? put_sized(next, width_of(&dictionary->alphabet, symbol)) : next);
    bucket->count.items++;
    bucket->count.whole += rows.value == BEGINS_LMS ? rows.length : 0;
    bucket->last_value = UINT64_MAX;
    return run.length - (LONG_RUN - 1);
}

/* On the lowest level half of the entries only extend their bucket's last one, and are merged. */
SPECIALISED void put_entry(const Entries *entries, Bucket *buckets, uint64_t group, Run rows,
                           Samples samples, EntryMode mode)
{
    const size_t index = bucket_of(&entries->scatter.keys, group);
    Bucket *bucket = &buckets[index];
    const uint64_t number = first_number(entries, index, group, rows.value);
    uint8_t *next = bucket->next;
    bucket->count.whole += rows.length & -(uint64_t)(rows.value == BEGINS_LMS);
    bucket->count.items++;
    if (mode == WITH_SAMPLES) {
        if (number == bucket->last_value) {
            const uint8_t *last = next = bucket->last;
            take_sized(&last);
            rows.length += take_sized(&last);
            samples.first = take_samples(&last, entries->last_symbols.sample, 1).first;
            bucket->count.items--;
        }
        bucket->last = next;
        bucket->last_value = number;
    } else if (mode == JOINING) {
        const uint64_t if_same = -(uint64_t)(number == bucket->last_value);
        bucket->count.items += if_same;
        bucket->last = next -= (uint64_t)(next - bucket->last) & if_same;
        bucket->last_value = number;
        bucket->last_count = rows.length += bucket->last_count & if_same;
    }
    bucket_advance(bucket, put_rows(entries, put_sized(next, number), rows.length, samples,
                                    mode == WITH_SAMPLES));
}

/* Scatters the entries of `count` rows after the substring at `place`. Returns its last label. */
SPECIALISED uint64_t put_substring(const EntryJob *job, const Dictionary *dictionary,
                                   const Entries *entries, Bucket *buckets, size_t place,
                                   uint64_t count, Samples samples, EntryMode mode)
{
    Run rows = {BEGINS_LMS, count};
    const Packed links = links_of(dictionary);
    uint64_t code = packed_at(dictionary->codes, place);
    do {
        const uint64_t link = packed_at(links, place + 1);
        const uint64_t symbol = code >> ROLE_BITS;
        uint64_t symbols = 1;
        if (__builtin_expect(link % 2 != 0, false))
            symbols = put_long_run(job, buckets, place, rows, samples);
        else
            put_entry(entries, buckets, link / 2, rows, samples, mode);
        if (mode == WITH_SAMPLES)
            samples = moved(samples, symbols * width_of(&dictionary->alphabet, symbol));
        rows.value = FIRST_LABEL + label_of(&dictionary->alphabet, symbol);
        do
            code = packed_at(dictionary->codes, ++place);
        while (__builtin_expect((code & CODE_DIGIT) != 0, false));
    } while (!(code & CODE_LMS));
    return rows.value - FIRST_LABEL;
}

SPECIALISED void scatter_runs(const EntryJob *job, Rows *rows, Bucket *buckets, EntryMode mode)
{
    /* Local copies, so that the compiler knows that stores to the buckets cannot change them. */
    const Dictionary dictionary = *job->dictionary;
    const Entries entries = *job->entries;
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
            mode == WITH_SAMPLES
                ? substring_samples(&dictionary, start, rows->samples.at[i], job->n)
                : (Samples){0, 0};
        runs[i].value = put_substring(job, &dictionary, &entries, buckets, start, runs[i].length,
                                      samples, mode);
    }
}

static void scatter_block(void *state, size_t index, size_t worker)
{
    const EntryJob *job = state;
    const Entries *entries = job->entries;
    Workspace *work = &job->workspaces[worker];
    work->rows.runs.count = 0;
    run_block_unpack(job->upper, index, &work->rows, &work->bytes);
    spill_buffer_free(&job->upper->blocks[index].spill);
    Bucket *buckets = scatter_begin_task(&entries->scatter, worker);
    if (job->upper->has_samples)
        scatter_runs(job, &work->rows, buckets, WITH_SAMPLES);
    else if (job->dictionary->alphabet.height)
        scatter_runs(job, &work->rows, buckets, PLAIN);
    else
        scatter_runs(job, &work->rows, buckets, JOINING);
    scatter_end_task(&entries->scatter, index, worker);
    rows_join(&work->rows, job->upper->has_samples);
    run_block_pack(&entries->last_symbols, index, &work->rows, &work->bytes);
}

static Entries plan_entries(const Dictionary *dictionary, const LevelBwt *upper)
{
    U64Array sample = sample_groups(dictionary, upper);
    Entries entries = {
        .count = max_u64(sample.count * upper->sampling_gap, dictionary->size / 2),
        .group_limit = dictionary->size,
        .long_groups = dictionary->long_groups,
        .last_symbols = {allocate_zeroed(upper->count, sizeof(RunBlock)), upper->count,
                         upper->has_samples, 0, upper->sample},
    };
    U64Array splitters = choose_splitters(&sample, entries.count / bucket_size(entries.count) + 1);
    keep_long_groups_whole(&splitters, &entries.long_groups);
    entries.scatter = scatter_create(splitters, entries.group_limit, upper->count);
    entries.offset_bits = allocate(splitters.count, 1);
    for (size_t bucket = 0; bucket < splitters.count; bucket++)
        entries.offset_bits[bucket] = (uint8_t)bit_width(groups_in_bucket(&entries, bucket) - 1);
    return entries;
}

Entries scatter_entries(Dictionary *dictionary, LevelBwt *upper, uint64_t n)
{
    Entries entries = plan_entries(dictionary, upper);
    EntryJob job = {dictionary, upper, n, &entries,
                    allocate_zeroed(thread_count(), sizeof(Workspace))};
    parallel_for(upper->count, scatter_block, &job);
    scatter_finish(&entries.scatter);
    for (size_t i = 0; i < thread_count(); i++) {
        rows_free(&job.workspaces[i].rows);
        ARRAY_FREE(job.workspaces[i].bytes);
    }
    free(job.workspaces);
    level_bwt_free(upper);
    packed_free(&dictionary->codes);
    packed_free(&dictionary->starts);
    packed_free(&dictionary->alphabet.widths);
    return entries;
}

void entries_free(Entries *entries)
{
    scatter_free(&entries->scatter);
    free(entries->offset_bits);
    ARRAY_FREE(entries->long_groups);
    level_bwt_free(&entries->last_symbols);
}
