/* The distinct *words* of a level. A word is the symbols from one cut to the next, and then its
 * *overlap*: the symbol after that cut. The words, in their order, are the next level's symbols.
 *
 * They stand in one array of *codes*, each a symbol above two bits that tell its role. A run of
 * LONG_RUN symbols or more is cut to that many, and digits follow with the number of the rest:
 *
 *     A C G T A   A T T T T T T T T 3 C   ~ ~ ~   …        two words, and filler
 *     ^       ^   ^                   ^                    the cuts
 */
#ifndef LZBWT_DICTIONARY_H
#define LZBWT_DICTIONARY_H

#include "common/induce/alphabet.h"
#include "common/io/spill_buffer.h"

typedef enum { CODE_PLAIN, CODE_CUT, CODE_DIGIT, CODE_FILLER } CodeRole;

enum { ROLE_BITS = 2, LONG_RUN = 8, DIGIT_BITS = 6, MOST_DIGITS = 10 };

/* The codes begin and end with filler, and so much more follows, where a reader may look ahead. */
enum { LAST_FILLER = 64 };

/* A suffix of a word is a place in the codes. Equal suffixes form a *group*, and the groups are
 * numbered in their order, with gaps. A suffix that begins with a whole long run stands for the
 * rows of all but the last LONG_RUN - 1 symbols of that run, and its group ignores their number. */
typedef struct {
    Alphabet alphabet;
    Packed codes;
    size_t size, word_count;
    Packed starts;        /* the place of each word, by rank */
    U64Array long_groups; /* the first and the end of those of each symbol and direction */
} Dictionary;

static inline Packed code_shape(const Alphabet *alphabet)
{
    return packed_shape(max_u64(alphabet->size, 1 << DIGIT_BITS) << ROLE_BITS);
}

/* Each code has a *link* beside it, once there is room. At a word's first place that is its rank.
 * At the place after each suffix's it is twice its group, plus 1 if it begins with a long run. */
void make_room_for_links(Dictionary *dictionary);

static inline Packed links_of(const Dictionary *dictionary)
{
    return packed_beside(dictionary->codes, 2 * dictionary->size);
}

static inline CodeRole role_at(Packed codes, size_t place)
{
    return (CodeRole)(codes.bytes[place * codes.stride] % (1 << ROLE_BITS));
}

static inline uint64_t symbol_at(Packed codes, size_t place)
{
    return packed_alone_at(codes, place) >> ROLE_BITS;
}

static inline bool begins_long_run(Packed codes, size_t place)
{
    return (uint32_t)(role_at(codes, place + LONG_RUN) == CODE_DIGIT) &
           (role_at(codes, place + LONG_RUN - 1) != CODE_DIGIT);
}

/* Reads the digits at `place`, if there are any, and moves past them. */
static inline uint64_t take_digits(Packed codes, size_t *place)
{
    uint64_t number = 0;
    for (uint32_t shift = 0; role_at(codes, *place) == CODE_DIGIT; shift += DIGIT_BITS)
        number |= symbol_at(codes, (*place)++) << shift;
    return number;
}

/* Of the run that begins at `place`: its length, and whether a greater symbol follows. */
typedef struct {
    uint64_t length;
    bool rises;
} LongRun;

static inline LongRun long_run_at(Packed codes, size_t place)
{
    size_t after = place + LONG_RUN;
    const uint64_t length = LONG_RUN + take_digits(codes, &after);
    return (LongRun){length, symbol_at(codes, after) > symbol_at(codes, place)};
}

/* The place of the overlap of the word at `start`. */
static inline size_t overlap_of(Packed codes, size_t start)
{
    while (role_at(codes, ++start) != CODE_CUT)
        continue;
    return start;
}

/* How much of the text the codes [from, to) stand for. */
uint64_t width_of_codes(const Alphabet *alphabet, Packed codes, size_t from, size_t to);

/* The codes divide into `part_count` parts of whole words, of about `part_size` each. */
static inline size_t part_count(const Dictionary *dictionary, size_t part_size)
{
    return (dictionary->size + part_size - 1) / part_size;
}

size_t part_start(const Dictionary *dictionary, size_t part_size, size_t part);

/* The alphabet of the next level, whose widths are at most `n`. `measures` has each symbol's
 * fingerprint in eight bytes and then its width, or is empty on the lowest level. It is replaced by
 * those of the words. */
Alphabet measure_words(const Dictionary *dictionary, uint64_t n, SpillBuffer *measures);

#endif
