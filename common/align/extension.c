/* Wavefronts need costs that a match leaves alone. So a path's score is the letters of both strings
 * that it has taken, less a *penalty* for its differences. */
#include "common/align/extension.h"

enum {
    MISMATCH_PENALTY = MATCH_SCORE + MISMATCH_COST,
    LONGER_GAP_PENALTY = MATCH_SCORE / 2 + GAP_LETTER_COST,
    NEW_GAP_PENALTY = GAP_OPEN_COST + LONGER_GAP_PENALTY,
};

/* X starts small, since most seeds of a distant gene are chance ones. The large one passes a gap of
 * 57 letters, a little more than blastn does. */
enum { LEAST_DROP = 8, USUAL_DROP = 40, LARGE_DROP = 120 };

/* With more cells than this, the best path so far is settled, and a new *leg* begins at its end. */
enum { MOST_CELLS = 32 * TASK_SIZE + 4096, FIRST_LETTERS = 64, NO_CELL = INT32_MIN / 2 };

static void extract_more(Extender *extender, size_t side)
{
    const int64_t old = extender->extracted[side];
    const int64_t likely = extender->query_room[side] + FIRST_LETTERS / 4;
    int64_t size = 8 * old + FIRST_LETTERS;
    size = size < likely ? size : likely > old ? likely : old + old / 8 + FIRST_LETTERS;
    size = extender->extracted[side] =
        size < extender->text_room[side] ? size : extender->text_room[side];
    const int64_t from = side == LEFT_SIDE ? -size : old;
    const uint64_t start = extender->position + (uint64_t)from;
    text_extract(extender->work, extender->text,
                 (Excerpt){start, start + (uint64_t)(size - old), extender->letters + from},
                 &extender->stack);
    store_u64(extender->letters + (side == LEFT_SIDE ? -size - 8 : size), 0);
    extender->cells_filled += (uint64_t)(size - old) / 2;
}

/* How many letters are equal from there on. Zeros follow the extracted text. */
SPECIALISED int64_t count_equal(Extender *extender, size_t side, int64_t query, int64_t text)
{
    for (int64_t count = 0;; extract_more(extender, side)) {
        uint64_t differing = 0;
        for (;; count += 8) {
            differing = side == LEFT_SIDE ? load_u64(extender->query - query - count - 8) ^
                                                load_u64(extender->letters - text - count - 8)
                                          : load_u64(extender->query + query + count) ^
                                                load_u64(extender->letters + text + count);
            if (differing)
                break;
        }
        count += (side == LEFT_SIDE ? __builtin_clzll(differing) : __builtin_ctzll(differing)) / 8;
        if (text + count < extender->extracted[side] ||
            extender->extracted[side] == extender->text_room[side])
            return count;
    }
}

static inline Wave wave_at(const Extender *extender, int64_t penalty)
{
    return penalty < 0 ? (Wave){-NO_CELL, NO_CELL, 0} : extender->waves.at[penalty];
}

static inline const WaveCell *cell_at(const WaveCell *cells, Wave wave, int32_t diagonal)
{
    static const WaveCell none = {NO_CELL, NO_CELL, NO_CELL};
    return diagonal >= wave.low && diagonal <= wave.high ? &cells[wave.zero + diagonal] : &none;
}

static inline int32_t larger(int32_t one, int32_t other)
{
    return one > other ? one : other;
}

/* One run of the algorithm. It counts letters from `from` on. */
typedef struct {
    SideReach from;
    int64_t largest_drop, credit; /* X grows with the score, and that of what came before */
    int64_t score, penalty;       /* of the best cell */
    int32_t diagonal;
    int64_t read;
} ExtensionLeg;

