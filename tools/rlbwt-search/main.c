/* rlbwt-search: how often and where queries occur in the text of a finished RLBWT. */
#include "common/base/progress.h"
#include "formats/text/text_reader.h"
#include "tools/cli/options.h"
#include "tools/cli/resources.h"
#include "tools/rlbwt-search/batch.h"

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
    "[MODE] [OPTION]... RLBWT [QUERIES]...",
    "Count, locate or match queries in the text of a finished RLBWT.\n"
    "Without QUERIES or -e, the queries are on standard input.",
    options,
    SIZE_MAX,
    OWN_OPERANDS,
};

static uint64_t number_or(uint64_t usual, const char *option, const char *text, uint64_t least)
{
    return text ? option_number(option, text, least, INT64_MAX) : usual;
}

/* As in ropebwt3, --gap goes before --cov, and a gap of 0 is none. */
static Request read_request(void)
{
    if (!!count + !!locate + !!per_file + !!mem > 1)
        fail_usage("give only one of --count, --locate, --per-file and --mem");
    if (!mem && (least_length || least_count || positions || gap || coverage))
        fail_usage("-l, -c, -p, --gap and --cov need --mem");
    if (!locate && most_hits)
        fail_usage("--max-hits needs --locate");
    if (locate)
        return (Request){ASK_LOCATE,
                         .most_positions = number_or(10000000, "--max-hits", most_hits, 1)};
    if (!mem)
        return (Request){.ask = per_file ? ASK_PER_FILE : ASK_COUNT};
    Request request = {
        coverage ? ASK_COVERAGE : ASK_MATCHES,
        {number_or(19, "-l", least_length, 1), number_or(1, "-c", least_count, 1)},
        number_or(0, "--gap", gap, 0),
        number_or(0, "-p", positions, 0),
    };
    if (request.shortest_gap)
        request.ask = ASK_GAPS;
    return request;
}

static Letters letters_for(const Corpus *corpus)
{
    if (corpus->spelling == SPELLED_AS_DNA)
        return LETTERS_DNA;
    return lines ? LETTERS_EXACT : LETTERS_ANY_CASE;
}

int main(int argc, char **argv)
{
    Arguments arguments = program_start(&program, argc, argv);
    const Request request = read_request();
    resources_apply(&resources);
    const char *const with_standard_input[] = {arguments.operands[0], "-"};
    if (arguments.count == 1 && !pattern) {
        if (strcmp(arguments.operands[0], "-") == 0)
            fail_usage("name the RLBWT's file, since standard input has the queries");
        arguments = (Arguments){with_standard_input, 2, .output = arguments.output};
    }
    input_require_single(arguments.operands[0]);
    for (size_t i = 1; i < arguments.count; i++)
        input_require(arguments.operands[i]);
    Output *output = output_open(&arguments, OUTPUT_TEXT);
    Corpus corpus = corpus_load(arguments.operands[0], &request);

    progress_phase("searching");
    Batcher batcher = batcher_create(&corpus, &request, output);
    answer_arguments(&batcher, &pattern);
    const Arguments files = {.operands = arguments.operands + 1, .count = arguments.count - 1};
    const Reading reading = {lines ? TEXT_LINES : TEXT_FASTA, letters_for(&corpus),
                             .has_queries = true};
    if (files.count)
        read_text(input_open(files.operands[0]), &files, &reading, batcher_sink(&batcher));
    output_close(output);
    batcher_free(&batcher);
    corpus_free(&corpus);
    return batcher.has_refused ? EXIT_FAILURE : EXIT_SUCCESS;
}
