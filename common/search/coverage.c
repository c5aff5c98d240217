#include "common/search/coverage.h"

#include "common/search/hit_list.h"
#include "common/search/positions.h"
#include "common/search/sliding.h"

enum { ROWS_MOVED_A_STEP = 32, FEW_FILES = 16 };

typedef struct {
    uint64_t rows;  /* that it has in the window */
    uint64_t end;   /* of the letters that it has covered since it last had none */
    uint64_t start; /* of those that it covered before */
    uint64_t covered;
} FileCover;

typedef struct {
    const Question *question;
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
} Coverer;

static inline void enter_row(Coverer *coverer, Keyed *row, uint64_t position, uint64_t start)
{
    const RecordTable *records = &coverer->question->index->records;
    const uint64_t number = record_file(records, record_holding(records, position));
    FileCover *file = &coverer->files[number];
    *row = (Keyed){position - start, (uint32_t)number};
    if (file->rows++)
        return;
    if (!file->covered) {
        coverer->touched.at[coverer->touched.count++].id = (uint32_t)number;
        file->start = UINT64_MAX;
    }
    file->end = min_u64(start + coverer->question->options->least.length, file->start);
}

/* `start` is that of the last window that had them. */
static void leave_rows(Coverer *coverer, const Keyed *rows, size_t count, uint64_t start)
{
    for (size_t i = 0; i < count; i++) {
        FileCover *file = &coverer->files[rows[i].id];
        if (!--file->rows) {
            file->covered += file->end - start;
            file->start = start;
        }
    }
}

/* Goes through the BWT's runs in the last window's interval. */
static void keep_staying_rows(Coverer *coverer, const WindowChange *change)
{
    const MoveTable *lf = &coverer->question->index->lf;
    Keyed *rows = coverer->rows.at;
    const size_t end = coverer->rows.count;
    size_t kept_end = coverer->first_row;
    MovePosition at =
        kept_end < end ? fast_forward(lf, change->before.interval.first) : (MovePosition){0};
    for (size_t next = kept_end, size = 0; next < end;
         next += size, at = (MovePosition){at.entry + 1, 0}) {
        require_sound(coverer->question->work, at.entry < lf->count);
        size = min_u64(length_at(lf, at.entry) - at.offset, end - next);
        uint64_t steps = 1;
        if (code_at(lf, at.entry) != change->code) {
            leave_rows(coverer, rows + next, size, change->start + 1);
        } else if (kept_end == coverer->first_row) {
            coverer->first_row = next;
            kept_end = next + size;
        } else {
            if (kept_end < next) {
                memmove(rows + kept_end, rows + next, size * sizeof *rows);
                steps += size / ROWS_MOVED_A_STEP;
            }
            kept_end += size;
        }
        coverer->steps_left = minus_or_zero(coverer->steps_left, steps);
    }
    coverer->rows.count = kept_end;
}

/* Leaves as much room again, so that a row is moved only now and then. */
static void make_room(Coverer *coverer, size_t above, size_t below)
{
    KeyedArray *rows = &coverer->rows;
    const size_t count = rows->count - coverer->first_row;
    if (above <= coverer->first_row && rows->count + below < rows->capacity)
        return;
    const size_t first = above + count / 2;
    WORK_RESERVE(coverer->question->work, *rows, first + count + count / 2 + below);
    memmove(rows->at + first, rows->at + coverer->first_row, count * sizeof *rows->at);
    coverer->first_row = first;
    rows->count = first + count;
}

/* Positions come from the last row upward. */
static void apply_change(Coverer *coverer, const WindowChange *change, uint64_t below,
                         PositionReader *reader)
{
    const Question *question = coverer->question;
    keep_staying_rows(coverer, change);
    require_sound(question->work,
                  coverer->rows.count - coverer->first_row + change->above + below ==
                      change->count);
    make_room(coverer, change->above, below);
    if (change->above) {
        WORK_RESERVE(question->work, coverer->positions, change->above);
        positions_above(question->work, question->index, change->top,
                        coverer->rows.at[coverer->first_row].key + change->start, change->above,
                        coverer->positions.at);
    }
    for (size_t i = 0; i < change->above; i++)
        enter_row(coverer, &coverer->rows.at[--coverer->first_row], coverer->positions.at[i],
                  change->start);
    Keyed *row = coverer->rows.at + (coverer->rows.count += below);
    for (uint64_t left = below, count = 0; left; left -= count) {
        const uint64_t *positions = NULL;
        count = next_positions(reader, left, &positions);
        for (size_t i = 0; i < count; i++)
            enter_row(coverer, --row, positions[i], change->start);
    }
    coverer->steps_left = minus_or_zero(coverer->steps_left, change->above + below);
}

