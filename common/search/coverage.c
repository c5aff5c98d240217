#include "common/search/coverage.h"

#include "common/search/hit_list.h"
#include "common/search/positions.h"
#include "common/search/sliding.h"

enum { ROWS_MOVED_A_STEP = 32, FEW_FILES = 16 };

typedef struct {
    uint64_t rows;  /* the file's rows in the current window */
    uint64_t end;   /* of the stretch of the pattern that it is covering now */
    uint64_t start; /* of the stretch that it covered last */
    uint64_t covered;
} FileCover;

typedef struct {
    const SearchJob *job;
    size_t pattern;
    uint64_t steps_left;
    bool is_left_out;

    /* The window's rows in their order, from `first_row` on. A key is the row's position less the
     * window's start, which LF does not change, and the id is its file. */
    KeyedArray rows;
    size_t first_row;
    U64Array positions;

    FileCover *files;
    KeyedArray touched; /* the files that have had a row */
} Coverage;

static inline void enter_row(Coverage *coverage, Keyed *row, uint64_t position, uint64_t start)
{
    const RecordTable *records = &coverage->job->index->records;
    const uint64_t number = record_file(records, record_holding(records, position));
    FileCover *file = &coverage->files[number];
    *row = (Keyed){position - start, (uint32_t)number};
    if (file->rows++)
        return;
    if (!file->covered) {
        coverage->touched.at[coverage->touched.count++].id = (uint32_t)number;
        file->start = UINT64_MAX;
    }
    file->end = min_u64(start + coverage->job->options->least.length, file->start);
}

/* Removes rows from their files' counts. `start` is that of the last window that had them. */
static void leave_rows(Coverage *coverage, const Keyed *rows, size_t count, uint64_t start)
{
    for (size_t i = 0; i < count; i++) {
        FileCover *file = &coverage->files[rows[i].id];
        if (!--file->rows) {
            file->covered += file->end - start;
            file->start = start;
        }
    }
}

/* Keeps the rows whose BWT letter is the window's new first letter, a run at a time. */
static void keep_staying_rows(Coverage *coverage, const WindowChange *change)
{
    const MoveTable *lf = &coverage->job->index->lf;
    Keyed *rows = coverage->rows.at;
    const size_t end = coverage->rows.count;
    size_t kept_end = coverage->first_row;
    MovePosition at =
        kept_end < end ? fast_forward(lf, change->before.interval.first) : (MovePosition){0};
    for (size_t next = kept_end, size = 0; next < end;
         next += size, at = (MovePosition){at.entry + 1, 0}) {
        require_sound(coverage->job->work, at.entry < lf->count);
        size = min_u64(length_at(lf, at.entry) - at.offset, end - next);
        uint64_t steps = 1;
        if (code_at(lf, at.entry) != change->code) {
            leave_rows(coverage, rows + next, size, change->start + 1);
        } else if (kept_end == coverage->first_row) {
            coverage->first_row = next;
            kept_end = next + size;
        } else {
            if (kept_end < next) {
                memmove(rows + kept_end, rows + next, size * sizeof *rows);
                steps += size / ROWS_MOVED_A_STEP;
            }
            kept_end += size;
        }
        coverage->steps_left = minus_or_zero(coverage->steps_left, steps);
    }
    coverage->rows.count = kept_end;
}

/* Makes room at both ends of the rows, with slack so that moving them is amortized. */
static void make_room(Coverage *coverage, size_t above, size_t below)
{
    KeyedArray *rows = &coverage->rows;
    const size_t count = rows->count - coverage->first_row;
    if (above <= coverage->first_row && rows->count + below < rows->capacity)
        return;
    const size_t first = above + count / 2;
    WORK_RESERVE(coverage->job->work, *rows, first + count + count / 2 + below);
    memmove(rows->at + first, rows->at + coverage->first_row, count * sizeof *rows->at);
    coverage->first_row = first;
    rows->count = first + count;
}

/* Updates the rows for the next window. The reader gives positions from the last row upward. */
static void apply_change(Coverage *coverage, const WindowChange *change, uint64_t below,
                         PositionReader *reader)
{
    const SearchJob *job = coverage->job;
    keep_staying_rows(coverage, change);
    require_sound(job->work, coverage->rows.count - coverage->first_row + change->above + below ==
                                 change->count);
    make_room(coverage, change->above, below);
    if (change->above) {
        WORK_RESERVE(job->work, coverage->positions, change->above);
        positions_above(job->work, job->index, change->top,
                        coverage->rows.at[coverage->first_row].key + change->start, change->above,
                        coverage->positions.at);
    }
    for (size_t i = 0; i < change->above; i++)
        enter_row(coverage, &coverage->rows.at[--coverage->first_row], coverage->positions.at[i],
                  change->start);
    Keyed *row = coverage->rows.at + (coverage->rows.count += below);
    for (uint64_t left = below, count = 0; left; left -= count) {
        const uint64_t *positions = NULL;
        count = next_positions(reader, left, &positions);
        for (size_t i = 0; i < count; i++)
            enter_row(coverage, --row, positions[i], change->start);
    }
    coverage->steps_left = minus_or_zero(coverage->steps_left, change->above + below);
}

