/* Allocation that never returns NULL, and growing arrays. Release with free(). */
#ifndef LZBWT_MEMORY_H
#define LZBWT_MEMORY_H

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#define NEVER_NULL __attribute__((returns_nonnull, warn_unused_result))

enum { HUGE_PAGE = 2 << 20 };

/* Tunes the allocator for large tables. */
void memory_setup(void);

void *allocate(size_t count, size_t size) NEVER_NULL;
void *allocate_zeroed(size_t count, size_t size) NEVER_NULL;
void *reallocate(void *block, size_t count, size_t size) NEVER_NULL;

/* Names the phase and the amount, and exits. For allocations that a library makes. */
_Noreturn void fail_out_of_memory(size_t count, size_t size);
_Noreturn void fail_out_of_memory_for(const char *subject, const char *purpose, double bytes);

/* `address` need not be valid. Without the empty statement GCC drops the calls to any function that
 * only prefetches. */
static inline void prefetch(const void *address)
{
    __builtin_prefetch(address);
    __asm__ volatile("");
}

/* A growing array; all zero is the empty one. The macros take the array itself, and evaluate it
 * more than once. */
#define ARRAY(Type)                                                                                \
    struct {                                                                                       \
        Type *at; /* NOLINT(bugprone-macro-parentheses): a type */                                 \
        size_t count, capacity;                                                                    \
    }

typedef ARRAY(uint8_t) ByteArray;
typedef ARRAY(uint32_t) U32Array;
typedef ARRAY(uint64_t) U64Array;

void *array_grow(void *block, size_t *capacity, size_t wanted, size_t size) NEVER_NULL;

/* Makes room for `wanted` elements in all. Afterwards `at` is not NULL. */
#define ARRAY_RESERVE(array, wanted)                                                               \
    ((wanted) >= (array).capacity ? (void)((array).at = array_grow((array).at, &(array).capacity,  \
                                                                   (wanted), sizeof *(array).at))  \
                                  : (void)0)

/* New elements are not initialised. */
#define ARRAY_RESIZE(array, wanted) (ARRAY_RESERVE(array, wanted), (void)((array).count = (wanted)))

#define ARRAY_PUSH(array, ...)                                                                     \
    (ARRAY_RESERVE(array, (array).count + 1), (array).at[(array).count] = (__VA_ARGS__),           \
     (void)(array).count++)

#define ARRAY_LAST(array) ((array).at[(array).count - 1])

#define ARRAY_FREE(array)                                                                          \
    (free((array).at), (array).at = NULL, (void)((array).count = (array).capacity = 0))

#endif
