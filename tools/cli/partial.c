#include "tools/cli/partial.h"

#include <inttypes.h>

#include "common/base/hash.h"
#include "common/search/job.h"

const char *const form_names[FORMS] = {"counts", "files", "bed", "paf", "matrix"};

/* Leaves out the memory limit, which may differ between machines and changes no answer. */
static uint64_t digest_of_options(SearchOptions options, PartialHeader header)
{
    options.memory = 0;
    return hash_pair(hash_bytes((const uint8_t *)&options, sizeof options),
                     2 * (uint64_t)header.mode + header.has_file_column);
}

static void print_files(Output *output, const lzbwt_index *index)
{
    ByteArray name = {0};
    for (uint64_t file = 0; file < lzbwt_file_count(index); file++) {
        name.count = 0;
        append_name(&name, name_of_file(index, file));
        ARRAY_PUSH(name, '\n');
        output_format(output, "%c\t", TAG_FILE);
        output_write(output, name.at, name.count);
    }
    ARRAY_FREE(name);
}

void partial_begin(Output *output, const lzbwt_index *index, const lzbwt_options *options,
                   PartialHeader header)
{
    const bool limits_hits =
        header.mode == LZBWT_LOCATE || header.mode == LZBWT_AMPLICONS || header.mode == LZBWT_ALIGN;
    output_format(output, PARTIAL_MAGIC "%s\t%" PRIu64 "\t%" PRIu64 "\t%d\t%d\t%016" PRIx64 "\n",
                  form_names[header.form], options->top_files, limits_hits ? options->most_hits : 0,
                  header.is_by_file, header.is_by_place, digest_of_options(*options, header));
    output_format(output, "%c\t%" PRIu64 "\t%d\t%d\n", TAG_INDEX, lzbwt_record_count(index),
                  index->index.lf.text.strands == STRANDS_BOTH ? 2 : 1, index->index.normalization);
    print_files(output, index);
}

static uint8_t *begin_query(const QuerySlice *slice, TaskText *text, size_t query, uint8_t tag)
{
    uint8_t *next = begin_text(text, slice->names[query].size);
    *next++ = tag;
    *next++ = '\t';
    return put_number_field(next, slice->first + query, '\t');
}

void partial_query(const QuerySlice *slice, TaskText *text, size_t query, uint64_t hits)
{
    uint8_t *next = put_number_field(begin_query(slice, text, query, TAG_QUERY), hits, '\t');
    end_text(text, put_name_field(next, slice->names[query], '\n'));
}

void partial_left_out(const QuerySlice *slice, TaskText *text, size_t query, lzbwt_reason reason)
{
    static const char *const reasons[] = {
        [LZBWT_TOO_MANY_HITS] = "it has more hits than --max-hits\t",
        [LZBWT_TOO_MUCH_WORK] = "it matches too much of the text\t",
        [LZBWT_TOO_MANY_ERRORS] = "it is too short for so many errors\t",
        [LZBWT_BAD_LETTER] = "it has a letter that is no IUPAC code\t",
        [LZBWT_TOO_SHORT] = "it is too short\t",
        [LZBWT_TOO_LONG] = "it is too long\t"};
    uint8_t *next = put_word(begin_query(slice, text, query, TAG_LEFT_OUT), reasons[reason]);
    end_text(text, put_name_field(next, slice->names[query], '\n'));
}

uint8_t *put_record_tag(uint8_t *next, const lzbwt_index *index, uint64_t record)
{
    const bool is_numbered = packed_at(index->index.records.flags, record) & RECORD_IS_NUMBERED;
    *next++ = is_numbered ? TAG_NUMBERED_LINE : TAG_LINE;
    *next++ = '\t';
    return next;
}

void partial_end_queries(Output *output, uint64_t digest)
{
    output_format(output, "%c\t%016" PRIx64 "\n", TAG_LAST_QUERY, digest);
}

void partial_end(Output *output)
{
    output_format(output, "%c\t\n", TAG_END);
}
