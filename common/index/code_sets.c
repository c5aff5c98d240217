#include "common/index/code_sets.h"

CodeSets code_sets_shape(const MoveTable *table)
{
    CodeSets sets = {.bytes = packed_of_width(1), .set_size = (table->code_count + 7) / 8};
    uint64_t count = table->count + SPARE_ROWS;
    do {
        count = (count + SET_FANOUT - 1) / SET_FANOUT;
        sets.starts[++sets.top] = sets.size;
        sets.size += count * sets.set_size;
    } while (count > 1);
    return sets;
}

static inline bool has_code(const MoveTable *table, const CodeSets *sets, size_t level,
                            uint64_t index, uint64_t code)
{
    if (!level)
        return code_at(table, index) == code;
    const uint8_t *set = sets->bytes.bytes + sets->starts[level] + index * sets->set_size;
    return set[code / 8] >> code % 8 & 1;
}

uint64_t next_with_code(const MoveTable *table, const CodeSets *sets, uint64_t code, uint64_t from,
                        uint64_t to)
{
    for (uint64_t level = 0, index = from; index << level * SET_FANOUT_BITS <= to;) {
        if (has_code(table, sets, level, index, code)) {
            if (!level--)
                return index;
            index *= SET_FANOUT;
        } else if (++index % SET_FANOUT == 0) {
            index /= SET_FANOUT;
            level++;
        }
    }
    return to + 1;
}

uint64_t previous_with_code(const MoveTable *table, const CodeSets *sets, uint64_t code,
                            uint64_t least, uint64_t from)
{
    for (uint64_t level = 0, end = from + 1; end << level * SET_FANOUT_BITS > least;) {
        if (has_code(table, sets, level, end - 1, code)) {
            if (!level--)
                return end - 1;
            end *= SET_FANOUT;
        } else if (--end % SET_FANOUT == 0) {
            end /= SET_FANOUT;
            level++;
        }
    }
    return least;
}
