#include "common/search/sliding.h"

/* A window's *tail* is its last few letters. Tails are searched in batches, to overlap their cache
 * misses. Mostly no row enters, and one search shows that for a *group* of windows. */
enum { TAILS_AT_ONCE = TUNED(1026, 2), TAIL_PAST_KMER = 3, LARGEST_GROUP = 6 };

/* Rows that enter above are located from the top row that stays, by a lone phi walk, which is this
 * many times slower than interleaved ones. If they are many, all rows are located anew instead. */
enum { LONE_WALK_COST = 6 };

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
    change.count = all.count;
    change.top = staying.interval.first;
    if (staying.count && staying.count != all.count)
        change.above = row_of(lf, staying.interval.first) - row_of(lf, all.interval.first);
    require_sound(sweep->work,
                  staying.count <= all.count && change.above <= all.count - staying.count);
    if (change.above > staying.count / LONE_WALK_COST) {
        change.code = ABSENT_CODE;
        change.above = staying.count = 0;
    }
    WORK_PUSH(sweep->work, sweep->changes, change);
    WORK_PUSH(sweep->work, sweep->entering,
              (Match){.count = all.count - staying.count - change.above, .interval = all.interval});
}

static size_t usual_group(const WindowSweep *sweep)
{
    return min_u64(minus_or_zero(sweep->length, sweep->index->kmers.k + TAIL_PAST_KMER) / 3 + 1,
                   LARGEST_GROUP);
}

/* A tail has a letter for each window of a group, so its search caches the entries they will
 * need. */
static size_t tail_size(const WindowSweep *sweep)
{
    return min_u64(sweep->length,
                   sweep->index->kmers.k + max_u64(TAIL_PAST_KMER, usual_group(sweep)));
}

/* The size of the group after `done` windows. A pattern's first window is a group of its own. */
static size_t group_size(const WindowSweep *sweep, size_t pattern, size_t done)
{
    return min_u64(done ? usual_group(sweep) : 1, window_count(sweep, pattern) - done);
}

/* The tail of a pattern's window number `windows`, counting from 1 at the right end. */
static Pattern tail_of(const WindowSweep *sweep, size_t pattern, size_t windows)
{
    const Pattern whole = sweep->patterns[pattern];
    return (Pattern){whole.bytes + whole.size + 1 - windows - tail_size(sweep), tail_size(sweep)};
}

static inline CountedInterval *kept_at(const WindowSweep *sweep, size_t start)
{
    return &sweep->suffixes.at[start & (sweep->suffixes.count - 1)];
}

/* Continues the backward search from the tail of the window at `start`, as far left as `least`.
 * Returns true on meeting a kept interval, from an earlier window, with the same count: the rows
 * are then the same, and stay so further left. */
static bool search_to_kept(const WindowSweep *sweep, const Match *tail, size_t start, size_t least,
                           bool replaces)
{
    const uint8_t *bytes = sweep->patterns[sweep->pattern].bytes;
    CountedInterval rows = {tail->interval, tail->count};
    for (size_t next = start + sweep->length - tail_size(sweep);; next--) {
        if (sweep->done && rows.count == kept_at(sweep, next)->count)
            return true;
        if (replaces)
            *kept_at(sweep, next) = rows;
        if (next == least)
            return false;
        rows = extended(sweep, rows, sweep->index->codes_but_n.forward[bytes[next - 1]]);
    }
}

/* Moves the window one letter left. `tail` is NULL if it is known that no row enters. */
static void slide(WindowSweep *sweep, const Match *tail)
{
    const size_t start = window_count(sweep, sweep->pattern) - 1 - sweep->done;
    const uint64_t code =
        sweep->index->codes_but_n.forward[sweep->patterns[sweep->pattern].bytes[start]];
    const CountedInterval before = sweep->done ? *kept_at(sweep, start + 1) : (CountedInterval){0};
    const CountedInterval staying = *kept_at(sweep, start) = extended(sweep, before, code);
    if (tail)
        search_to_kept(sweep, tail, start, start, true);
    if (before.count != staying.count || staying.count != kept_at(sweep, start)->count)
        note_change(sweep, (WindowChange){sweep->pattern, start, before, .code = code}, staying,
                    *kept_at(sweep, start));
    sweep->done++;
}

/* If the group's last window gains no row, neither do the others, so their tails are skipped. */
static void slide_group(WindowSweep *sweep, const Match *last_tail)
{
    const size_t size = group_size(sweep, sweep->pattern, sweep->done);
    const size_t old_start = window_count(sweep, sweep->pattern) - sweep->done;
    if (size > 1 && search_to_kept(sweep, last_tail, old_start - size, old_start, false)) {
        search_to_kept(sweep, last_tail, old_start - size, old_start, true);
        for (size_t i = 0; i < size; i++)
            slide(sweep, NULL);
        return;
    }
    if (size > 1) {
        Pattern patterns[LARGEST_GROUP];
        for (size_t i = 1; i < size; i++)
            patterns[i - 1] = tail_of(sweep, sweep->pattern, sweep->done + i);
        const MatchArray tails =
            match_whole(sweep->work, sweep->index, &sweep->index->codes_but_n, patterns, size - 1);
        for (size_t i = 0; i < tails.count; i++)
            slide(sweep, &tails.at[i]);
        work_free(sweep->work, tails.at);
    }
    slide(sweep, last_tail);
}

bool sweep_windows(WindowSweep *sweep)
{
    const Index *index = sweep->index;
    sweep->tails.count = sweep->changes.count = sweep->entering.count = 0;
    for (size_t pattern = sweep->pattern, done = sweep->done;
         pattern < sweep->count && sweep->tails.count < TAILS_AT_ONCE;) {
        if (done < window_count(sweep, pattern)) {
            done += group_size(sweep, pattern, done);
            WORK_PUSH(sweep->work, sweep->tails, tail_of(sweep, pattern, done));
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
        slide_group(sweep, &tails.at[i]);
    }
    work_free(sweep->work, tails.at);
    return true;
}
