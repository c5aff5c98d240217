/* Suffix arrays of plain bytes, with indexes no wider than the text needs. They are sorted by
 * suffix_array_divsufsort.c or, without that library, by suffix_array_sais.c. */
#ifndef LZBWT_SUFFIX_ARRAY_H
#define LZBWT_SUFFIX_ARRAY_H

#include <stddef.h>
#include <stdint.h>

#include "common/base/memory.h"

typedef enum { INDEX_32_BITS, INDEX_64_BITS } IndexWidth;

/* Release `at` with free(). */
typedef struct {
    void *at;
    IndexWidth width;
} Indexes;

static inline size_t index_size(IndexWidth width)
{
    return width == INDEX_64_BITS ? sizeof(uint64_t) : sizeof(uint32_t);
}

static inline Indexes indexes_create(size_t count, IndexWidth width)
{
    return (Indexes){allocate(count, index_size(width)), width};
}

static inline size_t index_at(Indexes indexes, size_t i)
{
    return indexes.width == INDEX_64_BITS ? ((const uint64_t *)indexes.at)[i]
                                          : ((const uint32_t *)indexes.at)[i];
}

static inline void set_index(Indexes indexes, size_t i, size_t value)
{
    if (indexes.width == INDEX_64_BITS)
        ((uint64_t *)indexes.at)[i] = value;
    else
        ((uint32_t *)indexes.at)[i] = (uint32_t)value;
}

/* The name of the one that was linked, for messages. */
extern const char suffix_sorter[];

/* Sorts the `size` nonempty suffixes. The indexes are wider than `least_width` if need be. */
Indexes sort_suffixes(const uint8_t *text, size_t size, IndexWidth least_width);

#endif
