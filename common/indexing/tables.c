#include "common/indexing/tables.h"

#include "common/base/budget.h"
#include "common/index/move_table.h"

enum { EARLY_PART = 4 };

static void allocate_within(Packed *const *columns, uint64_t rows, uint64_t room)
{
    const size_t size = (rows + SPARE_ROWS) * packed_interleave(columns, NULL);
    packed_interleave(columns, spill_array_allocate(size, room));
}

void table_allocate(Packed *const *columns, uint64_t rows)
{
    allocate_within(columns, rows, budget_limit() / 8 * 5);
}

void table_allocate_early(Packed *const *columns, uint64_t rows)
{
    allocate_within(columns, rows, budget_limit() / EARLY_PART);
}

void predecessors_finish(Predecessors *table, uint64_t n)
{
    table->shift = bit_width(n / (table->count + 1));
    table->buckets = packed_shape(table->count);
    const uint64_t count = bucket_count(table, n);
    table->buckets.bytes = spill_array_allocate((count + SPARE_ROWS) * table->buckets.width,
                                                budget_limit() / EARLY_PART);
    predecessors_fill(*table, n, spill_arrays_trim);
}
