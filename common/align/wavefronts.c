/* The algorithm needs matches to cost nothing. So a path's score is the letters of both strings
 * that it has taken, less a *penalty* for its differences. SIMD fills eight diagonals at once. */
#include "common/align/wavefronts.h"

enum {
    MISMATCH_PENALTY = MATCH_SCORE + MISMATCH_COST,
    GAP_EXTEND_PENALTY = MATCH_SCORE / 2 + GAP_LETTER_COST,
    NEW_GAP_PENALTY = GAP_OPEN_COST + GAP_EXTEND_PENALTY,
};

enum { LANES = 8, NO_CELL = -2 * LONGEST_SEGMENT, MOST_PENALTY = 2 * LONGEST_SEGMENT };

typedef int16_t Lanes __attribute__((vector_size(2 * LANES)));
typedef int8_t LaneBytes __attribute__((vector_size(LANES)));

static const Lanes lane_numbers = {0, 1, 2, 3, 4, 5, 6, 7};

/* Loads from it land in the spare cells at the start of the arrays. */
static const Wavefront empty_wave = {-NO_CELL, NO_CELL, NO_CELL + LANES};

static inline Lanes all_lanes(int32_t value)
{
    return (Lanes){0} + (int16_t)value;
}

static inline Lanes choose(Lanes mask, Lanes one, Lanes other)
{
    return (one & mask) | (other & ~mask);
}

static inline Lanes larger_lanes(Lanes one, Lanes other)
{
    return choose(one > other, one, other);
}

/* A byte for each lane, the first one lowest. */
static inline uint64_t mask_bytes(Lanes mask)
{
    const LaneBytes bytes = __builtin_convertvector(mask, LaneBytes);
    return load_u64((const uint8_t *)&bytes);
}

/* The cells of eight diagonals from `first` on. Any outside the wavefront become NO_CELL. */
static inline Lanes load_cells(const int16_t *cells, Wavefront wave, int32_t first)
{
    Lanes loaded;
    memcpy(&loaded, cells + wave.zero + max_i32(min_i32(first, wave.high + 1), wave.low - LANES),
           sizeof loaded);
    const Lanes diagonals = lane_numbers + (int16_t)first;
    return choose((diagonals < (int16_t)wave.low) | (diagonals > (int16_t)wave.high),
                  all_lanes(NO_CELL), loaded);
}

static inline Wavefront wave_at(const Wavefronts *fronts, int32_t penalty)
{
    return penalty < 0 ? empty_wave : fronts->waves.at[penalty];
}

/* The length of the common prefix at these offsets, capped at seven. */
SPECIALISED int32_t count_equal(const SegmentTask *task, size_t side, ptrdiff_t query,
                                ptrdiff_t text)
{
    if (side == LEFT_SIDE)
        return __builtin_clzll(
                   (load_u64(task->query - query - 8) ^ load_u64(task->text - text - 8)) | 1) /
               8;
    return __builtin_ctzll((load_u64(task->query + query) ^ load_u64(task->text + text)) |
                           UINT64_C(1) << 63) /
           8;
}

/* The extend step: moves each lane over equal letters, up to `most`. Few have more than seven. */
SPECIALISED Lanes extend_lanes(const SegmentTask *task, size_t side, Lanes query, Lanes text,
                               Lanes most)
{
    Lanes counts = {0};
#pragma GCC unroll 8
    for (size_t lane = 0; lane < LANES; lane++)
        counts[lane] = (int16_t)count_equal(task, side, query[lane], text[lane]);
    for (uint64_t left = mask_bytes((counts == 7) & (counts < most)) & UINT64_MAX / 0xff; left;
         left &= left - 1) {
        const size_t lane = (size_t)__builtin_ctzll(left) / 8;
        int32_t count = 7;
        for (int32_t more = 7; more == 7 && count < most[lane]; count += more)
            more = count_equal(task, side, query[lane] + count, text[lane] + count);
        counts = choose(lane_numbers == (int16_t)lane, all_lanes(count), counts);
    }
    return query + choose(counts < most, counts, most);
}

