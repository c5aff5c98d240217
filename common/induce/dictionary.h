/* The distinct LMS substrings of a level, whose ranks are the next level's symbols. Each goes from
 * one LMS position to the next, and includes the symbol there, its *overlap*.
 *
 * They lie in one array of *codes*, each a symbol above two bits that tell its role. A run of
 * LONG_RUN symbols or more is shortened to that many, and digits follow with the number dropped:
 *
 *     A C G T A   A T T T T T T T T 3 C   ~ ~ ~   …        two substrings, and padding
 *     ^       ^   ^                   ^                    CODE_LMS
 */
#ifndef LZBWT_DICTIONARY_H
#define LZBWT_DICTIONARY_H

#include "common/induce/alphabet.h"
#include "common/io/spill_buffer.h"

typedef enum { CODE_PLAIN, CODE_LMS, CODE_DIGIT, CODE_PADDING } CodeRole;

enum { ROLE_BITS = 2, LONG_RUN = 8, DIGIT_BITS = 6, MOST_DIGITS = 10 };

/* The codes begin and end with padding, and this much more follows so that readers can overrun. */
enum { END_PADDING = 64 };

/* A suffix of a substring is a *place*: an index into the codes. Equal suffixes form a *group*, and
 * groups are numbered in order, with gaps. A suffix that begins with a whole long run stands for
 * the rows of all but its last LONG_RUN - 1 symbols, and its *long group* ignores that number. */
typedef struct {
    Alphabet alphabet;
    Packed codes;
    size_t size, count;   /* of the codes; of the substrings */
    Packed starts;        /* the place of each substring, by rank */
    U64Array long_groups; /* their range for each symbol and direction, as first and end */
} Dictionary;

static inline Packed code_shape(const Alphabet *alphabet)
{
    return packed_shape(max_u64(alphabet->size, 1 << DIGIT_BITS) << ROLE_BITS);
}

/* Adds a *link* field beside each code. At a substring's first place it will hold its rank. At the
 * place after each suffix's, it holds twice its group, plus 1 if it begins with a long run. */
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

/* The place of the overlap of the substring at `start`. */
static inline size_t overlap_of(Packed codes, size_t start)
{
    while (role_at(codes, ++start) != CODE_LMS)
        continue;
    return start;
}

/* How much of the text the codes [from, to) stand for. */
uint64_t width_of_codes(const Alphabet *alphabet, Packed codes, size_t from, size_t to);

/* The codes divide into parts of whole substrings, of about `part_size` codes each. */
static inline size_t part_count(const Dictionary *dictionary, size_t part_size)
{
    return (dictionary->size + part_size - 1) / part_size;
}

size_t part_start(const Dictionary *dictionary, size_t part_size, size_t part);

/* The alphabet of the next level, whose widths are at most `n`. `measures` has each symbol's
 * fingerprint in eight bytes and then its width, or is empty on the lowest level. It is replaced by
 * those of the substrings. */
Alphabet measure_substrings(const Dictionary *dictionary, uint64_t n, SpillBuffer *measures);

#endif
