/* A suffix's *key* is its first letters in 64 bits. Only the common letters have a code, so that
 * DNA takes two bits a letter. Any other symbol ends the key, with the value that lies between its
 * common neighbours. So a greater key means a greater suffix, and equal keys decide nothing. */
#ifndef LZBWT_RADIX_KEYS_H
#define LZBWT_RADIX_KEYS_H

#include "common/base/numbers.h"

enum { BUCKET_BITS = 12, BUCKETS = 1 << BUCKET_BITS, LONGEST_KEY = 64 };

typedef struct {
    uint32_t bits;       /* of a code */
    uint64_t codes[256]; /* in the upper bits */
    uint64_t masks[256]; /* all ones for a common letter */
} KeyCode;

/* Chooses the common letters from a sample. With separators, the byte 0 is never common. */
KeyCode key_code_for(const uint8_t *letters, size_t count, bool has_separators);

/* Whether a sample of the keys spreads about evenly over the buckets, as in DNA, proteins or noise.
 * Requires LONGEST_KEY letters. */
bool keys_spread(const KeyCode *code, const uint8_t *letters, size_t count);

/* The key of a suffix, from its first byte and the key of the next. */
static inline uint64_t key_before(const KeyCode *code, uint8_t byte, uint64_t next)
{
    return code->codes[byte] | (next >> code->bits & code->masks[byte]);
}

static inline uint64_t key_of_bytes(const KeyCode *code, const uint8_t *bytes, size_t count)
{
    uint64_t key = 0;
    for (size_t i = min_u64(count, LONGEST_KEY); i-- > 0;)
        key = key_before(code, bytes[i], key);
    return key;
}

static inline size_t bucket_of_key(uint64_t key)
{
    return key >> (64 - BUCKET_BITS);
}

#endif
