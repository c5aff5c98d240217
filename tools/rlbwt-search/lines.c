#include "tools/rlbwt-search/lines.h"

#include "common/base/threads.h"
#include "tools/cli/partial.h"

typedef struct {
    const Request *request;
    const lzbwt_index *index;
    const QuerySlice *slice;
    TaskText *text;
    uint64_t positions_left; /* of the current SMEM */
    size_t query;            /* whose SMEMs are being added up, for --cov or --gap */
    uint64_t reached, covered;
    bool has_found;
    CellArray cells;
    size_t begun; /* in a partial answer: the last query with a line, plus 1 */
} LinePrinter;

/* The query's name and the numbers, and `last` after them. */
static void put_fields(const LinePrinter *printer, size_t query, const uint64_t *numbers,
                       size_t count, char last)
{
    const Name name = printer->slice->names[query];
    uint8_t *next = put_name_field(begin_text(printer->text, name.size), name, '\t');
    for (size_t i = 0; i + 1 < count; i++)
        next = put_number_field(next, numbers[i], '\t');
    end_text(printer->text, put_number_field(next, numbers[count - 1], last));
}

static void print_count(LinePrinter *printer, const lzbwt_result *result)
{
    const size_t query = lzbwt_get(result, LZBWT_QUERY);
    const uint64_t count = lzbwt_get(result, LZBWT_COUNT);
    if (printer->request->is_partial)
        partial_query(printer->slice, printer->text, query, count);
    else
        put_fields(printer, query, &count, 1, '\n');
}

/* As begin_text(), for a line about a hit or a file. */
static uint8_t *begin_line(LinePrinter *printer, const lzbwt_result *result, size_t names)
{
    if (!printer->request->is_partial)
        return begin_text(printer->text, names);
    const size_t query = lzbwt_get(result, LZBWT_QUERY);
    const bool is_hit = lzbwt_get(result, LZBWT_KIND) == LZBWT_HIT;
    if (printer->begun != query + 1)
        partial_query(printer->slice, printer->text, query,
                      is_hit ? lzbwt_get(result, LZBWT_COUNT) : 0);
    printer->begun = query + 1;
    uint8_t *next = begin_text(printer->text, names);
    return is_hit ? put_record_tag(next, printer->index, lzbwt_get(result, LZBWT_RECORD))
                  : mempcpy(next, (char[]){TAG_LINE, '\t'}, TAG_SIZE);
}

static void print_bed_line(LinePrinter *printer, const lzbwt_result *result)
{
    const Name query = printer->slice->names[lzbwt_get(result, LZBWT_QUERY)];
    const Name record = name_of_record(printer->index, lzbwt_get(result, LZBWT_RECORD));
    const bool has_file = printer->request->prints_file;
    const Name file =
        has_file ? name_of_file(printer->index, lzbwt_get(result, LZBWT_FILE)) : (Name){0};
    uint8_t *next = put_name_field(
        begin_line(printer, result, record.size + query.size + file.size), record, '\t');
    next = put_number_field(next, lzbwt_get(result, LZBWT_START), '\t');
    next = put_number_field(next, lzbwt_get(result, LZBWT_END), '\t');
    next = put_name_field(next, query, '\t');
    next = put_number_field(next, lzbwt_get(result, LZBWT_DISTANCE), '\t');
    *next++ = (uint8_t) "+-"[lzbwt_get(result, LZBWT_REVERSE)];
    *next++ = has_file ? '\t' : '\n';
    end_text(printer->text, has_file ? put_name_field(next, file, '\n') : next);
}

static void print_file_count(LinePrinter *printer, const lzbwt_result *result)
{
    const uint64_t number = lzbwt_get(result, LZBWT_QUERY);
    const uint64_t count = lzbwt_get(result, LZBWT_COUNT);
    if (printer->request->prints_matrix) {
        ARRAY_PUSH(printer->cells,
                   (MatrixCell){number, count, (uint32_t)lzbwt_get(result, LZBWT_FILE)});
        return;
    }
    const Name query = printer->slice->names[number];
    const Name file = name_of_file(printer->index, lzbwt_get(result, LZBWT_FILE));
    uint8_t *next =
        put_name_field(begin_line(printer, result, query.size + file.size), query, '\t');
    next = put_name_field(next, file, '\t');
    if (printer->request->mode == LZBWT_COVERAGE)
        next = put_number_field(next, printer->slice->lengths[number], '\t');
    end_text(printer->text, put_number_field(next, count, '\n'));
}

