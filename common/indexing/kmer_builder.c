#include "common/indexing/kmer_builder.h"

#include "common/base/threads.h"
#include "common/indexing/tables.h"

/* A letter is common if more than 1 / COMMON_PART of the entries have it. */
enum { COMMON_PART = 40, ENTRIES_A_KMER = 4, MOST_KMERS = 1 << 24 };

enum { KMERS_A_TASK = TASK_SIZE / 8 };

typedef struct {
    const MoveTable *lf;
    const CodeSets *sets;
    const KmerTable *kmers;
    uint16_t codes[COMMON_PART]; /* of each digit */
    uint64_t count;              /* of the k-mers so far */
} KmerBuilder;

/* A NULL interval is empty. */
static inline void set_kmer(const MoveTable *lf, const KmerTable *kmers, uint64_t number,
                            const SaInterval *interval)
{
    const SaInterval ends =
        interval ? fast_forward_ends(lf, interval) : (SaInterval){.first = {0, 1}};
    packed_set(kmers->firsts, number, link_of(lf, ends.first));
    packed_set(kmers->lasts, number, link_of(lf, ends.last));
    packed_set(kmers->toeholds, number,
               ends.toehold.entry << TOEHOLD_STEP_BITS | ends.toehold.steps);
}

/* Extends each k-mer to the left by every letter, in place: digit 0 overwrites the k-mer itself. */
static void lengthen_kmers(void *state, size_t task, size_t worker)
{
    (void)worker;
    const KmerBuilder builder = *(const KmerBuilder *)state; /* local copies avoid aliasing */
    const MoveTable lf = *builder.lf;
    const KmerTable kmers = *builder.kmers;
    const Range numbers = task_range(task, KMERS_A_TASK, builder.count);
    const uint64_t trim_gap = builder.count * TASK_SIZE / lf.count + 1;
    for (uint64_t number = numbers.from; number < numbers.to; number++) {
        SaInterval shorter;
        const bool occurs = kmer_interval(&lf, &kmers, number, &shorter);
        for (size_t digit = 0; digit < kmers.base; digit++) {
            SaInterval interval = shorter;
            const bool extends =
                occurs && prepend_code(&lf, builder.sets, &interval, builder.codes[digit]);
            set_kmer(&lf, &kmers, digit * builder.count + number, extends ? &interval : NULL);
        }
        if (number % trim_gap == 0)
            spill_arrays_trim();
    }
}

/* Finds the common letters from a sample of an eighth of the entries. */
static void choose_digits(const MoveTable *lf, KmerTable *kmers, uint16_t codes[COMMON_PART])
{
    uint64_t counts[2 * MOST_CODES] = {0};
    uint64_t all = 0;
    for (uint64_t first = 0; first < lf->count; first += TASK_SIZE) {
        for (uint64_t entry = first; entry < min_u64(first + TASK_SIZE / 8, lf->count); entry++) {
            counts[code_at(lf, entry)]++;
            all++;
        }
        spill_arrays_trim();
    }
    memset(kmers->digits, NO_DIGIT, sizeof kmers->digits);
    for (uint16_t code = 1; code < lf->code_count; code++) {
        if (counts[code] > all / COMMON_PART) {
            codes[kmers->base] = code;
            kmers->digits[code] = (uint8_t)kmers->base++;
        }
    }
}

KmerTable kmer_table_create(const MoveTable *lf, const CodeSets *sets)
{
    KmerTable kmers = {.count = 1,
                       .firsts = packed_of_width(lf->links.width),
                       .lasts = packed_of_width(lf->links.width),
                       .toeholds = shared_shape(lf->count << TOEHOLD_STEP_BITS)};
    KmerBuilder builder = {lf, sets, &kmers, {0}, 1};
    choose_digits(lf, &kmers, builder.codes);
    const uint64_t most = min_u64(lf->count / ENTRIES_A_KMER, MOST_KMERS);
    for (; kmers.base > 1 && kmers.count * kmers.base <= most; kmers.k++)
        kmers.count *= kmers.base;
    table_allocate((Packed *[]){&kmers.firsts, &kmers.lasts, &kmers.toeholds, NULL}, kmers.count);

    const SaInterval whole = whole_interval(lf);
    set_kmer(lf, &kmers, 0, &whole);
    for (; builder.count < kmers.count; builder.count *= kmers.base)
        parallel_for(task_count(builder.count, KMERS_A_TASK), lengthen_kmers, &builder);
    return kmers;
}
