#include "common/base/fingerprinter.h"

Fingerprinter *fingerprinter_create(Order order)
{
    Fingerprinter *tables = allocate(1, sizeof *tables);
    uint64_t shift = 1;
    for (size_t after = 0; after < FINGERPRINT_BLOCK; after++) {
        for (size_t byte = 0; byte < COUNT_OF(tables->terms[after]); byte++)
            tables->terms[after][byte] = fingerprint_multiply_add(
                fingerprint_of_symbol(letter_of_byte(order, (uint8_t)byte)).value, shift, 0);
        shift = fingerprint_multiply_add(shift, FINGERPRINT_BASE, 0);
    }
    tables->block_shift = shift;
    return tables;
}

/* Only one multiplication per block depends on the previous block, so the rest is pipelined. */
uint64_t fingerprint_add_letters(const Fingerprinter *tables, uint64_t value, const uint8_t *bytes,
                                 size_t count)
{
    for (; count >= FINGERPRINT_BLOCK; bytes += FINGERPRINT_BLOCK, count -= FINGERPRINT_BLOCK) {
        uint64_t sum = 0;
#pragma GCC unroll 8
        for (size_t i = 0; i < FINGERPRINT_BLOCK; i++)
            sum += tables->terms[FINGERPRINT_BLOCK - 1 - i][bytes[i]];
        value = fingerprint_multiply_add(value, tables->block_shift, fingerprint_reduce(sum));
    }
    for (size_t i = 0; i < count; i++)
        value = fingerprint_multiply_add(value, FINGERPRINT_BASE, tables->terms[0][bytes[i]]);
    return value;
}
