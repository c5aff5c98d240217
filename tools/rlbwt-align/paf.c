#include "tools/rlbwt-align/paf.h"

#include "common/base/table.h"
#include "common/base/threads.h"
#include "common/search/job.h"
#include "tools/cli/partial.h"

typedef struct {
    const AlignRequest *request;
    const QuerySlice *slice;
    TaskText *text;
    PlacementArray hits; /* these three are held until the last query */
    ByteArray lines;
    CellArray cells;
    size_t begun; /* in a partial answer: the last query with a hit, plus 1 */
} PafPrinter;

static uint8_t *put_paf_line(uint8_t *next, const PafPrinter *printer, const lzbwt_result *hit,
                             const Name names[4])
{
    const uint64_t columns = lzbwt_get(hit, LZBWT_COLUMNS);
    const uint64_t distance = lzbwt_get(hit, LZBWT_DISTANCE);
    if (printer->request->is_partial)
        next = put_record_tag(next, printer->request->index->open, lzbwt_get(hit, LZBWT_RECORD));
    next = put_name_field(next, names[0], '\t');
    next = put_number_field(next, printer->slice->lengths[lzbwt_get(hit, LZBWT_QUERY)], '\t');
    next = put_number_field(next, lzbwt_get(hit, LZBWT_QUERY_START), '\t');
    next = put_number_field(next, lzbwt_get(hit, LZBWT_QUERY_END), '\t');
    next = put_name_field(mempcpy(next, lzbwt_get(hit, LZBWT_REVERSE) ? "-\t" : "+\t", 2), names[1],
                          '\t');
    next = put_number_field(
        next, lzbwt_record_length(printer->request->index->open, lzbwt_get(hit, LZBWT_RECORD)),
        '\t');
    next = put_number_field(next, lzbwt_get(hit, LZBWT_START), '\t');
    next = put_number_field(next, lzbwt_get(hit, LZBWT_END), '\t');
    next = put_number_field(put_number_field(next, columns - distance, '\t'), columns, '\t');
    next = put_number_field(put_word(next, "255\tNM:i:"), distance, '\t');
    next = mempcpy(put_word(next, "cg:Z:"), names[2].bytes, names[2].size);
    next = put_printed_name(put_word(next, "\tfn:Z:"), names[3]);
    return lzbwt_get(hit, LZBWT_CUT) ? put_word(next, "\tct:A:Y\n") : put_word(next, "\n");
}

/* Prints a hit's line, or with --best-per-place holds it in `lines` and returns its offset. */
static uint64_t add_line(PafPrinter *printer, const lzbwt_result *hit)
{
    const lzbwt_index *index = printer->request->index->open;
    const Name names[] = {printer->slice->names[lzbwt_get(hit, LZBWT_QUERY)],
                          name_of_record(index, lzbwt_get(hit, LZBWT_RECORD)),
                          name_of_string(lzbwt_cigar(hit)),
                          name_of_file(index, lzbwt_get(hit, LZBWT_FILE))};
    const size_t size =
        names[0].size + names[1].size + names[2].size / MOST_PRINTED_SIZE + names[3].size;
    const size_t start = printer->lines.count;
    if (printer->request->keeps_best_per_place) {
        ARRAY_RESERVE(printer->lines, start + MOST_PRINTED_SIZE * size + LINE_ROOM);
        printer->lines.count =
            (size_t)(put_paf_line(printer->lines.at + start, printer, hit, names) -
                     printer->lines.at);
    } else {
        end_text(printer->text, put_paf_line(begin_text(printer->text, size), printer, hit, names));
    }
    return start;
}

static uint64_t identity_of(const lzbwt_result *hit)
{
    const uint64_t columns = lzbwt_get(hit, LZBWT_COLUMNS);
    return ((columns - lzbwt_get(hit, LZBWT_DISTANCE)) * HUNDRED_PERCENT + columns / 2) / columns;
}

