/* Karp-Rabin fingerprints (hash.h) of long texts, from tables, at about a cycle a letter. */
#ifndef LZBWT_FINGERPRINTER_H
#define LZBWT_FINGERPRINTER_H

#include <stddef.h>

#include "common/base/hash.h"
#include "common/base/text.h"

/* So many terms below 2^61 can be added without an overflow. */
enum { FINGERPRINT_BLOCK = 8 };

typedef struct {
    uint64_t block_shift; /* the base to the power of FINGERPRINT_BLOCK */
    uint64_t terms[FINGERPRINT_BLOCK]
                  [256]; /* what a byte adds when so many of its block follow it */
} Fingerprinter;

/* Bytes stand for letters as in `order`. The caller frees it. */
Fingerprinter *fingerprinter_create(Order order);

uint64_t fingerprint_add_letters(const Fingerprinter *tables, uint64_t value, const uint8_t *bytes,
                                 size_t count);

static inline uint64_t fingerprint_add_symbol(uint64_t value, Symbol symbol)
{
    return fingerprint_multiply_add(value, FINGERPRINT_BASE, fingerprint_of_symbol(symbol).value);
}

#endif
