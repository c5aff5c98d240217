/* Hash functions and fingerprints. No result may rest on equal hashes: compare the strings too. */
#ifndef LZBWT_HASH_H
#define LZBWT_HASH_H

#include <stdbool.h>
#include <stdint.h>

#include "common/base/numbers.h"
#include "common/base/tuning.h"

/* A table's slot keeps a *tag*, part of its key's hash, to spare most comparisons. The tests' build
 * ignores the tags, so that every key that a probe passes is a collision. */
#define COMPARED_TAG_BITS TUNED(UINT64_MAX, UINT64_C(0))

static inline bool tags_agree(uint64_t one, uint64_t other)
{
    return !((one ^ other) & COMPARED_TAG_BITS);
}

static inline uint64_t hash_mix(uint64_t value)
{
    value = (value ^ (value >> 32)) * UINT64_C(0x9e3779b97f4a7c15);
    value = (value ^ (value >> 29)) * UINT64_C(0xd6e8feb86659fd93);
    return value ^ (value >> 32);
}

static inline uint64_t hash_pair(uint64_t first, uint64_t second)
{
    return hash_mix(first * UINT64_C(0xa0761d6478bd642f) + second + UINT64_C(0x2545f4914f6cdd1d));
}

/* Of a few bytes, such as a name. formats/rlx.md defines it, so it must not change. */
static inline uint64_t hash_bytes(const uint8_t *bytes, size_t size)
{
    uint64_t hash = size;
    for (size_t i = 0; i < size; i++)
        hash = hash * 257 + bytes[i];
    return hash_mix(hash);
}

/* A Karp-Rabin fingerprint modulo 2^61 - 1, as formats/container.md defines it. */
typedef struct {
    uint64_t value;
    uint64_t shift; /* the base raised to the string's length */
} Fingerprint;

#define FINGERPRINT_MODULUS ((UINT64_C(1) << 61) - 1)
#define FINGERPRINT_BASE UINT64_C(1609587929392839161)
#define EMPTY_FINGERPRINT ((Fingerprint){0, 1})

/* Requires number < (2^61 - 1)^2. */
static inline uint64_t fingerprint_reduce(uint128_t number)
{
    const uint64_t folded = ((uint64_t)number & FINGERPRINT_MODULUS) + (uint64_t)(number >> 61);
    return folded >= FINGERPRINT_MODULUS ? folded - FINGERPRINT_MODULUS : folded;
}

/* (a * b + c) modulo 2^61 - 1, for operands below that. */
static inline uint64_t fingerprint_multiply_add(uint64_t a, uint64_t b, uint64_t c)
{
    return fingerprint_reduce((uint128_t)a * b + c);
}

static inline Fingerprint fingerprint_of_symbol(uint32_t symbol)
{
    return (Fingerprint){(uint64_t)symbol + 1, FINGERPRINT_BASE};
}

static inline Fingerprint fingerprint_join(Fingerprint left, Fingerprint right)
{
    return (Fingerprint){fingerprint_multiply_add(left.value, right.shift, right.value),
                         fingerprint_multiply_add(left.shift, right.shift, 0)};
}

static inline Fingerprint fingerprint_repeat(Fingerprint base, uint64_t times)
{
    Fingerprint result = EMPTY_FINGERPRINT;
    for (; times; times /= 2) {
        if (times % 2)
            result = fingerprint_join(result, base);
        base = fingerprint_join(base, base);
    }
    return result;
}

#endif
