#include "common/induce/spread.h"

#include "common/base/numbers.h"

static inline void put_inside(Spreader *spreader, uint64_t count)
{
    if (spreader->next != spreader->first && !spreader->next[-spreader->step].before) {
        spreader->next[-spreader->step].count += count;
    } else if (count) {
        *spreader->next = (Rows){count, 0, bucket_of(spreader->symbol, NO_BUCKET)};
        spreader->next += spreader->step;
    }
}

/* Puts the blocks up to that of `length`, which no member is shorter than. */
static void put_blocks(Spreader *spreader, const Member *members, size_t count, uint64_t length)
{
    uint64_t rows = 0;
    for (size_t i = 0; length > spreader->blocks + 1 && i < count; i++)
        rows += members[i].rows.count;
    put_inside(spreader, rows * (length - 1 - spreader->blocks));
    for (size_t i = 0; i < count; i++) {
        if (members[i].length == length) {
            *spreader->next = members[i].rows;
            spreader->next += spreader->step;
        } else {
            put_inside(spreader, members[i].rows.count);
        }
    }
    spreader->blocks = length;
}

/* Pushes the members [from, to) of lengths in [least, limit). Longer ones that become neighbours
 * are joined, so the new list is at most about twice as long as it has members in that range. */
static void push_range(Spreader *spreader, size_t from, size_t to, uint64_t least, uint64_t limit)
{
    ARRAY_RESERVE(spreader->stack, to + (to - from));
    Member *stack = spreader->stack.at;
    size_t end = to;
    for (size_t i = from; i < to; i++) {
        const Member member = stack[i];
        if (member.length && member.length < least)
            continue;
        if (member.length && member.length < limit)
            stack[end++] = member;
        else if (end > to && !stack[end - 1].length)
            stack[end - 1].rows.count += member.rows.count;
        else
            stack[end++] = (Member){member.rows, 0};
    }
    spreader->stack.count = end;
}

/* Puts the blocks of the members from `from` to the top of the stack. */
static void spread(Spreader *spreader, size_t from)
{
    const size_t to = spreader->stack.count;
    uint64_t shortest = UINT64_MAX;
    uint64_t longest = 0;
    for (size_t i = from; i < to; i++) {
        shortest = min_u64(shortest - 1, spreader->stack.at[i].length - 1) + 1;
        longest = max_u64(longest, spreader->stack.at[i].length);
    }
    /* Most runs are short, so those are split off first. */
    const uint64_t middle = min_u64(2 * shortest, longest - (longest - shortest) / 2);
    if (middle <= shortest + 1) {
        put_blocks(spreader, spreader->stack.at + from, to - from, shortest);
    } else {
        push_range(spreader, from, to, shortest, middle);
        spread(spreader, to);
    }
    if (shortest < longest) {
        push_range(spreader, from, to, middle, UINT64_MAX);
        spread(spreader, to);
    }
}

void spread_runs(Spreader *spreader, const Dictionary *dictionary, uint32_t symbol, Rows *first,
                 ptrdiff_t step, size_t count)
{
    *spreader = (Spreader){spreader->stack, first, first, step, symbol, 0};
    ARRAY_RESIZE(spreader->stack, count);
    for (size_t i = 0; i < count; i++) {
        const Rows rows = first[(ptrdiff_t)i * step];
        const Token token = dictionary->tokens.at[rows.before + 1];
        spreader->stack.at[i] = (Member){rows, token_length(&dictionary->alphabet, token)};
    }
    spread(spreader, 0);
}
