/* AVX2 code that is chosen at run time. Whatever uses it has a portable version with the same
 * results, and LZBWT_PORTABLE in the environment forces that one. */
#ifndef LZBWT_VECTOR_H
#define LZBWT_VECTOR_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef uint8_t Vector __attribute__((vector_size(32)));

#ifdef __x86_64__

#include <immintrin.h>

/* Marks a function that may be called only if has_vectors(). */
#define VECTOR_CODE __attribute__((target("avx2")))

static inline bool has_vectors(void)
{
    return __builtin_cpu_supports("avx2") && !getenv("LZBWT_PORTABLE");
}

VECTOR_CODE static inline bool is_zero_vector(Vector vector)
{
    return _mm256_testz_si256((__m256i)vector, (__m256i)vector);
}

/* Bit i is the top bit of lane i. */
VECTOR_CODE static inline uint32_t lane_bits(Vector vector)
{
    return (uint32_t)_mm256_movemask_epi8((__m256i)vector);
}

#else

#define VECTOR_CODE

static inline bool has_vectors(void)
{
    return false;
}

static inline bool is_zero_vector(Vector vector)
{
    return memcmp(&vector, &(Vector){0}, sizeof vector) == 0;
}

static inline uint32_t lane_bits(Vector vector)
{
    uint32_t bits = 0;
    for (size_t i = 0; i < sizeof vector; i++)
        bits |= (uint32_t)(vector[i] >> 7) << i;
    return bits;
}

#endif

VECTOR_CODE static inline Vector load_vector(const uint8_t *bytes)
{
    Vector vector;
    memcpy(&vector, bytes, sizeof vector);
    return vector;
}

#endif
