/* Small integer helpers, varints and decimal numbers. */
#ifndef LZBWT_NUMBERS_H
#define LZBWT_NUMBERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

__extension__ typedef unsigned __int128 uint128_t;

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Inlines a function that takes a callback, so that the callback is inlined too. */
#define SPECIALISED static inline __attribute__((always_inline))

/* The indices from `from` up to, and without, `to`. */
typedef struct {
    size_t from, to;
} Range;

static inline uint64_t min_u64(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t max_u64(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

static inline int64_t min_i64(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static inline int64_t max_i64(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

static inline int32_t min_i32(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

static inline int32_t max_i32(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

/* a - b, or 0 if that would be negative. */
static inline uint64_t minus_or_zero(uint64_t a, uint64_t b)
{
    return a > b ? a - b : 0;
}

/* The number of bits that `value` needs; 0 for 0. */
static inline uint32_t bit_width(uint64_t value)
{
    return value ? 64 - (uint32_t)__builtin_clzll(value) : 0;
}

/* The first index whose value is at least `wanted`, or `count`, in an ascending array. */
static inline size_t lower_bound(const uint64_t *values, size_t count, uint64_t wanted)
{
    size_t first = 0;
    while (count > 1) {
        const size_t half = count / 2;
        first += values[first + half - 1] < wanted ? half : 0;
        count -= half;
    }
    return first + (count == 1 && values[first] < wanted);
}

enum { MAX_VARINT_SIZE = 10 };

/* Writes a varint (LEB128: seven bits a byte, the lowest first) and returns its size. It may change
 * the next byte too, which avoids an unpredictable branch between one byte and two. */
static inline size_t encode_varint(uint8_t *bytes, uint64_t number)
{
    size_t size = 0;
    for (; number >= 1 << 14; number >>= 7)
        bytes[size++] = (uint8_t)(number | 0x80);
    const size_t more = number >= 0x80;
    bytes[size] = (uint8_t)(number | more << 7);
    bytes[size + 1] = (uint8_t)(number >> 7);
    return size + 1 + more;
}

/* Reads what encode_varint() wrote, unchecked, and moves past it. */
static inline uint64_t take_varint(const uint8_t **bytes)
{
    uint64_t number = 0;
    for (uint32_t shift = 0;; shift += 7) {
        const uint8_t byte = *(*bytes)++;
        number |= (uint64_t)(byte & 0x7f) << shift;
        if (byte < 0x80)
            return number;
    }
}

enum { MAX_DECIMAL_SIZE = 20 };

/* Writes the number in decimal, and returns its end. */
static inline uint8_t *put_decimal(uint8_t *text, uint64_t number)
{
    uint8_t *end = text + 1;
    for (uint64_t power = 10; end < text + MAX_DECIMAL_SIZE && number >= power; power *= 10)
        end++;
    for (uint8_t *digit = end; digit > text; number /= 10)
        *--digit = (uint8_t)('0' + number % 10);
    return end;
}

/* Reads text[0..size) as a decimal number. False unless it is all digits and fits. */
static inline bool parse_decimal(const char *text, size_t size, uint64_t *number)
{
    *number = 0;
    for (size_t i = 0; i < size; i++)
        if (text[i] < '0' || text[i] > '9' || __builtin_mul_overflow(*number, 10, number) ||
            __builtin_add_overflow(*number, (uint64_t)(text[i] - '0'), number))
            return false;
    return size > 0;
}

#endif
