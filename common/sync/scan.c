#include "common/sync/scan.h"

/* How far left of the mark the stretch must reach. The extra tau holds the next mark, or proves
 * that there is none; the end of a repetition also looks for its start. */
static uint64_t left_margin(Reach reach, bool ends_repetition)
{
    return ends_repetition ? reach.sight + 1 - 2 * reach.tau : reach.left + reach.tau;
}

WindowShape context_shape(const Marks *marks, Reach reach)
{
    const uint64_t right = reach.right + reach.tau;
    return (WindowShape){marks->padding, left_margin(reach, false) + right,
                         left_margin(reach, marks->borders.count) + right};
}

static void note_mark(void *state, Mark mark)
{
    Scan *scan = state;
    ARRAY_PUSH(scan->marks, mark);
}

static void find_owned(Scan *scan, const Marks *marks, Reach reach, const Seam *seam,
                       const ScannedSeam *scanned)
{
    const Mark *found = scan->marks.at + scanned->first_mark;
    const uint64_t widest = left_margin(reach, marks->borders.count);
    for (uint32_t i = 0, first = 0, last = 0; i < scanned->mark_count; i++) {
        const uint64_t position = found[i].position;
        if (position >= scanned->stretch.middle + widest)
            break;
        if (marks->is_dropped[found[i].core])
            continue;
        const BorderCore *border = border_of(marks, found[i].core);
        const uint64_t margin = left_margin(reach, border && border->border == BORDER_END);
        const uint64_t windows =
            stretch_windows(&scanned->stretch, (int64_t)position - (int64_t)margin,
                            position + reach.right + reach.tau);
        if (!windows)
            continue;
        while (found[first].position + reach.left <= position)
            first++;
        while (last < scanned->mark_count &&
               found[last].position + 2 * reach.tau < position + reach.right)
            last++;
        const Tally tally = {windows * seam->count, seam->first + position};
        ARRAY_PUSH(scan->owned, (Owned){i, first, last + 1, tally});
    }
}

void scan_seams(Scan *scan, const Grammar *grammar, const Marks *marks, Reach reach,
                const SeamArray *seams, Range range)
{
    const WindowShape shape = context_shape(marks, reach);
    scan->seams.count = scan->marks.count = scan->owned.count = 0;
    ARRAY_RESERVE(scan->marks, 0);
    for (size_t i = range.from; i < range.to; i++) {
        const Stretch stretch = seam_stretch(grammar, shape, seams, i);
        ScannedSeam scanned = {stretch, scan->marks.count, scan->owned.count, 0, 0};
        marks_visit(grammar, marks, stretch.rule, stretch.from, stretch.to, note_mark, scan);
        scanned.mark_count = (uint32_t)(scan->marks.count - scanned.first_mark);
        find_owned(scan, marks, reach, &seams->at[i], &scanned);
        scanned.owned_count = (uint32_t)(scan->owned.count - scanned.first_owned);
        if (scanned.owned_count)
            ARRAY_PUSH(scan->seams, scanned);
        else
            scan->marks.count = scanned.first_mark;
    }
}

void scan_free(Scan *scan)
{
    ARRAY_FREE(scan->seams);
    ARRAY_FREE(scan->marks);
    ARRAY_FREE(scan->owned);
}
