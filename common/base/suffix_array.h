/* Suffix arrays of plain bytes, by libdivsufsort, with indexes no wider than the text needs. */
#ifndef LZBWT_SUFFIX_ARRAY_H
#define LZBWT_SUFFIX_ARRAY_H

#include <stddef.h>
#include <stdint.h>

typedef enum { INDEX_32_BITS, INDEX_64_BITS } IndexWidth;

/* Release `at` with free(). */
typedef struct {
    void *at;
    IndexWidth width;
} Indexes;

Indexes indexes_create(size_t count, IndexWidth width);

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

/* The `size` suffixes that are not empty. The indexes are wider than `least_width` if they must be.
 */
Indexes sort_suffixes(const uint8_t *text, size_t size, IndexWidth least_width);

#endif
