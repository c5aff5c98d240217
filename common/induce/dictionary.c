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

/* The codes move in steps from the last on, each step those whose new place is past all that have
 * yet to move. */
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
    Move move = {.to = dictionary->size + LAST_FILLER};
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

/* A cut may begin or end a word, so a part begins at filler, which is never far. */
size_t part_start(const Dictionary *dictionary, size_t part_size, size_t part)
{
    size_t place = min_u64(part * part_size, dictionary->size - 1);
    while (role_at(dictionary->codes, place) != CODE_FILLER)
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
    Packed prints, widths;
} Measures;

typedef struct {
    const Dictionary *dictionary;
    Packed links;
    Measures symbols, words;
    Packed word_widths; /* alone, for the scouts */
} WordSurvey;

static size_t measure_size(uint64_t n)
{
    return sizeof(uint64_t) + packed_shape(n).width;
}

static Measures measures_in(void *block, uint64_t n)
{
    const Packed prints = {block, sizeof(uint64_t), measure_size(n), UINT64_MAX};
    return (Measures){prints, packed_beside(prints, n)};
}

static inline void look_ahead(const WordSurvey *survey, size_t place)
{
    const uint64_t code = packed_at(survey->dictionary->codes, place + LOOKAHEAD);
    const uint64_t rank = packed_at(survey->links, place + LOOKAHEAD); /* if a word begins there */
    packed_prefetch(survey->symbols.prints, code >> ROLE_BITS);
    packed_prefetch(survey->words.prints,
                    (code & CODE_CUT & (rank < survey->dictionary->word_count)) ? rank : 0);
}

/* Returns the place of its overlap. */
static inline size_t measure_word(const WordSurvey *survey, size_t place)
{
    const Alphabet *alphabet = &survey->dictionary->alphabet;
    const Packed codes = survey->dictionary->codes;
    const uint64_t rank = packed_at(survey->links, place);
    uint64_t width = 0;
    uint64_t print = 0;
    do {
        look_ahead(survey, place);
        const uint64_t symbol = symbol_at(codes, place++);
        uint64_t step = alphabet->height ? packed_at(survey->symbols.widths, symbol) : 1;
        Fingerprint next =
            alphabet->height
                ? (Fingerprint){packed_at(survey->symbols.prints, symbol), shift_for(step)}
                : fingerprint_of_symbol(symbol_of_label(label_of(alphabet, symbol)));
        if (role_at(codes, place) == CODE_DIGIT) {
            const uint64_t times = 1 + take_digits(codes, &place);
            next = fingerprint_repeat(next, times);
            step *= times;
        }
        width += step;
        print = fingerprint_multiply_add(print, next.shift, next.value);
    } while (role_at(codes, place) != CODE_CUT);
    packed_set(survey->words.widths, rank, width);
    packed_set(survey->words.prints, rank, print);
    look_ahead(survey, place);
    return place;
}

static void measure_part(void *state, size_t part, size_t worker)
{
    (void)worker;
    const WordSurvey survey = *(const WordSurvey *)state;
    const size_t end = part_start(survey.dictionary, TASK_SIZE, part + 1);
    for (size_t place = part_start(survey.dictionary, TASK_SIZE, part); place < end; place++)
        if (role_at(survey.dictionary->codes, place) == CODE_CUT)
            place = measure_word(&survey, place);
}

static void copy_widths(void *state, size_t part, size_t worker)
{
    (void)worker;
    const WordSurvey survey = *(const WordSurvey *)state;
    const size_t end = min_u64(survey.dictionary->word_count, (part + 1) * TASK_SIZE);
    for (size_t rank = part * TASK_SIZE; rank < end; rank++)
        packed_set(survey.word_widths, rank, packed_at(survey.words.widths, rank));
}

Alphabet measure_words(const Dictionary *dictionary, uint64_t n, SpillBuffer *measures)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, tabulate_powers);
    const size_t count = dictionary->word_count;
    spill_make_room(spill_buffer_absent_size(measures) + count * measure_size(n));
    WordSurvey survey = {dictionary, links_of(dictionary),
                         measures_in(spill_buffer_unpack(measures), n),
                         measures_in(allocate(count + 1, measure_size(n)), n), packed_shape(n)};
    parallel_for(part_count(dictionary, TASK_SIZE), measure_part, &survey);
    packed_free(&survey.symbols.prints);

    spill_make_room(count * survey.word_widths.width);
    packed_allocate(&survey.word_widths, count);
    parallel_for(task_count(count, TASK_SIZE), copy_widths, &survey);
    *measures = spill_buffer_of_block(survey.words.prints.bytes, count * measure_size(n));
    return (Alphabet){count, dictionary->alphabet.height + 1, 0, survey.word_widths};
}