/* A cell also dies if all the rest of the query could not make it the best. */
SPECIALISED bool fill_wave(Extender *extender, size_t side, ExtensionLeg *leg, int64_t penalty)
{
    const Wave changed = wave_at(extender, penalty - MISMATCH_PENALTY);
    const Wave opened = wave_at(extender, penalty - NEW_GAP_PENALTY);
    const Wave longer = wave_at(extender, penalty - LONGER_GAP_PENALTY);
    const int32_t low = penalty ? -larger(-changed.low, larger(-opened.low, -longer.low) + 1) : 0;
    const int32_t high = penalty ? larger(changed.high, larger(opened.high, longer.high) + 1) : 0;
    Wave wave = {-NO_CELL, NO_CELL, (int64_t)extender->cells.count - low};
    if (low <= high)
        WORK_RESIZE(extender->work, extender->cells, (size_t)(wave.zero + high + 1));
    WaveCell *cells = extender->cells.at;
    const int64_t query_room = extender->query_room[side] - leg->from.query;
    const int64_t text_room = extender->text_room[side] - leg->from.text;
    const int64_t grown = LEAST_DROP + (leg->credit + leg->score) / 2;
    const int64_t drop = grown < leg->largest_drop ? grown : leg->largest_drop;
    for (int32_t diagonal = low; diagonal <= high; diagonal++) {
        WaveCell cell = {penalty ? cell_at(cells, changed, diagonal)->any + 1 : 0,
                         larger(cell_at(cells, opened, diagonal + 1)->any,
                                cell_at(cells, longer, diagonal + 1)->insertion) +
                             1,
                         larger(cell_at(cells, opened, diagonal - 1)->any,
                                cell_at(cells, longer, diagonal - 1)->deletion)};
        cell.any = larger(cell.any, larger(cell.insertion, cell.deletion));
        cells[wave.zero + diagonal] = (WaveCell){NO_CELL, NO_CELL, NO_CELL};
        if (cell.any < 0 || cell.any > query_room || cell.any + diagonal > text_room ||
            (penalty && 2 * query_room + diagonal - penalty <= leg->score))
            continue;
        cell.any += (int32_t)count_equal(extender, side, leg->from.query + cell.any,
                                         leg->from.text + cell.any + diagonal);
        const int64_t score = 2 * (int64_t)cell.any + diagonal - penalty;
        leg->read = cell.any + diagonal > leg->read ? cell.any + diagonal : leg->read;
        if (score < leg->score - drop)
            continue;
        cells[wave.zero + diagonal] = cell;
        wave.low = diagonal < wave.low ? diagonal : wave.low;
        wave.high = diagonal;
        if (score > leg->score) {
            leg->score = score;
            leg->penalty = penalty;
            leg->diagonal = diagonal;
        }
    }
    WORK_PUSH(extender->work, extender->waves, wave);
    return wave.low <= wave.high;
}

static void add_operation(Extender *extender, CigarKind kind, int32_t length)
{
    if (length)
        WORK_PUSH(extender->work, extender->operations, (uint32_t)length << CIGAR_KIND_BITS | kind);
}

/* Appends the best path's operations, from its end back to the leg's start. */
static void trace_back(Extender *extender, int64_t penalty, int32_t diagonal)
{
    const WaveCell *cells = extender->cells.at;
    while (penalty) {
        const WaveCell cell = *cell_at(cells, wave_at(extender, penalty), diagonal);
        const int32_t changed =
            cell_at(cells, wave_at(extender, penalty - MISMATCH_PENALTY), diagonal)->any + 1;
        int32_t reached = larger(changed, larger(cell.insertion, cell.deletion));
        add_operation(extender, CIGAR_EQUAL, cell.any - reached);
        if (reached == changed) {
            add_operation(extender, CIGAR_DIFFERENT, 1);
            penalty -= MISMATCH_PENALTY;
            continue;
        }
        const bool is_insertion = reached == cell.insertion;
        int32_t length = 0;
        for (bool is_first_letter = false; !is_first_letter; length++) {
            diagonal += is_insertion ? 1 : -1;
            reached -= is_insertion;
            is_first_letter =
                cell_at(cells, wave_at(extender, penalty - NEW_GAP_PENALTY), diagonal)->any ==
                reached;
            penalty -= is_first_letter ? NEW_GAP_PENALTY : LONGER_GAP_PENALTY;
        }
        add_operation(extender, is_insertion ? CIGAR_INSERTION : CIGAR_DELETION, length);
    }
    add_operation(extender, CIGAR_EQUAL, cells->any);
}

static void reverse_operations(U32Array *operations, size_t from)
{
    for (size_t to = operations->count; from + 1 < to; from++) {
        const uint32_t first = operations->at[from];
        operations->at[from] = operations->at[--to];
        operations->at[to] = first;
    }
}