static int take_alignment(void *state, const lzbwt_result *hit)
{
    PafPrinter *printer = state;
    const AlignRequest *request = printer->request;
    const uint64_t query = lzbwt_get(hit, LZBWT_QUERY);
    if (lzbwt_get(hit, LZBWT_KIND) == LZBWT_LEFT_OUT) {
        report_left_out(printer->slice, printer->text, hit, "raise --max-hits");
        ARRAY_PUSH(printer->cells, (MatrixCell){query, 0, LEFT_OUT_FILE});
        if (request->is_partial)
            partial_left_out(printer->slice, printer->text, query,
                             (lzbwt_reason)lzbwt_get(hit, LZBWT_REASON));
        return 0;
    }
    if (request->is_partial && printer->begun != query + 1)
        partial_query(printer->slice, printer->text, query, lzbwt_get(hit, LZBWT_ALIGNMENTS));
    printer->begun = query + 1;
    const uint64_t payload = request->prints_matrix ? identity_of(hit) : add_line(printer, hit);
    if (request->keeps_best_per_place)
        ARRAY_PUSH(printer->hits,
                   (Placement){lzbwt_get(hit, LZBWT_START), lzbwt_get(hit, LZBWT_END), payload,
                               (uint32_t)lzbwt_get(hit, LZBWT_RECORD), (uint32_t)query,
                               .score = (int32_t)lzbwt_get(hit, LZBWT_SCORE),
                               .distance = (uint32_t)lzbwt_get(hit, LZBWT_DISTANCE)});
    else if (request->prints_matrix)
        ARRAY_PUSH(printer->cells,
                   (MatrixCell){query, payload, (uint32_t)lzbwt_get(hit, LZBWT_FILE)});
    return 0;
}

static void hand_over(AlignRequest *request, PafPrinter *printer)
{
    await_turn(printer->text->task);
    for (size_t i = 0; i < printer->hits.count; i++) {
        Placement hit = printer->hits.at[i];
        hit.query = next_id(request->queries + hit.query);
        hit.payload += request->lines.count;
        ARRAY_PUSH(request->hits, hit);
    }
    request->queries += printer->slice->count;
    ARRAY_RESERVE(request->lines, request->lines.count + printer->lines.count);
    if (printer->lines.count)
        memcpy(request->lines.at + request->lines.count, printer->lines.at, printer->lines.count);
    request->lines.count += printer->lines.count;
    if (request->prints_matrix)
        matrix_add(&request->matrix, printer->slice, &printer->cells);
}

void print_alignments(void *state, const QuerySlice *slice, TaskText *text)
{
    AlignRequest *request = state;
    PafPrinter printer = {request, slice, .text = text};
    require_success(request->index, lzbwt_search(request->index->open, LZBWT_ALIGN,
                                                 request->options, slice->letters, slice->lengths,
                                                 slice->count, take_alignment, &printer));
    hand_over(request, &printer);
    ARRAY_FREE(printer.hits);
    ARRAY_FREE(printer.lines);
    ARRAY_FREE(printer.cells);
}

static void choose_best(Workspace *work, void *state)
{
    AlignRequest *request = state;
    const RecordTable *records = &request->index->open->index.records;
    keep_best_per_place(work, records, &request->hits, false);
    if (request->keeps_best_per_file)
        keep_best_per_file(work, records, &request->hits);
}

void print_waiting_alignments(AlignRequest *request, Output *output)
{
    const lzbwt_index *index = request->index->open;
    if (with_workspace(UINT64_MAX, choose_best, request) != OUTCOME_DONE)
        require_success(request->index, LZBWT_NO_MEMORY);
    for (size_t i = 0; i < request->hits.count; i++) {
        const Placement *hit = &request->hits.at[i];
        if (request->prints_matrix) {
            ARRAY_PUSH(request->matrix.cells,
                       (MatrixCell){hit->query, hit->payload,
                                    (uint32_t)lzbwt_record_file(index, hit->record)});
            continue;
        }
        if (request->is_partial && (!i || hit[-1].query != hit->query))
            output_format(output, "%c\t%u\t0\t\n", TAG_QUERY, hit->query);
        const uint8_t *line = request->lines.at + hit->payload;
        const uint8_t *end = memchr(line, '\n', request->lines.count - hit->payload);
        output_write(output, line, (size_t)(end + 1 - line));
    }
    if (request->prints_matrix)
        matrix_print(&request->matrix, index, true, output);
    ARRAY_FREE(request->hits);
    ARRAY_FREE(request->lines);
}
