#include "tools/rlbwt-search/request.h"

#include "common/search/job.h"
#include "tools/cli/options.h"

/* With fewer mismatches, backtracking alone is as fast as recovering the text to verify hits. */
enum { MISMATCHES_FOR_TEXT = 4 };

static void check_flags(const SearchFlags *given)
{
    const bool covers = given->per_file && given->coverage;
    if (!!given->count + (given->locate || given->amplicons) + !!given->per_file + !!given->mem > 1)
        fail_usage("give only one of --count, --locate, --per-file, --mem and --amplicons");
    if (!given->mem && (given->least_count || given->positions || given->gap))
        fail_usage("-c, -p and --gap need --mem");
    if (!given->mem && !covers && (given->least_length || given->coverage || given->skip_n))
        fail_usage("-l, --cov and --skip-n need --mem, or --per-file with --cov");
    if (given->mismatches && given->edits)
        fail_usage("give --mismatches or --edits, not both");
    if ((given->mem || covers) && (given->iupac || given->mismatches || given->edits))
        fail_usage("--mem and --cov find exact matches, so they exclude --iupac, --mismatches and "
                   "--edits");
    if (given->most_hits && !given->locate && !given->amplicons && !covers && !given->iupac &&
        !given->mismatches && !given->edits)
        fail_usage("--max-hits needs --locate, or an inexact search");
    if (given->with_file && !given->locate && !given->amplicons)
        fail_usage("--with-file needs --locate or --amplicons");
    if (given->matrix && !given->per_file)
        fail_usage("--matrix needs --per-file");
    if (given->top && (!covers || given->matrix))
        fail_usage("--top needs --per-file and --cov, and excludes --matrix");
    if (given->longest && !given->amplicons)
        fail_usage("--max-length needs --amplicons");
    if (given->partial && given->mem)
        fail_usage("the answers of --mem cannot be merged, since a match that is maximal in one "
                   "index need not be so in all");
}

static lzbwt_mode mode_of(const SearchFlags *given)
{
    if (given->mem || given->amplicons)
        return given->mem ? LZBWT_MATCHES : LZBWT_AMPLICONS;
    if (given->per_file)
        return given->coverage ? LZBWT_COVERAGE : LZBWT_PER_FILE;
    return given->locate ? LZBWT_LOCATE : LZBWT_COUNTS;
}

static uint64_t number_or_zero(const char *option, const char *text, uint64_t most)
{
    return text ? option_number(option, text, 0, most) : 0;
}

/* As in ropebwt3, --gap overrides --cov, and both override -p. */
Request read_request(const SearchFlags *given)
{
    check_flags(given);
    const uint64_t mismatches = number_or_zero("--mismatches", given->mismatches, MOST_ERRORS);
    const uint64_t edits = number_or_zero("--edits", given->edits, MOST_ERRORS);
    Request request = {mode_of(given),
                       options_within_budget(),
                       .reads_iupac = given->iupac || given->amplicons,
                       .most_positions = number_or_zero("-p", given->positions, INT64_MAX),
                       .shortest_gap =
                           given->gap ? max_u64(option_amount("--gap", given->gap), 1) : 0,
                       .prints_file = given->with_file,
                       .prints_matrix = given->matrix,
                       .is_partial = given->partial};
    request.adds_up_smems = given->mem && (request.shortest_gap || given->coverage);
    if (given->gap && given->coverage)
        hint(NULL, "--cov has no effect beside --gap; give each in a run of its own");
    else if (request.adds_up_smems && request.most_positions)
        hint(NULL, "-p has no effect beside --gap or --cov, which print no matches");
    if (request.adds_up_smems)
        request.most_positions = 0;
    request.needs = (IndexNeeds){
        .positions = edits || given->partial ||
                     (given->mem ? request.most_positions : request.mode != LZBWT_COUNTS),
        .files = given->per_file || given->with_file || given->partial,
        .text = edits || mismatches >= MISMATCHES_FOR_TEXT,
        .strands = mismatches,
        .both_strands = given->mem ? "--mem" : NULL};

    lzbwt_options *options = request.options;
    set_number_option(options, LZBWT_MAX_HITS, "--max-hits", given->most_hits);
    set_number_option(options, LZBWT_MIN_LENGTH, "-l", given->least_length);
    set_number_option(options, LZBWT_MIN_COUNT, "-c", given->least_count);
    set_number_option(options, LZBWT_TOP, "--top", given->top);
    set_number_option(options, LZBWT_MAX_LENGTH, "--max-length", given->longest);
    lzbwt_options_set(options, LZBWT_MAX_POSITIONS, request.most_positions);
    lzbwt_options_set(options, LZBWT_MISMATCHES, mismatches);
    lzbwt_options_set(options, LZBWT_EDITS, edits);
    lzbwt_options_set(options, LZBWT_SKIP_N, given->skip_n != NULL);
    if (given->mem || given->coverage)
        request.least_match = options->least.length;
    return request;
}
