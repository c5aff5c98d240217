/* rlbwt-align: each query's local alignments in all genomes of an index. */
#include "tools/cli/options.h"
#include "tools/cli/partial.h"
#include "tools/cli/resources.h"
#include "tools/rlbwt-align/paf.h"

static const char *identity = "80", *cover = "80", *best_per_file, *best_per_place, *matrix;
static const char *pattern, *lines, *most_hits, *partial;
static ResourceOptions resources;

static const Program program = {
    "rlbwt-align",
    "[OPTION]... INDEX [QUERIES]...",
    "Align genes, plasmids or reads to every genome of an index, on both strands, and print PAF.\n"
    "Without QUERIES or -e, the queries are on standard input.",
    (const Option[]){
        {0, "min-identity", "P", "the least percentage of columns that match (80)", &identity},
        {0, "min-cover", "P", "the least percentage of the query that is aligned (80)", &cover},
        {0, "best-per-file", NULL, "only each query's best hit in each file", &best_per_file},
        {0, "best-per-place", NULL, "only the best of all queries' hits in one place",
         &best_per_place},
        {0, "matrix", NULL, "instead, a table of files and queries, with the best hit's identity",
         &matrix},
        {'e', "pattern", "PATTERN", "a query" REPEATABLE, &pattern},
        {'L', "lines", NULL, "one query a line, not FASTA or FASTQ", &lines},
        {0, "max-hits", "N", "skip queries with more (10000000)", &most_hits},
        {0, "partial", NULL, "print a partial answer, for rlbwt-gather", &partial},
        JOBS_OPTION(resources),
        {0},
    },
    SIZE_MAX,
    OWN_OPERANDS,
};

/* Returns hundredths of a percent. A value below 1 gets a hint, as other tools take a fraction. */
static uint64_t percentage(const char *option, const char *text)
{
    const size_t digits = strcspn(text, ".");
    const size_t decimals = text[digits] ? strlen(text + digits + 1) : 0;
    uint64_t whole = 0;
    uint64_t part = 0;
    if (!parse_decimal(text, digits, &whole) || decimals > 2 ||
        (text[digits] && !parse_decimal(text + digits + 1, decimals, &part)) ||
        whole + (part > 0) > 100)
        fail_usage("%s takes a percentage from 0 to 100, with two decimals at most, not '%s'",
                   option, text);
    if (!whole && part)
        hint(NULL, "%s is a percentage, so %s is less than a hundredth", option, text);
    return 100 * whole + part * (decimals == 1 ? 10 : 1);
}

int main(int argc, char **argv)
{
    const Arguments given = program_start(&program, argc, argv);
    resources_apply(&resources);
    AlignRequest request = {.options = options_within_budget(),
                            .keeps_best_per_file = best_per_file || matrix,
                            .keeps_best_per_place = best_per_place,
                            .prints_matrix = matrix,
                            .is_partial = partial};
    lzbwt_options_set(request.options, LZBWT_MIN_IDENTITY, percentage("--min-identity", identity));
    lzbwt_options_set(request.options, LZBWT_MIN_COVER, percentage("--min-cover", cover));
    lzbwt_options_set(request.options, LZBWT_BEST_PER_FILE,
                      request.keeps_best_per_file && !best_per_place);
    set_number_option(request.options, LZBWT_MAX_HITS, "--max-hits", most_hits);
    const Arguments arguments = query_operands(given, pattern);
    Output *output = output_open(&arguments, OUTPUT_TEXT);
    LoadedIndex index = load_index(
        reader_open(input_open(arguments.operands[0]), KIND_BIT(KIND_RLBWT)),
        (IndexNeeds){
            .positions = true, .text = true, .files = request.keeps_best_per_file || partial});
    request.index = &index;
    if (partial)
        partial_begin(output, index.open, request.options,
                      (PartialHeader){matrix ? FORM_MATRIX : FORM_PAF, LZBWT_ALIGN,
                                      request.keeps_best_per_file, request.keeps_best_per_place,
                                      false});
    uint64_t digest = 0;
    const bool answered_all =
        answer_all_queries(&(QueryJob){&(QueryAdvice){&index, .reads_codes = true}, output,
                                       &pattern, print_alignments, &request, .has_lines = lines,
                                       .largest_slice = 16, .digest = partial ? &digest : NULL},
                           &arguments);
    if (partial)
        partial_end_queries(output, digest);
    print_waiting_alignments(&request, output);
    if (partial)
        partial_end(output);
    unload_index(&index);
    output_close(output);
    lzbwt_options_free(request.options);
    return answered_all || partial ? EXIT_SUCCESS : EXIT_FAILURE;
}
