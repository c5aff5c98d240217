#include "common/search/sliding.h"

/* A window's *tail* is searched with those of many others, since its steps miss the cache. Mostly
 * no row enters, and one search shows that for a *group* of windows. */
enum { TAILS_AT_ONCE = TUNED(1026, 2), TAIL_PAST_KMER = 3, LARGEST_GROUP = 6 };

/* The rows above must wait for those that stay, so their phi walk runs alone, and is so many times
 * as slow. If they are many, all rows leave and enter again instead. */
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

/* With a step for each window of a group, the tails fetch the entries that the windows will need.
 */
static size_t tail_size(const WindowSweep *sweep)
{
    return min_u64(sweep->length,
                   sweep->index->kmers.k + max_u64(TAIL_PAST_KMER, usual_group(sweep)));
}

/* Of the group that follows so many of a pattern's windows. The first window is alone. */
static size_t group_size(const WindowSweep *sweep, size_t pattern, size_t done)
{
    return min_u64(done ? usual_group(sweep) : 1, window_count(sweep, pattern) - done);
}

/* Of the window that is the last of so many. */
static Pattern tail_of(const WindowSweep *sweep, size_t pattern, size_t windows)
{
    const Pattern whole = sweep->patterns[pattern];
    return (Pattern){whole.bytes + whole.size + 1 - windows - tail_size(sweep), tail_size(sweep)};
}

static inline CountedInterval *kept_at(const WindowSweep *sweep, size_t start)
{
    return &sweep->suffixes.at[start & (sweep->suffixes.count - 1)];
}

/* Searches on from the tail of the window at `start`, as far left as `least`. The suffixes that
 * were kept end later. One with the same count has the same rows, and so have all longer ones:
 * there it stops, and is true. */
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

/* Without a tail, it is known that no row enters. */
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

/* The rows of the windows between are among those of the group's last, and include the kept ones.
 */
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
