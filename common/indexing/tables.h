/* Allocates the tables of an index. Any of them may spill to the scratch file. */
#ifndef LZBWT_TABLES_H
#define LZBWT_TABLES_H

#include "common/base/predecessor.h"
#include "common/io/spill_array.h"

/* Allocates `rows` + SPARE_ROWS zeroed rows for a NULL-terminated list of interleaved columns,
 * whose widths must be set. Free the first column's bytes with spill_array_free(). */
void table_allocate(Packed *const *columns, uint64_t rows);

/* The same, but spills sooner: for a table that is not read until other work is done. */
void table_allocate_early(Packed *const *columns, uint64_t rows);

/* As packed_shape(), but wide enough for packed_alone_at(). */
static inline Packed shared_shape(uint64_t largest)
{
    return packed_shape(max_u64(largest, 1 << BITS_A_BYTE));
}

/* Builds the buckets of a predecessor search. Requires that the keys are set, and below n. */
void predecessors_finish(Predecessors *table, uint64_t n);

#endif
