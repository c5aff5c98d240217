/* Which letters of the text a pattern's letter allows. Each byte on either side becomes a *class*.
 * With IUPAC codes that is a set of bases, a bit each, and any other letter of the text has a fifth
 * bit, which no code has. Otherwise it is the byte. */
#ifndef LZBWT_LETTER_SETS_H
#define LZBWT_LETTER_SETS_H

#include "common/search/branches.h"

enum { BASE_A = 1, BASE_C = 2, BASE_G = 4, BASE_T = 8, OTHER_LETTER = 16 };

typedef struct {
    uint64_t plain; /* all ones if the classes are bytes, and else 0 */
    uint8_t of_pattern[256], of_text[256];
    uint8_t of_code[MOST_CODES];
    uint16_t only_code[256]; /* the one code that a class allows, or ANY_CODE or ABSENT_CODE */
} LetterSets;

void letter_sets_fill(LetterSets *sets, const Index *index, bool reads_iupac);

/* The bases that an IUPAC code stands for, in either case; 0 if the byte is none. U is T. */
uint8_t bases_of_code(uint8_t byte);

/* The offset of the first byte that is no IUPAC code, or the size. */
size_t find_bad_letter(const uint8_t *bytes, size_t size);

static inline uint8_t complement_bases(uint8_t bases)
{
    return (uint8_t)((bases & BASE_A) << 3 | (bases & BASE_C) << 1 | (bases & BASE_G) >> 1 |
                     (bases & BASE_T) >> 3);
}

/* Compares up to eight classes, a byte each. A result byte is nonzero where they mismatch. */
static inline uint64_t disallowed(const LetterSets *sets, uint64_t text, uint64_t pattern)
{
    return (text ^ pattern) & (text | sets->plain);
}

#endif
