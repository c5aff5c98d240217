/* rlbwt-search: how often and where queries occur in the text of an index. */
#include "common/base/budget.h"
#include "tools/cli/options.h"
#include "tools/cli/resources.h"
#include "tools/rlbwt-search/lines.h"

static const char *count, *locate, *per_file, *mem, *pattern, *lines;
static const char *least_length, *least_count, *positions, *gap, *coverage, *most_hits;
static ResourceOptions resources;

static const Option options[] = {
    {0, "count", NULL, "QUERY COUNT (the default)", &count},
    {0, "locate", NULL, "every occurrence, as BED", &locate},
    {0, "per-file", NULL, "QUERY FILE COUNT", &per_file},
    {0, "mem", NULL, "super-maximal exact matches, as ropebwt3 mem", &mem},
    {'e', "pattern", "PATTERN", "a query; may be repeated", &pattern},
    {'L', "lines", NULL, "one query a line, not FASTA or FASTQ", &lines},
    {0, "max-hits", "N", "--locate: skip queries with more (10000000)", &most_hits},
    {'l', "min-length", "L", "--mem: the least length (19)", &least_length},
    {'c', "min-count", "C", "--mem: the least count (1)", &least_count},
    {'p', "positions", "N", "--mem: also up to N positions", &positions},
    {0, "gap", "G", "--mem: instead, G or more unmatched letters", &gap},
    {0, "cov", NULL, "--mem: instead, QUERY LENGTH COVERED", &coverage},
    JOBS_OPTION(resources),
    {'t', "threads", "N", "the same", &resources.jobs},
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

static void set_number(Request *request, lzbwt_option option, const char *name, const char *text)
{
    if (text)
        lzbwt_options_set(request->options, option, option_number(name, text, 1, INT64_MAX));
}

/* As in ropebwt3, --gap goes before --cov, and a gap of 0 is none. */
static void read_request(Request *request)
{
    if (!!count + !!locate + !!per_file + !!mem > 1)
        fail_usage("give only one of --count, --locate, --per-file and --mem");
    if (!mem && (least_length || least_count || positions || gap || coverage))
        fail_usage("-l, -c, -p, --gap and --cov need --mem");
    if (!locate && most_hits)
        fail_usage("--max-hits needs --locate");
    request->mode = mem        ? LZBWT_MATCHES
                    : locate   ? LZBWT_LOCATE
                    : per_file ? LZBWT_PER_FILE
                               : LZBWT_COUNTS;
    if (!(request->options = lzbwt_options_create()))
        fail_out_of_memory(1, 1);
    set_number(request, LZBWT_MAX_HITS, "--max-hits", most_hits);
    set_number(request, LZBWT_MIN_LENGTH, "-l", least_length);
    set_number(request, LZBWT_MIN_COUNT, "-c", least_count);
    request->shortest_gap = gap ? option_number("--gap", gap, 0, INT64_MAX) : 0;
    request->prints_coverage = coverage && !request->shortest_gap;
    request->most_positions = positions ? option_number("-p", positions, 0, INT64_MAX) : 0;
    if (request->shortest_gap || coverage)
        request->most_positions = 0;
    lzbwt_options_set(request->options, LZBWT_MAX_POSITIONS, request->most_positions);
}

int main(int argc, char **argv)
{
    const Arguments given = program_start(&program, argc, argv);
    Request request = {0};
    read_request(&request);
    resources_apply(&resources);
    const Arguments arguments = query_operands(given, pattern);
    Output *output = output_open(&arguments, OUTPUT_TEXT);
    const IndexNeeds needs = {.positions = locate || per_file || request.most_positions,
                              .files = per_file,
                              .both_strands = mem ? "--mem" : NULL};
    LoadedIndex index =
        load_index(reader_open(input_open(arguments.operands[0]), KIND_BIT(KIND_RLBWT)), needs);
    request.index = &index;
    lzbwt_options_set(request.options, LZBWT_MAX_MEMORY, budget_limit());
    answer_all_queries(&(QueryJob){&index, output, lines, &pattern, print_answers, &request},
                       &arguments);
    unload_index(&index);
    output_close(output);
    lzbwt_options_free(request.options);
    return request.has_left_out ? EXIT_FAILURE : EXIT_SUCCESS;
}
