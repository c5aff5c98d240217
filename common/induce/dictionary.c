#include "common/induce/dictionary.h"

#include <pthread.h>

#include "common/base/hash.h"
#include "common/base/threads.h"

enum { LOOKAHEAD = 32, POWER_BITS = 10, POWER_TABLES = 6 };

uint64_t width_of_codes(const Alphabet *alphabet, Packed codes, size_t from, size_t to)
{
    uint64_t width = 0;
    while (from < to) {
        const uint64_t symbol = symbol_at(codes, from++);
        width += width_of(alphabet, symbol) * (1 + take_digits(codes, &from));
    }
    return width;
}

/* Widens the codes in place, from the last on. Each parallel step moves those whose new place lies
 * past all that have yet to move. */
typedef struct {
    Packed narrow, wide;
    size_t from, to;
} Move;

static void move_codes(void *state, size_t part, size_t worker)
{
    (void)worker;
    const Move move = *(const Move *)state;
    const size_t from = move.from + part * 8 * TASK_SIZE;
    for (size_t place = min_u64(move.to, from + 8 * TASK_SIZE); place-- > from;)
        packed_set(move.wide, place, packed_at(move.narrow, place));
}

void make_room_for_links(Dictionary *dictionary)
{
    Packed *codes = &dictionary->codes;
    Move move = {.to = dictionary->size + END_PADDING};
    const size_t stride = codes->width + links_of(dictionary).width;
    spill_make_room(dictionary->size * (stride - codes->width));
    codes->bytes = reallocate(codes->bytes, move.to + PACKED_SLACK, stride);
    move.narrow = *codes;
    codes->stride = stride;
    for (move.wide = *codes; move.to; move.to = move.from) {
        move.from =
            move.to > 8 * TASK_SIZE ? (move.to * codes->width + PACKED_SLACK) / stride + 1 : 0;
        parallel_for((move.to - move.from + 8 * TASK_SIZE - 1) / (8 * TASK_SIZE), move_codes,
                     &move);
    }
}

/* CODE_LMS marks both ends of a substring, so a part begins at padding, which is never far. */
size_t part_start(const Dictionary *dictionary, size_t part_size, size_t part)
{
    size_t place = min_u64(part * part_size, dictionary->size - 1);
    while (role_at(dictionary->codes, place) != CODE_PADDING)
        place++;
    return place;
}

/* The fingerprint's base to the power of i times 2^(POWER_BITS k). */
static uint64_t powers[POWER_TABLES][1 << POWER_BITS];

static void tabulate_powers(void)
{
    uint64_t base = FINGERPRINT_BASE;
    for (size_t k = 0; k < POWER_TABLES; k++) {
        uint64_t power = 1;
        for (size_t i = 0; i < COUNT_OF(powers[k]); i++) {
            powers[k][i] = power;
            power = fingerprint_multiply_add(power, base, 0);
        }
        base = power;
    }
}

static inline uint64_t shift_for(uint64_t width)
{
    uint64_t shift = powers[0][width % COUNT_OF(powers[0])];
    for (size_t k = 1; width >>= POWER_BITS; k++)
        shift = fingerprint_multiply_add(shift, powers[k][width % COUNT_OF(powers[k])], 0);
    return shift;
}

typedef struct {
    Packed fingerprints, widths;
} Measures;

typedef struct {
    const Dictionary *dictionary;
    Packed links;
    Measures symbols, substrings;
    Packed dense_widths; /* a dense copy, for the boundary readers */
} MeasureJob;

static size_t measure_size(uint64_t n)
{
    return sizeof(uint64_t) + packed_shape(n).width;
}

static Measures measures_in(void *block, uint64_t n)
{
    const Packed fingerprints = {block, sizeof(uint64_t), measure_size(n), UINT64_MAX};
    return (Measures){fingerprints, packed_beside(fingerprints, n)};
}

static inline void look_ahead(const MeasureJob *job, size_t place)
{
    const uint64_t code = packed_at(job->dictionary->codes, place + LOOKAHEAD);
    const uint64_t rank = packed_at(job->links, place + LOOKAHEAD); /* valid at a start */
    packed_prefetch(job->symbols.fingerprints, code >> ROLE_BITS);
    packed_prefetch(job->substrings.fingerprints,
                    (code & CODE_LMS & (rank < job->dictionary->count)) ? rank : 0);
}

/* Returns the place of its overlap. */
static inline size_t measure_substring(const MeasureJob *job, size_t place)
{
    const Alphabet *alphabet = &job->dictionary->alphabet;
    const Packed codes = job->dictionary->codes;
    const uint64_t rank = packed_at(job->links, place);
    uint64_t width = 0;
    uint64_t value = 0;
    do {
        look_ahead(job, place);
        const uint64_t symbol = symbol_at(codes, place++);
        uint64_t step = alphabet->height ? packed_at(job->symbols.widths, symbol) : 1;
        Fingerprint next =
            alphabet->height
                ? (Fingerprint){packed_at(job->symbols.fingerprints, symbol), shift_for(step)}
                : fingerprint_of_symbol(symbol_of_label(label_of(alphabet, symbol)));
        if (role_at(codes, place) == CODE_DIGIT) {
            const uint64_t times = 1 + take_digits(codes, &place);
            next = fingerprint_repeat(next, times);
            step *= times;
        }
        width += step;
        value = fingerprint_multiply_add(value, next.shift, next.value);
    } while (role_at(codes, place) != CODE_LMS);
    packed_set(job->substrings.widths, rank, width);
    packed_set(job->substrings.fingerprints, rank, value);
    look_ahead(job, place);
    return place;
}

static void measure_part(void *state, size_t part, size_t worker)
{
    (void)worker;
    const MeasureJob job = *(const MeasureJob *)state;
    const size_t end = part_start(job.dictionary, TASK_SIZE, part + 1);
    for (size_t place = part_start(job.dictionary, TASK_SIZE, part); place < end; place++)
        if (role_at(job.dictionary->codes, place) == CODE_LMS)
            place = measure_substring(&job, place);
}

static void copy_widths(void *state, size_t part, size_t worker)
{
    (void)worker;
    const MeasureJob job = *(const MeasureJob *)state;
    const size_t end = min_u64(job.dictionary->count, (part + 1) * TASK_SIZE);
    for (size_t rank = part * TASK_SIZE; rank < end; rank++)
        packed_set(job.dense_widths, rank, packed_at(job.substrings.widths, rank));
}

Alphabet measure_substrings(const Dictionary *dictionary, uint64_t n, SpillBuffer *measures)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, tabulate_powers);
    const size_t count = dictionary->count;
    spill_make_room(spill_buffer_disk_size(measures) + count * measure_size(n));
    MeasureJob job = {dictionary, links_of(dictionary), measures_in(spill_buffer_take(measures), n),
                      measures_in(allocate(count + 1, measure_size(n)), n), packed_shape(n)};
    parallel_for(part_count(dictionary, TASK_SIZE), measure_part, &job);
    packed_free(&job.symbols.fingerprints);

    spill_make_room(count * job.dense_widths.width);
    packed_allocate(&job.dense_widths, count);
    parallel_for(task_count(count, TASK_SIZE), copy_widths, &job);
    *measures = spill_buffer_of_block(job.substrings.fingerprints.bytes, count * measure_size(n));
    return (Alphabet){count, dictionary->alphabet.height + 1, 0, job.dense_widths};
}
