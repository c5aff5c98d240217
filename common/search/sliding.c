#include "common/search/sliding.h"

/* A window's *tail* is searched with those of many others, since its steps miss the cache. */
enum { WINDOWS_AT_ONCE = TASK_SIZE / 32 + 2, TAIL_PAST_KMER = 3 };

static size_t window_count(const WindowSweep *sweep, size_t pattern)
{
    return minus_or_zero(sweep->patterns[pattern].size + 1, sweep->length);
}

static inline CountedInterval extended(const WindowSweep *sweep, CountedInterval rows,
                                       uint64_t code)
{
    const MoveTable *lf = &sweep->index->lf;
    if (!rows.count)
        return rows;
    rows.interval = fast_forward_ends(lf, &rows.interval);
    const bool is_one_run = rows.interval.first.entry == rows.interval.last.entry;
    if (!prepend_code(lf, &sweep->index->sets, &rows.interval, code))
        rows.count = 0;
    else if (!is_one_run)
        rows.count = interval_size(lf, &rows.interval);
    require_sound(sweep->work, rows.count <= lf->text.n);
    return rows;
}

static void note_change(WindowSweep *sweep, WindowChange change, CountedInterval staying,
                        CountedInterval all)
{
    const MoveTable *lf = &sweep->index->lf;
    if (change.before.count == staying.count && staying.count == all.count)
        return;
    change.count = all.count;
    change.top = staying.interval.first;
    if (staying.count && staying.count != all.count)
        change.above = row_of(lf, staying.interval.first) - row_of(lf, all.interval.first);
    require_sound(sweep->work,
                  staying.count <= all.count && change.above <= all.count - staying.count);
    WORK_PUSH(sweep->work, sweep->changes, change);
    WORK_PUSH(sweep->work, sweep->entering,
              (Match){.count = all.count - staying.count - change.above, .interval = all.interval});
}

/* The suffixes that were kept are those of the last window, which ends a letter later. One with the
 * same count has the same rows, and so have all longer ones. */
static void slide(WindowSweep *sweep, const Match *tail, size_t tail_size)
{
    const size_t length = sweep->length;
    const bool is_first = !sweep->done;
    const size_t start = window_count(sweep, sweep->pattern) - ++sweep->done;
    const uint8_t *bytes = sweep->patterns[sweep->pattern].bytes + start;
    const uint16_t *codes = sweep->index->codes_but_n.forward;
    CountedInterval *kept = sweep->suffixes.at;
    const size_t mask = sweep->suffixes.count - 1;
    WindowChange change = {sweep->pattern, start, .code = codes[*bytes]};
    if (!is_first)
        change.before = kept[(start + 1) & mask];
    const CountedInterval staying = kept[start & mask] =
        extended(sweep, change.before, change.code);
    size_t offset = length - tail_size;
    if (!is_first && offset)
        kept[(start + offset) & mask] =
            extended(sweep, kept[(start + offset + 1) & mask], codes[bytes[offset]]);
    for (CountedInterval rows = {tail->interval, tail->count};
         is_first || rows.count != kept[(start + offset) & mask].count;
         rows = extended(sweep, rows, codes[bytes[--offset]])) {
        kept[(start + offset) & mask] = rows;
        if (!offset)
            break;
    }
    note_change(sweep, change, staying, kept[start & mask]);
}

bool sweep_windows(WindowSweep *sweep)
{
    const Index *index = sweep->index;
    const size_t tail_size = min_u64(sweep->length, index->kmers.k + TAIL_PAST_KMER);
    sweep->tails.count = sweep->changes.count = sweep->entering.count = 0;
    for (size_t pattern = sweep->pattern, done = sweep->done;
         pattern < sweep->count && sweep->tails.count < WINDOWS_AT_ONCE;) {
        const Pattern whole = sweep->patterns[pattern];
        if (done < window_count(sweep, pattern)) {
            WORK_PUSH(sweep->work, sweep->tails,
                      (Pattern){whole.bytes + whole.size - done++ - tail_size, tail_size});
        } else {
            pattern++;
            done = 0;
        }
    }
    if (!sweep->tails.count)
        return false;
    WORK_RESIZE(sweep->work, sweep->suffixes, (size_t)1 << bit_width(sweep->length));
    const MatchArray tails =
        match_whole(sweep->work, index, &index->codes_but_n, sweep->tails.at, sweep->tails.count);
    for (size_t i = 0; i < tails.count; i++) {
        for (; sweep->done == window_count(sweep, sweep->pattern); sweep->pattern++)
            sweep->done = 0;
        slide(sweep, &tails.at[i], tail_size);
    }
    work_free(sweep->work, tails.at);
    return true;
}
