#include "common/sync/open_strings.h"

#include "common/base/threads.h"
#include "common/base/work.h"

enum { STRINGS_A_TASK = TASK_SIZE / 24, FILTER_BITS_A_STRING = 16 };

typedef struct {
    const Speller *speller;
    const KeyedArray *positions;
    OpenStrings *strings;
} Spelling;

static void spell_strings(void *state, size_t task, size_t worker)
{
    (void)worker;
    const Spelling *job = state;
    const Reach reach = job->strings->reach;
    const Range range = task_range(task, STRINGS_A_TASK, job->positions->count);
    uint8_t codes[MAX_SPELLED_REACH + SHORT_RULE];
    for (size_t i = range.from; i < range.to; i++) {
        spell(job->speller, (Place){job->speller->grammar->root, job->positions->at[i].key},
              reach.ell, codes);
        memcpy(job->strings->codes + i * reach.ell, codes, reach.ell);
    }
}

typedef struct {
    uint64_t length;
    ARRAY(const uint8_t *) codes;
    Table table;
} KmerTable;

/* The result's `id` is NO_ID if the k-mer is not in the table. */
static Probe find_kmer(const KmerTable *kmers, const uint8_t *codes)
{
    Probe probe = table_probe(&kmers->table, hash_codes(codes, kmers->length));
    while (table_next(&kmers->table, &probe))
        if (memcmp(kmers->codes.at[probe.id], codes, kmers->length) == 0)
            return probe;
    probe.id = NO_ID;
    return probe;
}

static Anchor first_kmer(const KmerTable *kmers, const uint8_t *string, uint64_t last_offset)
{
    Anchor anchor = {0, NO_ID};
    while (anchor.offset <= last_offset &&
           (anchor.kmer = find_kmer(kmers, string + anchor.offset).id) == NO_ID)
        anchor.offset++;
    count_work(anchor.offset + 1);
    return anchor;
}

static void choose_anchors(OpenStrings *strings, size_t count)
{
    const uint64_t ell = strings->reach.ell;
    KmerTable kmers = {2 * strings->reach.tau, .table = table_create(4 * count)};
    const uint64_t last = ell - kmers.length;
    ARRAY_RESERVE(kmers.codes, count);
    for (const uint8_t *string = strings->codes; string < strings->codes + count * ell;
         string += ell) {
        if (first_kmer(&kmers, string, last).kmer != NO_ID)
            continue;
        const Probe probe = find_kmer(&kmers, string + last);
        table_insert(&kmers.table, &probe, (uint32_t)kmers.codes.count);
        ARRAY_PUSH(kmers.codes, string + last);
    }
    for (size_t i = 0; i < count; i++)
        strings->anchors[i] = first_kmer(&kmers, strings->codes + i * ell, last);
    strings->kmer_count = (uint32_t)kmers.codes.count;
    ARRAY_FREE(kmers.codes);
    table_free(&kmers.table);
}

static void enter_string(OpenStrings *strings, uint32_t string)
{
    const uint64_t hash =
        hash_codes(strings->codes + string * strings->reach.ell, strings->reach.ell);
    const uint64_t bit = hash >> strings->filter_shift;
    strings->filter[bit / 64] |= UINT64_C(1) << bit % 64;
    Probe probe = table_probe(&strings->table, hash);
    while (table_next(&strings->table, &probe))
        continue;
    table_insert(&strings->table, &probe, string);
}

OpenStrings open_strings_create(const Speller *speller, Reach reach, KeyedArray *positions)
{
    KeyedArray scratch = {0};
    count_searches(positions->count, positions->count);
    sort_keyed(positions->at, positions->count, &scratch);
    ARRAY_FREE(scratch);
    const size_t count = positions->count;
    const uint32_t filter_bits = bit_width(count * FILTER_BITS_A_STRING | 64);
    OpenStrings strings = {
        reach,
        .codes = allocate(count, reach.ell),
        .anchors = allocate(count, sizeof(Anchor)),
        .table = table_create(count),
        .filter = allocate_zeroed((size_t)1 << (filter_bits - 6), sizeof(uint64_t)),
        .filter_shift = 64 - filter_bits,
    };
    parallel_for(task_count(count, STRINGS_A_TASK), spell_strings,
                 &(Spelling){speller, positions, &strings});
    choose_anchors(&strings, count);
    for (uint32_t i = 0; i < count; i++)
        enter_string(&strings, i);
    return strings;
}

void open_strings_free(OpenStrings *strings)
{
    free(strings->codes);
    free(strings->anchors);
    free(strings->filter);
    table_free(&strings->table);
}