static void put_position(LinePrinter *printer, const lzbwt_result *hit)
{
    const Name record = name_of_record(printer->index, lzbwt_get(hit, LZBWT_RECORD));
    uint8_t *next = put_name_field(begin_text(printer->text, record.size), record, ':');
    next = mempcpy(next, lzbwt_get(hit, LZBWT_REVERSE) ? "-:" : "+:", 2);
    end_text(printer->text, put_number_field(next, lzbwt_get(hit, LZBWT_START),
                                             --printer->positions_left ? '\t' : '\n'));
}

static void print_smem(LinePrinter *printer, const lzbwt_result *result)
{
    const uint64_t count = lzbwt_get(result, LZBWT_COUNT);
    const uint64_t left = printer->positions_left =
        min_u64(count, printer->request->most_positions);
    const uint64_t numbers[] = {lzbwt_get(result, LZBWT_QUERY_START),
                                lzbwt_get(result, LZBWT_QUERY_END), count, left};
    put_fields(printer, lzbwt_get(result, LZBWT_QUERY), numbers, left ? 4 : 3, left ? '\t' : '\n');
}

/* Prints the gap from the end of the query's last SMEM to `end`, if it is long enough. */
static void put_gap(const LinePrinter *printer, uint64_t end)
{
    const uint64_t shortest = printer->request->shortest_gap;
    if (shortest && end >= printer->reached + shortest)
        put_fields(printer, printer->query,
                   (uint64_t[]){printer->reached, end, printer->slice->lengths[printer->query]}, 3,
                   '\n');
}

static void end_queries_before(LinePrinter *printer, size_t query)
{
    for (; printer->query < query; printer->query++) {
        const uint64_t length = printer->slice->lengths[printer->query];
        put_gap(printer, length);
        if (!printer->request->shortest_gap && printer->covered)
            put_fields(printer, printer->query, (uint64_t[]){length, printer->covered}, 2, '\n');
        printer->reached = printer->covered = 0;
    }
}

static void add_up_smem(LinePrinter *printer, const lzbwt_result *result)
{
    const uint64_t start = lzbwt_get(result, LZBWT_QUERY_START);
    const uint64_t end = lzbwt_get(result, LZBWT_QUERY_END);
    end_queries_before(printer, lzbwt_get(result, LZBWT_QUERY));
    put_gap(printer, start);
    printer->covered += end - max_u64(start, printer->reached);
    printer->reached = end;
}

static void leave_out(LinePrinter *printer, const lzbwt_result *result)
{
    const size_t query = lzbwt_get(result, LZBWT_QUERY);
    report_left_out(printer->slice, printer->text, result, "raise --max-hits, or use --count");
    ARRAY_PUSH(printer->cells, (MatrixCell){query, 0, LEFT_OUT_FILE});
    /* A pair's lines have the number of its first primer. */
    if (printer->request->is_partial)
        partial_left_out(printer->slice, printer->text,
                         printer->request->mode == LZBWT_AMPLICONS ? query - query % 2 : query,
                         (lzbwt_reason)lzbwt_get(result, LZBWT_REASON));
}

static int print_result(void *state, const lzbwt_result *result)
{
    LinePrinter *printer = state;
    const bool of_smem = printer->request->mode == LZBWT_MATCHES;
    printer->has_found = printer->has_found || lzbwt_get(result, LZBWT_COUNT);
    switch ((lzbwt_kind)lzbwt_get(result, LZBWT_KIND)) {
    case LZBWT_HIT:
        (of_smem ? put_position : print_bed_line)(printer, result);
        break;
    case LZBWT_TOTAL:
        print_count(printer, result);
        break;
    case LZBWT_IN_FILE:
        print_file_count(printer, result);
        break;
    case LZBWT_MATCH:
        (printer->request->adds_up_smems ? add_up_smem : print_smem)(printer, result);
        break;
    default:
        leave_out(printer, result);
    }
    return 0;
}

void print_answers(void *state, const QuerySlice *slice, TaskText *text)
{
    Request *request = state;
    LinePrinter printer = {request, request->index->open, slice, .text = text};
    require_success(request->index,
                    lzbwt_search(printer.index, request->mode, request->options, slice->letters,
                                 slice->lengths, slice->count, print_result, &printer));
    if (printer.has_found)
        request->has_found = true;
    if (request->adds_up_smems)
        end_queries_before(&printer, slice->count);
    if (request->prints_matrix) {
        await_turn(text->task);
        matrix_add(&request->matrix, slice, &printer.cells);
    }
    ARRAY_FREE(printer.cells);
}
