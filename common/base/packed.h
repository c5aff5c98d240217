/* Integers in no more bytes than they need: arrays of one width, and streams of prefix varints.
 * Both are read eight bytes at a time, so PACKED_SLACK bytes must follow them. */
#ifndef LZBWT_PACKED_H
#define LZBWT_PACKED_H

#include <endian.h>
#include <string.h>

#include "common/base/memory.h"
#include "common/base/numbers.h"
#include "common/base/tuning.h"

/* The tests' build fills less of a byte, so that small texts reach widths of more than four. */
enum { BITS_A_BYTE = TUNED(8, 3) };

enum { PACKED_SLACK = 8 };

static inline uint64_t load_u64(const uint8_t *bytes)
{
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return le64toh(word);
}

static inline void store_u64(uint8_t *bytes, uint64_t value)
{
    value = htole64(value);
    memcpy(bytes, &value, sizeof value);
}

typedef struct {
    uint8_t *bytes;
    size_t width;
    size_t stride; /* more than the width, if it shares its memory with another array */
    uint64_t mask;
} Packed;

/* An array of this width, from 1 to 8, that has no bytes yet. */
static inline Packed packed_of_width(size_t width)
{
    return (Packed){NULL, width, width, UINT64_MAX >> (64 - 8 * width)};
}

/* The shape of an array of values up to `largest`; it has no bytes yet. */
static inline Packed packed_shape(uint64_t largest)
{
    return packed_of_width(min_u64((bit_width(largest | 1) + BITS_A_BYTE - 1) / BITS_A_BYTE, 8));
}

static inline void packed_allocate(Packed *array, size_t count)
{
    array->bytes = allocate(count + PACKED_SLACK, array->stride);
}

/* An array interleaved with `first`, whose stride has room for it. Reading the same index of both
 * then costs one cache miss and one TLB miss. */
static inline Packed packed_beside(Packed first, uint64_t largest)
{
    const Packed shape = packed_shape(largest);
    return (Packed){first.bytes + first.width, shape.width, first.stride, shape.mask};
}

/* Makes the arrays, which NULL ends, the columns of one table at `bytes`. That may be NULL, to
 * learn the size of a row, which it returns. */
static inline size_t packed_interleave(Packed *const *columns, uint8_t *bytes)
{
    size_t stride = 0;
    for (Packed *const *column = columns; *column; column++) {
        (*column)->bytes = bytes ? bytes + stride : NULL;
        stride += (*column)->width;
    }
    for (Packed *const *column = columns; *column; column++)
        (*column)->stride = stride;
    return stride;
}

static inline void packed_free(Packed *array)
{
    free(array->bytes);
    array->bytes = NULL;
}

static inline uint64_t packed_at(Packed array, size_t index)
{
    return load_u64(array.bytes + index * array.stride) & array.mask;
}

/* The same, but reads no neighbour, which another thread may be setting. Requires width >= 2. */
static inline uint64_t packed_alone_at(Packed array, size_t index)
{
    const uint8_t *bytes = array.bytes + index * array.stride;
    if (array.width >= 4) {
        uint32_t ends[2];
        memcpy(&ends[0], bytes, 4);
        memcpy(&ends[1], bytes + array.width - 4, 4);
        return le32toh(ends[0]) | (uint64_t)le32toh(ends[1]) << 8 * (array.width - 4);
    }
    uint16_t ends[2];
    memcpy(&ends[0], bytes, 2);
    memcpy(&ends[1], bytes + array.width - 2, 2);
    return le16toh(ends[0]) | (uint64_t)le16toh(ends[1]) << 8 * (array.width - 2);
}

/* The last of `count` ascending elements from `first` on that is <= `value`; else `first`. */
static inline size_t last_at_most(Packed array, size_t first, size_t count, uint64_t value)
{
    for (; count > 1; count -= count / 2)
        first += packed_at(array, first + count / 2) <= value ? count / 2 : 0;
    return first;
}

/* The index need not be valid. */
static inline void packed_prefetch(Packed array, size_t index)
{
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): no pointer may be formed outside the array */
    prefetch((const void *)((uintptr_t)array.bytes + index * array.stride));
}

/* It touches only that element, so threads may set neighbours. */
static inline void packed_set(Packed array, size_t index, uint64_t value)
{
    uint8_t *bytes = array.bytes + index * array.stride;
    if (array.width >= 4) {
        memcpy(bytes, &(uint32_t){htole32((uint32_t)value)}, 4);
        memcpy(bytes + array.width - 4,
               &(uint32_t){htole32((uint32_t)(value >> 8 * (array.width - 4)))}, 4);
    } else {
        bytes[0] = (uint8_t)value;
        bytes[array.width / 2] = (uint8_t)(value >> 8 * (array.width / 2));
        bytes[array.width - 1] = (uint8_t)(value >> 8 * (array.width - 1));
    }
}

/* Writes a number below 2^61 as a prefix varint, whose three lowest bits count its further bytes,
 * and returns its end. Unlike encode_varint(), it never branches. It may change eight bytes. */
static inline uint8_t *put_sized(uint8_t *bytes, uint64_t number)
{
    const uint64_t more = (uint64_t)(63 ^ __builtin_clzll(number << 3 | 1)) / 8;
    store_u64(bytes, number << 3 | more);
    return bytes + more + 1;
}

static inline uint64_t take_sized(const uint8_t **bytes)
{
    const uint64_t word = load_u64(*bytes);
    const uint64_t unused = 56 - 8 * (word & 7);
    *bytes += (word & 7) + 1;
    return word << unused >> (unused + 3);
}

/* Makes room for `count` more numbers, and returns where they go. */
static inline uint8_t *room_for_sized(ByteArray *stream, size_t count)
{
    ARRAY_RESERVE(*stream, stream->count + 8 * count);
    return stream->at + stream->count;
}

static inline void append_sized(ByteArray *stream, uint64_t number)
{
    const uint8_t *end = put_sized(room_for_sized(stream, 1), number);
    stream->count = (size_t)(end - stream->at);
}

#endif
