#include "common/induce/long_runs.h"

typedef struct {
    RunItemArray *stack;
    RunKind kind;
    Rows *rows;
    size_t first;    /* of the runs that it has added */
    uint64_t blocks; /* so far */
} Expander;

static inline Samples samples_in_block(const Expander *expander, size_t item, uint64_t block)
{
    const Samples ends = expander->stack->at[item].ends;
    return (Samples){ends.first - block * expander->kind.width,
                     ends.last - block * expander->kind.width};
}

static inline void put(Expander *expander, Run run, Samples samples)
{
    Rows *rows = expander->rows;
    if (rows->runs.count > expander->first && ARRAY_LAST(rows->runs).value == run.value) {
        ARRAY_LAST(rows->runs).length += run.length;
        if (expander->kind.has_samples)
            rows->samples.at[rows->runs.count - 1].last = samples.last;
        return;
    }
    rows_reserve(rows, rows->runs.count + 1, expander->kind.has_samples);
    if (expander->kind.has_samples)
        rows->samples.at[rows->runs.count] = samples;
    rows->runs.at[rows->runs.count++] = run;
}

/* Puts the blocks up to that of `length`. Requires that no item in [from, to) is shorter. */
static void put_blocks(Expander *expander, size_t from, size_t to, uint64_t length)
{
    const RunItem *stack = expander->stack->at;
    const uint64_t inside = expander->kind.value;
    if (expander->blocks + 1 < length) {
        uint64_t rows = 0;
        for (size_t i = from; i < to; i++)
            rows += stack[i].rows.length;
        put(expander, (Run){inside, rows * (length - 1 - expander->blocks)},
            (Samples){samples_in_block(expander, from, expander->blocks + 1).first,
                      samples_in_block(expander, to - 1, length - 1).last});
    }
    for (size_t i = from; i < to; i++)
        put(expander,
            stack[i].length == length ? stack[i].rows : (Run){inside, stack[i].rows.length},
            samples_in_block(expander, i, length));
    expander->blocks = length;
}

/* Pushes the items [from, to) of lengths in [least, limit). Longer ones that become neighbours
 * are joined, so the new list is at most about twice as long as it has items in that range. */
static void push_range(RunItemArray *items, size_t from, size_t to, uint64_t least, uint64_t limit)
{
    ARRAY_RESERVE(*items, to + (to - from));
    RunItem *stack = items->at;
    size_t end = to;
    for (size_t i = from; i < to; i++) {
        const RunItem item = {stack[i].rows, stack[i].length < limit ? stack[i].length : 0,
                              stack[i].ends};
        if (item.length && item.length < least)
            continue;
        if (item.length || end == to || stack[end - 1].length) {
            stack[end++] = item;
        } else {
            stack[end - 1].ends.last = item.ends.last;
            stack[end - 1].rows.length += item.rows.length;
        }
    }
    items->count = end;
}

/* Puts the blocks of the items from `from` to the top of the stack. */
static void expand(Expander *expander, size_t from)
{
    RunItemArray *stack = expander->stack;
    const size_t to = stack->count;
    uint64_t shortest = UINT64_MAX;
    uint64_t longest = 0;
    for (size_t i = from; i < to; i++) {
        shortest = min_u64(shortest - 1, stack->at[i].length - 1) + 1;
        longest = max_u64(longest, stack->at[i].length);
    }
    /* Most runs are short, so those are split off first. */
    const uint64_t middle = min_u64(2 * shortest, longest - (longest - shortest) / 2);
    if (middle <= shortest + 1) {
        put_blocks(expander, from, to, shortest);
    } else {
        push_range(stack, from, to, shortest, middle);
        expand(expander, to);
    }
    if (shortest < longest) {
        push_range(stack, from, to, middle, UINT64_MAX);
        expand(expander, to);
    }
}

static Samples reversed(Samples samples)
{
    return (Samples){samples.last, samples.first};
}

static void reverse_items(RunItem *items, size_t count)
{
    for (size_t i = 0; i < count--; i++) {
        const RunItem first = items[i];
        const RunItem last = items[count];
        items[i] = (RunItem){last.rows, last.length, reversed(last.ends)};
        items[count] = (RunItem){first.rows, first.length, reversed(first.ends)};
    }
}

static void reverse_rows(Rows *rows, size_t from, bool has_samples)
{
    for (size_t to = rows->runs.count; from < to--; from++) {
        const Run run = rows->runs.at[from];
        rows->runs.at[from] = rows->runs.at[to];
        rows->runs.at[to] = run;
        if (has_samples) {
            const Samples samples = rows->samples.at[from];
            rows->samples.at[from] = reversed(rows->samples.at[to]);
            rows->samples.at[to] = reversed(samples);
        }
    }
}

void expand_long_runs(RunItemArray *items, RunKind kind, Rows *rows)
{
    Expander expander = {items, kind, rows, rows->runs.count, 0};
    if (kind.rises)
        reverse_items(items->at, items->count);
    expand(&expander, 0);
    if (kind.rises)
        reverse_rows(rows, expander.first, kind.has_samples);
    items->count = 0;
}
