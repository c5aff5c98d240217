#include "tools/rlbwt-search/lines.h"

#include <inttypes.h>

typedef struct {
    Request *request;
    const lzbwt_index *index;
    const QuerySlice *slice;
    TaskText *text;
    uint64_t positions_left; /* of the current match */
    size_t query;            /* whose matches are being added up ... */
    uint64_t reached, covered;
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

static int print_count(void *printer, const lzbwt_result *result)
{
    put_fields(printer, lzbwt_get(result, LZBWT_QUERY), &(uint64_t){lzbwt_get(result, LZBWT_COUNT)},
               1, '\n');
    return 0;
}

/* In the task's turn, so that the messages come in order too. */
static void complain_of_hits(const LinePrinter *printer, Name query, uint64_t count)
{
    task_text_write(printer->text);
    complain(NULL,
             "%.*s: left out, since it has %" PRIu64 " hits; raise --max-hits, or use --count",
             (int)min_u64(query.size, 200), query.bytes, count);
    printer->request->has_left_out = true;
}

static int print_bed_line(void *state, const lzbwt_result *result)
{
    const LinePrinter *printer = state;
    const Name query = printer->slice->names[lzbwt_get(result, LZBWT_QUERY)];
    if (lzbwt_get(result, LZBWT_KIND) == LZBWT_LEFT_OUT) {
        complain_of_hits(printer, query, lzbwt_get(result, LZBWT_COUNT));
        return 0;
    }
    const Name record = name_of_record(printer->index, lzbwt_get(result, LZBWT_RECORD));
    uint8_t *next =
        put_name_field(begin_text(printer->text, record.size + query.size), record, '\t');
    next = put_number_field(next, lzbwt_get(result, LZBWT_START), '\t');
    next = put_number_field(next, lzbwt_get(result, LZBWT_END), '\t');
    next = put_name_field(next, query, '\t');
    end_text(printer->text,
             mempcpy(next, lzbwt_get(result, LZBWT_REVERSE) ? "0\t-\n" : "0\t+\n", 4));
    return 0;
}

static int print_file_count(void *state, const lzbwt_result *result)
{
    const LinePrinter *printer = state;
    const Name query = printer->slice->names[lzbwt_get(result, LZBWT_QUERY)];
    const Name file = name_of_file(printer->index, lzbwt_get(result, LZBWT_FILE));
    uint8_t *next = put_name_field(begin_text(printer->text, query.size + file.size), query, '\t');
    next = put_name_field(next, file, '\t');
    end_text(printer->text, put_number_field(next, lzbwt_get(result, LZBWT_COUNT), '\n'));
    return 0;
}

static void put_position(LinePrinter *printer, const lzbwt_result *hit)
{
    const Name record = name_of_record(printer->index, lzbwt_get(hit, LZBWT_RECORD));
    uint8_t *next = put_name_field(begin_text(printer->text, record.size), record, ':');
    next = mempcpy(next, lzbwt_get(hit, LZBWT_REVERSE) ? "-:" : "+:", 2);
    end_text(printer->text, put_number_field(next, lzbwt_get(hit, LZBWT_START),
                                             --printer->positions_left ? '\t' : '\n'));
}

static int print_match(void *state, const lzbwt_result *result)
{
    LinePrinter *printer = state;
    if (lzbwt_get(result, LZBWT_KIND) == LZBWT_HIT) {
        put_position(printer, result);
        return 0;
    }
    const uint64_t count = lzbwt_get(result, LZBWT_COUNT);
    const uint64_t left = printer->positions_left =
        min_u64(count, printer->request->most_positions);
    const uint64_t numbers[] = {lzbwt_get(result, LZBWT_QUERY_START),
                                lzbwt_get(result, LZBWT_QUERY_END), count, left};
    put_fields(printer, lzbwt_get(result, LZBWT_QUERY), numbers, left ? 4 : 3, left ? '\t' : '\n');
    return 0;
}

/* From the end of the current query's last match. */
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
        if (printer->request->prints_coverage && printer->covered)
            put_fields(printer, printer->query, (uint64_t[]){length, printer->covered}, 2, '\n');
        printer->reached = printer->covered = 0;
    }
}

static int add_up_match(void *state, const lzbwt_result *result)
{
    LinePrinter *printer = state;
    const uint64_t start = lzbwt_get(result, LZBWT_QUERY_START);
    const uint64_t end = lzbwt_get(result, LZBWT_QUERY_END);
    end_queries_before(printer, lzbwt_get(result, LZBWT_QUERY));
    put_gap(printer, start);
    printer->covered += end - max_u64(start, printer->reached);
    printer->reached = end;
    return 0;
}

void print_answers(void *state, const QuerySlice *slice, TaskText *text)
{
    static lzbwt_visitor *const printers[] = {[LZBWT_COUNTS] = print_count,
                                              [LZBWT_LOCATE] = print_bed_line,
                                              [LZBWT_PER_FILE] = print_file_count,
                                              [LZBWT_MATCHES] = print_match};
    Request *request = state;
    LinePrinter printer = {request, request->index->open, slice, .text = text};
    const bool adds_up = request->shortest_gap || request->prints_coverage;
    require_success(request->index,
                    lzbwt_search(printer.index, request->mode, request->options, slice->letters,
                                 slice->lengths, slice->count,
                                 adds_up ? add_up_match : printers[request->mode], &printer));
    if (adds_up)
        end_queries_before(&printer, slice->count);
}
