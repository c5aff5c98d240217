#include "common/induce/spread.h"

#include "common/base/numbers.h"

static inline Samples samples_in_block(const Spreader *spreader, size_t member, uint64_t block)
{
    return spreader->bucket.samples
               ? moved_samples(spreader->ends.at[member], -(block * spreader->width))
               : (Samples){0, 0};
}

/* Joins neighbours that are both inside runs. */
static inline void put(Spreader *spreader, Rows rows, Samples samples)
{
    const UnevenBucket *bucket = &spreader->bucket;
    const ptrdiff_t last = spreader->next - bucket->step;
    if (!rows.before && spreader->next && !bucket->first[last].before) {
        bucket->first[last].count += rows.count;
        if (bucket->samples)
            join_samples(&bucket->samples[last], samples, bucket->step);
        return;
    }
    bucket->first[spreader->next] = rows;
    if (bucket->samples)
        bucket->samples[spreader->next] = samples;
    spreader->next += bucket->step;
}

static inline Rows inside_runs(const Spreader *spreader, uint64_t count)
{
    return (Rows){count, 0, bucket_of(spreader->bucket.symbol, NO_BUCKET)};
}

/* Puts the blocks up to that of `length`, which none of the members [from, to) is shorter than. */
static void put_blocks(Spreader *spreader, size_t from, size_t to, uint64_t length)
{
    const Member *stack = spreader->stack.at;
    if (spreader->blocks + 1 < length) {
        uint64_t rows = 0;
        for (size_t i = from; i < to; i++)
            rows += stack[i].rows.count;
        Samples samples = samples_in_block(spreader, from, spreader->blocks + 1);
        join_samples(&samples, samples_in_block(spreader, to - 1, length - 1),
                     spreader->bucket.step);
        put(spreader, inside_runs(spreader, rows * (length - 1 - spreader->blocks)), samples);
    }
    for (size_t i = from; i < to; i++)
        put(spreader,
            stack[i].length == length ? stack[i].rows : inside_runs(spreader, stack[i].rows.count),
            samples_in_block(spreader, i, length));
    spreader->blocks = length;
}

/* Pushes the members [from, to) of lengths in [least, limit). Longer ones that become neighbours
 * are joined, so the new list is at most about twice as long as it has members in that range. */
static void push_range(Spreader *spreader, size_t from, size_t to, uint64_t least, uint64_t limit)
{
    ARRAY_RESERVE(spreader->stack, to + (to - from));
    if (spreader->bucket.samples)
        ARRAY_RESERVE(spreader->ends, to + (to - from));
    Member *stack = spreader->stack.at;
    Samples *ends = spreader->bucket.samples ? spreader->ends.at : NULL;
    size_t end = to;
    for (size_t i = from; i < to; i++) {
        const Member member = {stack[i].rows, stack[i].length < limit ? stack[i].length : 0};
        if (member.length && member.length < least)
            continue;
        if (member.length || end == to || stack[end - 1].length) {
            if (ends)
                ends[end] = ends[i];
            stack[end++] = member;
        } else {
            if (ends)
                join_samples(&ends[end - 1], ends[i], spreader->bucket.step);
            stack[end - 1].rows.count += member.rows.count;
        }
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
        put_blocks(spreader, from, to, shortest);
    } else {
        push_range(spreader, from, to, shortest, middle);
        spread(spreader, to);
    }
    if (shortest < longest) {
        push_range(spreader, from, to, middle, UINT64_MAX);
        spread(spreader, to);
    }
}

void spread_runs(Spreader *spreader, const Dictionary *dictionary, UnevenBucket bucket)
{
    const uint64_t width = bucket.samples ? dictionary->widths.at[bucket.symbol] : 0;
    *spreader = (Spreader){spreader->stack, spreader->ends, bucket, width, 0, 0};
    spreader->stack.count = spreader->ends.count = 0;
    for (ptrdiff_t i = 0; spreader->stack.count < bucket.count; i += bucket.step) {
        const Token token = dictionary->tokens.at[bucket.first[i].before + 1];
        const uint64_t length = token_length(&dictionary->alphabet, token);
        ARRAY_PUSH(spreader->stack, (Member){bucket.first[i], length});
        if (bucket.samples)
            ARRAY_PUSH(spreader->ends, moved_samples(bucket.samples[i], length * width));
    }
    spread(spreader, 0);
}
