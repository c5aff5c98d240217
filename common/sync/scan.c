#include "common/sync/scan.h"

/* How far left of a position the stretch must reach. The extra tau holds the previous position of
 * S, or proves that there is none; the end of a repetition also looks for its start. */
static uint64_t left_margin(Reach reach, bool ends_repetition)
{
    return ends_repetition ? reach.max_piece + 1 - 2 * reach.tau : reach.left + reach.tau;
}

WindowShape context_shape(const SyncPositions *syncs, Reach reach)
{
    const uint64_t right = reach.right + reach.tau;
    return (WindowShape){syncs->padding, left_margin(reach, false) + right,
                         left_margin(reach, syncs->flanks.count) + right};
}

static void note_found(void *state, SyncPos sync)
{
    Scan *scan = state;
    ARRAY_PUSH(scan->found, sync);
}

static void find_owned(Scan *scan, const SyncPositions *syncs, Reach reach, const Seam *seam,
                       const ScannedSeam *scanned)
{
    const SyncPos *found = scan->found.at + scanned->first_found;
    const uint64_t widest = left_margin(reach, syncs->flanks.count);
    for (uint32_t i = 0, first = 0, last = 0; i < scanned->found_count; i++) {
        const uint64_t position = found[i].position;
        if (position >= scanned->stretch.middle + widest)
            break;
        if (syncs->is_dropped[found[i].kmer])
            continue;
        const Flank *flank = flank_of(syncs, found[i].kmer);
        const uint64_t margin = left_margin(reach, flank && flank->side == FLANK_END);
        const uint64_t windows =
            stretch_windows(&scanned->stretch, (int64_t)position - (int64_t)margin,
                            position + reach.right + reach.tau);
        if (!windows)
            continue;
        while (found[first].position + reach.left <= position)
            first++;
        while (last < scanned->found_count &&
               found[last].position + 2 * reach.tau < position + reach.right)
            last++;
        const Tally tally = {windows * seam->count, seam->first + position};
        ARRAY_PUSH(scan->owned, (OwnedPos){i, first, last + 1, tally});
    }
}

void scan_seams(Scan *scan, const Grammar *grammar, const SyncPositions *syncs, Reach reach,
                const SeamArray *seams, Range range)
{
    const WindowShape shape = context_shape(syncs, reach);
    scan->seams.count = scan->found.count = scan->owned.count = 0;
    ARRAY_RESERVE(scan->found, 0);
    for (size_t i = range.from; i < range.to; i++) {
        const Stretch stretch = seam_stretch(grammar, shape, seams, i);
        ScannedSeam scanned = {stretch, scan->found.count, scan->owned.count, 0, 0};
        sync_positions_visit(grammar, syncs, stretch.rule, stretch.from, stretch.to, note_found,
                             scan);
        scanned.found_count = (uint32_t)(scan->found.count - scanned.first_found);
        find_owned(scan, syncs, reach, &seams->at[i], &scanned);
        scanned.owned_count = (uint32_t)(scan->owned.count - scanned.first_owned);
        if (scanned.owned_count)
            ARRAY_PUSH(scan->seams, scanned);
        else
            scan->found.count = scanned.first_found;
    }
}

void scan_free(Scan *scan)
{
    ARRAY_FREE(scan->seams);
    ARRAY_FREE(scan->found);
    ARRAY_FREE(scan->owned);
}