/* Sorts only the first `wanted`. */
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

static void give_files(Coverer *coverer)
{
    const Question *question = coverer->question;
    const uint64_t top = question->options->top_files;
    const uint64_t size = question->patterns[coverer->pattern].size;
    KeyedArray *touched = &coverer->touched;
    for (size_t i = 0; i < touched->count; i++) {
        const uint64_t file = touched->at[i].id;
        touched->at[i].key =
            (top ? min_u64(size - coverer->files[file].covered, UINT32_MAX) << 32 : 0) | file;
    }
    if (top && top <= FEW_FILES)
        move_least_first(touched->at, touched->count, top);
    else
        sort_keyed_with(touched->at, touched->count, touched->at + touched->count);
    for (size_t i = 0; i < touched->count && (!top || i < top); i++)
        give_result(question, &(SearchResult){RESULT_FILE, coverer->pattern, 0, size,
                                              coverer->files[touched->at[i].id].covered,
                                              .file = touched->at[i].id});
}

static void end_pattern(Coverer *coverer)
{
    KeyedArray *rows = &coverer->rows;
    leave_rows(coverer, rows->at + coverer->first_row, rows->count - coverer->first_row, 0);
    rows->count = coverer->first_row;
    if (coverer->is_left_out)
        give_left_out(coverer->question, coverer->pattern, REASON_TOO_MUCH_WORK, 0);
    else if (coverer->touched.count)
        give_files(coverer);
    for (; coverer->touched.count; coverer->touched.count--)
        coverer->files[ARRAY_LAST(coverer->touched).id].covered = 0;
    coverer->is_left_out = false;
}

/* Each letter may have a few rows enter for each file, before that counts against the limit. */
static void begin_pattern(Coverer *coverer, size_t pattern)
{
    const Question *question = coverer->question;
    const uint64_t size = min_u64(question->patterns[pattern].size, UINT32_MAX);
    coverer->pattern = pattern;
    coverer->steps_left = most_steps(question->options, size) +
                          size * min_u64(question->index->records.file_names.count, INT32_MAX / 2);
    coverer->is_left_out = size == UINT32_MAX;
}

/* The positions of a pattern that is left out are skipped. */
static void apply_changes(Coverer *coverer, WindowSweep *sweep, PositionReader *reader)
{
    Match *entering = sweep->entering.at;
    const uint64_t most = most_candidates(coverer->question->options);
    bool must_restart = true;
    for (size_t i = 0; i < sweep->changes.count; i++) {
        const WindowChange *change = &sweep->changes.at[i];
        if (change->pattern != coverer->pattern) {
            end_pattern(coverer);
            begin_pattern(coverer, change->pattern);
        }
        coverer->is_left_out |= change->count > most || !coverer->steps_left;
        if (must_restart && !coverer->is_left_out)
            restart_positions(reader, entering + i, sweep->changes.count - i);
        if (!(must_restart = coverer->is_left_out))
            apply_change(coverer, change, entering[i].count, reader);
    }
}

void answer_coverage(const Question *question)
{
    Workspace *work = question->work;
    const uint64_t files = question->index->records.file_names.count;
    if (!files)
        return;
    Coverer coverer = {question, SIZE_MAX,
                       .files = work_allocate_zeroed(work, files, sizeof(FileCover))};
    WORK_RESERVE(work, coverer.touched, 2 * files);
    WORK_RESERVE(work, coverer.rows, 0);
    WindowSweep sweep = {work, question->index, question->patterns, question->count,
                         .length = question->options->least.length};
    PositionReader reader = {work, question->index, .most = UINT64_MAX};
    while (sweep_windows(&sweep))
        apply_changes(&coverer, &sweep, &reader);
    end_pattern(&coverer);
}
