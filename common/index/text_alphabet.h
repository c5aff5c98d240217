/* What a text's letters say of it: whether it is DNA, and whether it has lower case. */
#ifndef LZBWT_TEXT_ALPHABET_H
#define LZBWT_TEXT_ALPHABET_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* It starts as zero. */
typedef struct {
    bool has_lower_case, has_u;
    bool has_non_dna; /* a letter that is no IUPAC code, gap or mask, in either case */
    uint8_t bases;    /* a bit for each of A, C, G and T */
} TextAlphabet;

enum { ALL_FOUR_BASES = 15 };

/* Avoids <ctype.h>, which follows the locale of the library's caller. */
static inline uint8_t upper_case(uint8_t byte)
{
    return byte >= 'a' && byte <= 'z' ? (uint8_t)(byte - ('a' - 'A')) : byte;
}

static inline void alphabet_add(TextAlphabet *alphabet, uint8_t byte)
{
    static const char letters[] = "ACGTUNRYSWKMBDHVX-.*\n";
    const char *letter = memchr(letters, upper_case(byte), sizeof letters - 1);
    alphabet->has_lower_case |= upper_case(byte) != byte;
    alphabet->has_u |= upper_case(byte) == 'U';
    alphabet->has_non_dna |= !letter;
    if (letter)
        alphabet->bases |= (uint8_t)(1U << (letter - letters) & ALL_FOUR_BASES);
}

#endif