/* Appends the operations from the anchor outward. */
SPECIALISED void extend_side(Extender *extender, size_t side, int64_t largest_drop, int64_t credit)
{
    SideReach *reach = &extender->sides[side];
    *reach = (SideReach){.read = reach->read};
    for (bool goes_on = true; goes_on;) {
        ExtensionLeg leg = {*reach, largest_drop, .credit = credit + reach->score};
        extender->waves.count = extender->cells.count = 0;
        for (int64_t penalty = 0, last_alive = 0;
             penalty <= last_alive + NEW_GAP_PENALTY && extender->cells.count < MOST_CELLS;
             penalty++)
            if (fill_wave(extender, side, &leg, penalty))
                last_alive = penalty;
        extender->cells_filled += extender->cells.count;
        goes_on = extender->cells.count >= MOST_CELLS && leg.score;
        const size_t first = extender->operations.count;
        trace_back(extender, leg.penalty, leg.diagonal);
        reverse_operations(&extender->operations, first);
        const int64_t taken =
            cell_at(extender->cells.at, wave_at(extender, leg.penalty), leg.diagonal)->any;
        const int64_t read = reach->text + leg.read + 1;
        *reach = (SideReach){reach->score + leg.score, reach->query + taken,
                             reach->text + taken + leg.diagonal,
                             read > reach->read ? read : reach->read};
    }
}

static void extend_left(Extender *extender, int64_t largest_drop, int64_t credit)
{
    extender->operations.count = 0;
    extend_side(extender, LEFT_SIDE, largest_drop, credit);
    reverse_operations(&extender->operations, 0);
}

static void extend_right(Extender *extender, int64_t largest_drop, int64_t credit)
{
    extend_side(extender, RIGHT_SIDE, largest_drop, credit);
}

static bool may_go_further(const Extender *extender, size_t side)
{
    return extender->query_room[side] - extender->sides[side].query > LEAST_DROP &&
           extender->text_room[side] - extender->sides[side].text > LEAST_DROP;
}

/* No alignment that is worth having takes half as much again of the text. */
static void place_window(Extender *extender, Pattern query, Anchor anchor)
{
    const uint64_t rooms[] = {anchor.position - anchor.strand.from,
                              anchor.strand.to - anchor.position};
    extender->query = query.bytes + anchor.query;
    extender->position = anchor.position;
    for (size_t side = LEFT_SIDE; side <= RIGHT_SIDE; side++) {
        const size_t letters = side == LEFT_SIDE ? anchor.query : query.size - anchor.query;
        extender->query_room[side] = (int64_t)letters;
        extender->text_room[side] =
            (int64_t)min_u64(rooms[side], letters + letters / 2 + LARGE_DROP);
        extender->extracted[side] = extender->sides[side].read = 0;
    }
    WORK_RESERVE(extender->work, extender->window,
                 (size_t)(extender->text_room[LEFT_SIDE] + extender->text_room[RIGHT_SIDE] + 16));
    extender->letters = extender->window.at + 8 + extender->text_room[LEFT_SIDE];
    extract_more(extender, LEFT_SIDE);
    extract_more(extender, RIGHT_SIDE);
}

void extend_seed(Extender *extender, Pattern query, Anchor anchor, int64_t telling_score)
{
    const SideReach *sides = extender->sides;
    place_window(extender, query, anchor);
    extend_left(extender, USUAL_DROP, 0);
    size_t left_operations = extender->operations.count;
    extend_right(extender, USUAL_DROP, sides[LEFT_SIDE].score);
    if (sides[LEFT_SIDE].score + sides[RIGHT_SIDE].score < telling_score)
        return;
    const bool redoes_left = may_go_further(extender, LEFT_SIDE);
    const bool redoes_right = may_go_further(extender, RIGHT_SIDE);
    if (redoes_left) {
        extend_left(extender, LARGE_DROP, 2 * (int64_t)LARGE_DROP);
        left_operations = extender->operations.count;
    }
    if (redoes_left || redoes_right) {
        extender->operations.count = left_operations;
        extend_right(extender, redoes_right ? LARGE_DROP : USUAL_DROP, 2 * (int64_t)LARGE_DROP);
    }
}
