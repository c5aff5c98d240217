#include "common/index/move_table.h"

uint64_t row_of(const MoveTable *table, MovePosition position)
{
    uint64_t row = packed_at(table->block_rows, position.entry / ENTRIES_A_BLOCK) + position.offset;
    for (uint64_t entry = position.entry; entry % ENTRIES_A_BLOCK;)
        row += length_at(table, --entry);
    return row;
}

MovePosition position_of_row(const MoveTable *table, uint64_t row)
{
    const uint64_t block = last_at_most(table->block_rows, 0, block_count(table), row);
    MovePosition position = {block * ENTRIES_A_BLOCK, row - packed_at(table->block_rows, block)};
    const uint64_t last = min_u64(position.entry + ENTRIES_A_BLOCK, table->count) - 1;
    for (uint64_t length; position.entry < last &&
                          position.offset >= (length = length_alone_at(table, position.entry));)
        position = (MovePosition){position.entry + 1, position.offset - length};
    return position;
}