/* A partial insertion sort: puts the `wanted` smallest items first, in order. */
static void move_least_first(Keyed *items, size_t count, size_t wanted)
{
    for (size_t i = 1; i < count; i++) {
        const Keyed item = items[i];
        size_t hole = min_u64(i, wanted - 1);
        if (i >= wanted && item.key > items[hole].key)
            continue;
        items[i] = items[hole];
        for (; hole && item.key < items[hole - 1].key; hole--)
            items[hole] = items[hole - 1];
        items[hole] = item;
    }
}

static void emit_files(Coverage *coverage)
{
    const SearchJob *job = coverage->job;
    const uint64_t top = job->options->top_files;
    const uint64_t size = job->patterns[coverage->pattern].size;
    KeyedArray *touched = &coverage->touched;
    for (size_t i = 0; i < touched->count; i++) {
        const uint64_t file = touched->at[i].id;
        touched->at[i].key =
            (top ? min_u64(size - coverage->files[file].covered, UINT32_MAX) << 32 : 0) | file;
    }
    if (top && top <= FEW_FILES)
        move_least_first(touched->at, touched->count, top);
    else
        sort_keyed_with(touched->at, touched->count, touched->at + touched->count);
    for (size_t i = 0; i < touched->count && (!top || i < top); i++)
        emit_result(job, &(SearchResult){RESULT_FILE, coverage->pattern, 0, size,
                                         coverage->files[touched->at[i].id].covered,
                                         .file = touched->at[i].id});
}

static void end_pattern(Coverage *coverage)
{
    KeyedArray *rows = &coverage->rows;
    leave_rows(coverage, rows->at + coverage->first_row, rows->count - coverage->first_row, 0);
    rows->count = coverage->first_row;
    if (coverage->is_left_out)
        emit_left_out(coverage->job, coverage->pattern, REASON_TOO_MUCH_WORK, 0);
    else if (coverage->touched.count)
        emit_files(coverage);
    for (; coverage->touched.count; coverage->touched.count--)
        coverage->files[ARRAY_LAST(coverage->touched).id].covered = 0;
    coverage->is_left_out = false;
}

/* The step limit grows with letters times files, since rows of every file may keep entering. */
static void begin_pattern(Coverage *coverage, size_t pattern)
{
    const SearchJob *job = coverage->job;
    const uint64_t size = min_u64(job->patterns[pattern].size, UINT32_MAX);
    coverage->pattern = pattern;
    coverage->steps_left = most_steps(job->options, size) +
                           size * min_u64(job->index->records.file_names.count, INT32_MAX / 2);
    coverage->is_left_out = size == UINT32_MAX;
}

/* The positions of a pattern that is left out are skipped. */
static void apply_changes(Coverage *coverage, WindowSweep *sweep, PositionReader *reader)
{
    Match *entering = sweep->entering.at;
    const uint64_t most = most_candidates(coverage->job->options);
    bool must_restart = true;
    for (size_t i = 0; i < sweep->changes.count; i++) {
        const WindowChange *change = &sweep->changes.at[i];
        if (change->pattern != coverage->pattern) {
            end_pattern(coverage);
            begin_pattern(coverage, change->pattern);
        }
        coverage->is_left_out |= change->count > most || !coverage->steps_left;
        if (must_restart && !coverage->is_left_out)
            restart_positions(reader, entering + i, sweep->changes.count - i);
        if (!(must_restart = coverage->is_left_out))
            apply_change(coverage, change, entering[i].count, reader);
    }
}

void answer_coverage(const SearchJob *job)
{
    Workspace *work = job->work;
    const uint64_t files = job->index->records.file_names.count;
    if (!files)
        return;
    Coverage coverage = {job, SIZE_MAX,
                         .files = work_allocate_zeroed(work, files, sizeof(FileCover))};
    WORK_RESERVE(work, coverage.touched, 2 * files);
    WORK_RESERVE(work, coverage.rows, 0);
    WindowSweep sweep = {work, job->index, job->patterns, job->count,
                         .length = job->options->least.length};
    PositionReader reader = {work, job->index, .most = UINT64_MAX};
    while (sweep_windows(&sweep))
        apply_changes(&coverage, &sweep, &reader);
    end_pattern(&coverage);
}
