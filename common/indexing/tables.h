/* Making the tables of an index. Any of them may wait in the scratch file. */
#ifndef LZBWT_TABLES_H
#define LZBWT_TABLES_H

#include "common/base/predecessor.h"
#include "common/io/spill_array.h"

/* Gives the columns, which NULL ends and which have their widths, `rows` rows of zeros and the
 * spare ones. The first column's bytes are then the table's, for spill_array_free(). */
void table_allocate(Packed *const *columns, uint64_t rows);

/* The same for a table that is not needed until other work is done, and should leave it room. */
void table_allocate_early(Packed *const *columns, uint64_t rows);

/* As packed_shape(), but wide enough for packed_alone_at(). */
static inline Packed shared_shape(uint64_t largest)
{
    return packed_shape(max_u64(largest, 1 << BITS_A_BYTE));
}

/* Makes the buckets, once the keys are set. They are below n. */
void predecessors_finish(Predecessors *table, uint64_t n);

#endif