typedef struct {
    int32_t score, penalty, diagonal; /* of the best cell */
    Lanes reached;
} SegmentState;

static inline void note_best(SegmentState *state, Lanes scores, int32_t penalty, int32_t first)
{
    for (int32_t lane = 0; lane < LANES; lane++) {
        const bool is_better = scores[lane] > state->score;
        state->diagonal = is_better ? first + lane : state->diagonal;
        state->score = max_i32(scores[lane], state->score);
    }
    state->penalty = penalty;
}

static void make_room(Workspace *work, Wavefronts *fronts, size_t count)
{
    WORK_RESERVE(work, fronts->any, count + 2 * (size_t)LANES);
    WORK_RESERVE(work, fronts->insertion, count + 2 * (size_t)LANES);
    WORK_RESERVE(work, fronts->deletion, count + 2 * (size_t)LANES);
}

/* Prunes cells by the X-drop, and those that even matching the query's rest would not make best. */
SPECIALISED Wavefront fill_wavefront(Workspace *work, Wavefronts *fronts, const SegmentTask *task,
                                     size_t side, SegmentState *state, int32_t penalty)
{
    const Wavefront changed = wave_at(fronts, penalty - MISMATCH_PENALTY);
    const Wavefront opened = wave_at(fronts, penalty - NEW_GAP_PENALTY);
    const Wavefront longer = wave_at(fronts, penalty - GAP_EXTEND_PENALTY);
    const int32_t hopeless = state->score + penalty - 2 * task->query_size;
    const int32_t low =
        penalty ? max_i32(min_i32(changed.low, min_i32(opened.low, longer.low) - 1), hopeless + 1)
                : 0;
    const int32_t high = penalty ? max_i32(changed.high, max_i32(opened.high, longer.high) + 1) : 0;
    if (low > high)
        return empty_wave;
    Wavefront wave = {-NO_CELL, NO_CELL, (int32_t)fronts->any.count - low};
    fronts->any.count += (size_t)(high - low) + 1;
    if (fronts->any.count + 2 * (size_t)LANES >= fronts->any.capacity)
        make_room(work, fronts, fronts->any.count);
    int16_t *const cells[] = {fronts->any.at, fronts->insertion.at, fronts->deletion.at};
    for (int32_t first = low; first <= high; first += LANES) {
        const Lanes diagonals = lane_numbers + (int16_t)first;
        Lanes insertion = larger_lanes(load_cells(cells[0], opened, first + 1),
                                       load_cells(cells[1], longer, first + 1)) +
                          1;
        Lanes deletion = larger_lanes(load_cells(cells[0], opened, first - 1),
                                      load_cells(cells[2], longer, first - 1));
        Lanes any = larger_lanes(load_cells(cells[0], changed, first) + 1,
                                 larger_lanes(insertion, deletion));
        any = penalty ? any : choose(diagonals == 0, all_lanes(0), any);
        const Lanes most = -larger_lanes(any - (int16_t)task->query_size,
                                         any + diagonals - (int16_t)task->text_size);
        const Lanes is_valid = (any >= 0) & (most >= 0);
        any =
            extend_lanes(task, side, any & is_valid, (any + diagonals) & is_valid, most & is_valid);
        state->reached = larger_lanes(state->reached, (any + diagonals) & is_valid);
        const Lanes scores =
            choose(is_valid, any + any + diagonals - (int16_t)penalty, all_lanes(NO_CELL));
        const Lanes is_alive = scores >= (int16_t)(state->score - task->xdrop);
        const Lanes kept[] = {choose(is_alive, any, all_lanes(NO_CELL)),
                              choose(is_alive, insertion, all_lanes(NO_CELL)),
                              choose(is_alive, deletion, all_lanes(NO_CELL))};
#pragma GCC unroll 3
        for (size_t kind = 0; kind < COUNT_OF(kept); kind++)
            memcpy(cells[kind] + wave.zero + first, &kept[kind], sizeof(Lanes));
        const uint64_t alive = mask_bytes(is_alive);
        wave.low = alive ? min_i32(wave.low, first + __builtin_ctzll(alive) / 8) : wave.low;
        wave.high = alive ? first + LANES - 1 - __builtin_clzll(alive) / 8 : wave.high;
        if (mask_bytes(scores > (int16_t)state->score))
            note_best(state, scores, penalty, first);
    }
    return wave.low <= wave.high ? wave : empty_wave;
}

