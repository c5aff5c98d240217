#include "tools/rlbwt-gather/merge.h"

#include <inttypes.h>

#include "common/io/input.h"

enum { PAF_FIELDS_BEFORE_RECORD = 5, MOST_SHOWN = 200 };

typedef struct {
    const Parts *parts;
    Output *output;
    ARRAY(size_t) current; /* the parts that have the current query */
    U64Array left_out;     /* the numbers of such queries, rising */
} Merger;

static Part *current_part(const Merger *merger, size_t i)
{
    return &merger->parts->at[merger->current.at[i]];
}

/* Fills `current`, and returns the query's number. */
static uint64_t next_query(Merger *merger)
{
    const Parts *parts = merger->parts;
    uint64_t query = NO_QUERY;
    for (Part *part = parts->at; part < parts->at + parts->count; part++) {
        if (part->query < query) {
            query = part->query;
            merger->current.count = 0;
        }
        if (part->query == query)
            ARRAY_PUSH(merger->current, (size_t)(part - parts->at));
    }
    return query;
}

static void print_rest(Output *output, const Part *part)
{
    output_write(output, part->rest.bytes, part->rest.size);
    output_byte(output, '\n');
}

/* A record that is named by its number is renumbered to follow those of the earlier parts. */
static void print_line(const Merger *merger, Part *part)
{
    if (part->tag == TAG_NUMBERED_LINE) {
        const uint8_t *start = part->rest.bytes;
        for (size_t i = 0; merger->parts->form == FORM_PAF && i < PAF_FIELDS_BEFORE_RECORD; i++)
            part_take_field(part);
        output_write(merger->output, start, (size_t)(part->rest.bytes - start));
        output_number(merger->output, part->records_before + part_take_number(part), '\t');
    }
    print_rest(merger->output, part);
}

static uint64_t last_number(const Part *part)
{
    const uint8_t *tab = memrchr(part->line.bytes, '\t', part->line.size);
    const size_t size = (size_t)(part->line.bytes + part->line.size - (tab + 1));
    uint64_t number = 0;
    part_require(part, parse_decimal((const char *)tab + 1, size, &number));
    return number;
}

/* --top: merges the parts' lines, which each has sorted from the best file down. */
static void print_top_lines(const Merger *merger)
{
    for (uint64_t rank = 0; rank < merger->parts->top; rank++) {
        Part *best = NULL;
        for (size_t i = 0; i < merger->current.count; i++) {
            Part *part = current_part(merger, i);
            if (is_at_answer(part) && (!best || last_number(part) > last_number(best)))
                best = part;
        }
        if (!best)
            return;
        print_line(merger, best);
        part_read(best);
    }
}

/* Takes the current parts past the query. */
static void pass_lines(const Merger *merger, bool prints)
{
    for (size_t i = 0; i < merger->current.count; i++)
        part_read(current_part(merger, i));
    if (prints)
        print_top_lines(merger);
    for (size_t i = 0; i < merger->current.count; i++)
        for (Part *part = current_part(merger, i); is_at_answer(part); part_read(part))
            if (prints && !merger->parts->top)
                print_line(merger, part);
}

static void explain_left_out(const Merger *merger, const Part *left_out_by, Name reason,
                             uint64_t hits)
{
    const Name name = current_part(merger, 0)->rest;
    char shown[MOST_SHOWN] = "";
    memcpy(shown, name.bytes, min_u64(name.size, sizeof shown - 1));
    if (hits && merger->parts->is_by_place)
        fail(shown, "left out, but in some part its hits competed under --best-per-place; "
                    "search again without it, or raise --max-hits");
    if (left_out_by)
        complain(shown, "left out of %s, since %.*s", input_name(left_out_by->input),
                 (int)min_u64(reason.size, MOST_SHOWN), reason.bytes);
    else
        complain(shown, "left out, since it has %" PRIu64 " hits; raise --max-hits", hits);
}

static void merge_query(Merger *merger, uint64_t query)
{
    const Parts *parts = merger->parts;
    const Part *left_out_by = NULL;
    Name reason = {0};
    uint64_t hits = 0;
    for (size_t i = 0; i < merger->current.count; i++) {
        Part *part = current_part(merger, i);
        if (part->tag == TAG_QUERY) {
            hits += part_take_number(part);
        } else {
            reason = part_take_field(part);
            left_out_by = part;
        }
    }
    const bool is_left_out = left_out_by || (parts->most_hits && hits > parts->most_hits);
    if (is_left_out) {
        explain_left_out(merger, left_out_by, reason, hits);
        ARRAY_PUSH(merger->left_out, query);
    } else if (parts->form == FORM_COUNTS) {
        const Name name = current_part(merger, 0)->rest;
        output_write(merger->output, name.bytes, name.size);
        output_byte(merger->output, '\t');
        output_number(merger->output, hits, '\n');
    }
    pass_lines(merger, !is_left_out);
}

static void merge_queries(Merger *merger)
{
    for (uint64_t query; (query = next_query(merger)) != NO_QUERY;)
        merge_query(merger, query);
}

/* A query that any part left out has NA in every row. */
static void print_row(const Merger *merger, Part *part)
{
    const uint8_t *start = part->rest.bytes;
    uint64_t column = 0;
    for (size_t i = 0; i < merger->left_out.count; i++) {
        for (; column <= merger->left_out.at[i]; column++) {
            part_take_field(part);
            part_require(part, part->rest.size);
        }
        output_write(merger->output, start, (size_t)(part->rest.bytes - start));
        output_text(merger->output, "NA");
        const Name cell = part_take_field(part);
        start = cell.bytes + cell.size;
        column++;
    }
    output_write(merger->output, start, (size_t)(part->line.bytes + part->line.size - start));
    output_byte(merger->output, '\n');
}

static void print_matrix_of(const Merger *merger, Part *part)
{
    part_read_plain(part);
    if (part == merger->parts->at)
        print_rest(merger->output, part);
    for (uint64_t file = 0; file < part->files; file++) {
        part_read_plain(part);
        print_row(merger, part);
    }
}

bool merge_answers(const Parts *parts, Output *output)
{
    Merger merger = {parts, .output = output};
    Part *const end = parts->at + parts->count;
    merge_queries(&merger);
    for (const Part *part = parts->at; part < end; part++) {
        part_require(part, part->tag == TAG_LAST_QUERY);
        require_as_first(parts, part, "answers other queries");
    }
    for (Part *part = parts->at; part < end; part++) {
        if (parts->form == FORM_MATRIX)
            print_matrix_of(&merger, part);
        part_read(part);
    }
    merge_queries(&merger); /* the lines of --best-per-place */
    const bool answered_all = !merger.left_out.count;
    ARRAY_FREE(merger.current);
    ARRAY_FREE(merger.left_out);
    return answered_all;
}
