/* rlbwt-search: how often and where queries occur in the text of an index. */
#include "tools/cli/options.h"
#include "tools/cli/partial.h"
#include "tools/cli/resources.h"
#include "tools/rlbwt-search/lines.h"

static SearchFlags given;
static const char *pattern, *lines, *batch_size, *uses_mmap;
static ResourceOptions resources;

static const Option options[] = {
    {0, "count", NULL, "QUERY COUNT (the default)", &given.count},
    {0, "locate", NULL, "every occurrence, as BED", &given.locate},
    {0, "per-file", NULL, "QUERY FILE COUNT", &given.per_file},
    {0, "amplicons", NULL, "the products of pairs of primers, as BED", &given.amplicons},
    {0, "mem", NULL, "super-maximal exact matches, as ropebwt3 mem", &given.mem},
    {'e', "pattern", "PATTERN", "a query" REPEATABLE, &pattern},
    {'L', "lines", NULL, "one query a line, not FASTA or FASTQ", &lines},
    {0, "iupac", NULL, "read the queries' letters as IUPAC codes", &given.iupac},
    {0, "mismatches", "K", "allow K other letters", &given.mismatches},
    {0, "edits", "K", "allow K substitutions, insertions and deletions", &given.edits},
    {0, "max-hits", "N", "--locate: skip queries with more (10000000)", &given.most_hits},
    {0, "with-file", NULL, "--locate: the record's file as a seventh column", &given.with_file},
    {0, "matrix", NULL, "--per-file: instead, a table of files and queries", &given.matrix},
    {0, "cov", NULL,
     "--per-file: instead, QUERY FILE LENGTH COVERED\n--mem: instead, QUERY LENGTH COVERED",
     &given.coverage},
    {0, "top", "N", "--per-file --cov: only the N files that cover most", &given.top},
    {0, "max-length", "N", "--amplicons: the longest product (5000)", &given.longest},
    {'l', "min-length", "L", "--mem and --cov: the least length (19)", &given.least_length},
    {'c', "min-count", "C", "--mem: the least count (1)", &given.least_count},
    {'p', "positions", "N", "--mem: also up to N positions", &given.positions},
    {0, "gap", "G", "--mem: instead, G or more unmatched letters", &given.gap},
    {0, "skip-n", NULL, "--mem: N matches nothing", &given.skip_n},
    {0, "partial", NULL, "print a partial answer, for rlbwt-gather", &given.partial},
    JOBS_OPTION(resources),
    {'t', "threads", "N", "the same", &resources.jobs},
    {'K', "batch-size", "N", "ropebwt3's option, without effect", &batch_size},
    {'M', "use-mmap", NULL, "ropebwt3's option, without effect", &uses_mmap},
    {0},
};

static const Program program = {
    "rlbwt-search",
    "[MODE] [OPTION]... INDEX [QUERIES]...",
    "Count, locate or match queries in a mapped index (.rlx) or a finished RLBWT.\n"
    "Without QUERIES or -e, the queries are on standard input.",
    options,
    SIZE_MAX,
    OWN_OPERANDS,
};

static PartialHeader partial_header(const Request *request)
{
    AnswerForm form = request->mode == LZBWT_COUNTS ? FORM_COUNTS : FORM_BED;
    if (given.per_file)
        form = given.matrix ? FORM_MATRIX : FORM_FILES;
    return (PartialHeader){form, request->mode, .is_by_file = given.per_file,
                           .has_file_column = given.with_file};
}

int main(int argc, char **argv)
{
    const Arguments words = program_start(&program, argc, argv);
    resources_apply(&resources);
    if (batch_size)
        option_amount("-K", batch_size);
    Request request = read_request(&given);
    const Arguments arguments = query_operands(words, pattern);
    Output *output = output_open(&arguments, OUTPUT_TEXT);
    Reader *reader = reader_open(input_open(arguments.operands[0]), KIND_BIT(KIND_RLBWT));
    request.reads_iupac |=
        (given.mismatches || given.edits) && reader->fields.at[FIELD_ORDER] == ORDER_DNA;
    lzbwt_options_set(request.options, LZBWT_IUPAC, request.reads_iupac);
    LoadedIndex index = load_index(reader, request.needs);
    request.index = &index;
    if (given.partial)
        partial_begin(output, index.open, request.options, partial_header(&request));
    uint64_t digest = 0;
    QueryAdvice advice = {&index, request.reads_iupac, request.least_match,
                          .matches_n = given.mem && !given.skip_n};
    const bool answered_all = answer_all_queries(
        &(QueryJob){&advice, output, &pattern, print_answers, &request, .has_lines = lines,
                    .has_pairs = given.amplicons, .digest = given.partial ? &digest : NULL},
        &arguments);
    if (given.partial)
        partial_end_queries(output, digest);
    else if (answered_all && !request.has_found)
        advise_on_empty_answer(&advice, given.amplicons);
    if (request.prints_matrix)
        matrix_print(&request.matrix, index.open, false, output);
    if (given.partial)
        partial_end(output);
    unload_index(&index);
    output_close(output);
    lzbwt_options_free(request.options);
    return answered_all || given.partial ? EXIT_SUCCESS : EXIT_FAILURE;
}