SPECIALISED SegmentState fill_wavefronts(Workspace *work, Wavefronts *fronts, SegmentTask task,
                                         size_t side)
{
    SegmentState state = {0};
    fronts->waves.count = 0;
    make_room(work, fronts, fronts->any.count = LANES);
    for (int32_t penalty = 0, last_alive = 0;
         penalty <= min_i32(last_alive + NEW_GAP_PENALTY, MOST_PENALTY) &&
         state.score < task.enough;
         penalty++) {
        const Wavefront wave = fill_wavefront(work, fronts, &task, side, &state, penalty);
        WORK_PUSH(work, fronts->waves, wave);
        last_alive = wave.low <= wave.high ? penalty : last_alive;
    }
    return state;
}

static int32_t cell_at(const Wavefronts *fronts, const int16_t *cells, int32_t penalty,
                       int32_t diagonal)
{
    const Wavefront wave = wave_at(fronts, penalty);
    return diagonal >= wave.low && diagonal <= wave.high ? cells[wave.zero + diagonal] : NO_CELL;
}

static void add_operation(Workspace *work, U32Array *operations, CigarKind kind, int32_t length)
{
    if (length)
        WORK_PUSH(work, *operations, (uint32_t)length << CIGAR_KIND_BITS | kind);
}

static void trace_back(Workspace *work, const Wavefronts *fronts, int32_t penalty, int32_t diagonal,
                       U32Array *operations)
{
    const int16_t *any = fronts->any.at;
    while (penalty) {
        const int32_t changed = cell_at(fronts, any, penalty - MISMATCH_PENALTY, diagonal) + 1;
        const int32_t inserted = cell_at(fronts, fronts->insertion.at, penalty, diagonal);
        int32_t reached = max_i32(max_i32(changed, inserted),
                                  cell_at(fronts, fronts->deletion.at, penalty, diagonal));
        add_operation(work, operations, CIGAR_EQUAL,
                      cell_at(fronts, any, penalty, diagonal) - reached);
        if (reached == changed) {
            add_operation(work, operations, CIGAR_DIFFERENT, 1);
            penalty -= MISMATCH_PENALTY;
            continue;
        }
        const bool is_insertion = reached == inserted;
        int32_t length = 0;
        for (bool is_first_letter = false; !is_first_letter; length++) {
            diagonal += is_insertion ? 1 : -1;
            reached -= is_insertion;
            is_first_letter = cell_at(fronts, any, penalty - NEW_GAP_PENALTY, diagonal) == reached;
            penalty -= is_first_letter ? NEW_GAP_PENALTY : GAP_EXTEND_PENALTY;
        }
        add_operation(work, operations, is_insertion ? CIGAR_INSERTION : CIGAR_DELETION, length);
    }
    add_operation(work, operations, CIGAR_EQUAL, cell_at(fronts, any, 0, 0));
}

SegmentResult align_prefixes(Workspace *work, Wavefronts *fronts, const SegmentTask *task,
                             U32Array *operations)
{
    const SegmentState state = task->side == LEFT_SIDE
                                   ? fill_wavefronts(work, fronts, *task, LEFT_SIDE)
                                   : fill_wavefronts(work, fronts, *task, RIGHT_SIDE);
    trace_back(work, fronts, state.penalty, state.diagonal, operations);
    const int32_t taken = cell_at(fronts, fronts->any.at, state.penalty, state.diagonal);
    SegmentResult result = {state.score, taken, taken + state.diagonal, 0};
    for (size_t lane = 0; lane < LANES; lane++)
        result.reached = max_i32(result.reached, state.reached[lane]);
    return result;
}
