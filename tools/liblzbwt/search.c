/* Options, results, and the search itself. */
#include "common/align/alignments.h"
#include "common/search/amplicons.h"
#include "common/search/answers.h"
#include "common/search/coverage.h"
#include "tools/liblzbwt/call.h"

_Static_assert(LZBWT_ALIGNMENT == (int)RESULT_ALIGNMENT && LZBWT_TOO_LONG == (int)REASON_TOO_LONG,
               "kinds and reasons are handed out as they are");

static const SearchOptions default_options = {.least = {19, 1},
                                              .most_hits = USUAL_MOST_HITS,
                                              .memory = UINT64_MAX,
                                              .longest_amplicon = 5000,
                                              .least_identity = 8000,
                                              .least_cover = 8000};

lzbwt_options *lzbwt_options_create(void)
{
    lzbwt_options *options = malloc(sizeof *options);
    if (options)
        *options = default_options;
    return options;
}

void lzbwt_options_free(lzbwt_options *options)
{
    free(options);
}

lzbwt_status lzbwt_options_set(lzbwt_options *options, lzbwt_option option, uint64_t value)
{
    const struct {
        uint64_t *member, least, most;
    } rows[] = {
        [LZBWT_MIN_LENGTH] = {&options->least.length, 1, INT64_MAX},
        [LZBWT_MIN_COUNT] = {&options->least.count, 1, UINT64_MAX},
        [LZBWT_MAX_POSITIONS] = {&options->most_positions, 0, UINT64_MAX},
        [LZBWT_MAX_HITS] = {&options->most_hits, 1, UINT64_MAX},
        [LZBWT_MAX_MEMORY] = {&options->memory, 1, UINT64_MAX},
        [LZBWT_IUPAC] = {&options->reads_iupac, 0, 1},
        [LZBWT_MISMATCHES] = {&options->mismatches, 0, MOST_ERRORS},
        [LZBWT_EDITS] = {&options->edits, 0, MOST_ERRORS},
        [LZBWT_SKIP_N] = {&options->skips_n, 0, 1},
        [LZBWT_TOP] = {&options->top_files, 0, UINT64_MAX},
        [LZBWT_MAX_LENGTH] = {&options->longest_amplicon, 1, UINT64_MAX},
        [LZBWT_MIN_IDENTITY] = {&options->least_identity, 0, HUNDRED_PERCENT},
        [LZBWT_MIN_COVER] = {&options->least_cover, 0, HUNDRED_PERCENT},
        [LZBWT_BEST_PER_FILE] = {&options->best_per_file, 0, 1},
        [LZBWT_BEST_PER_PLACE] = {&options->best_per_place, 0, 1},
    };
    if ((size_t)option >= COUNT_OF(rows) || value < rows[option].least || value > rows[option].most)
        return LZBWT_BAD_ARGUMENT;
    *rows[option].member = value;
    return LZBWT_OK;
}

uint64_t lzbwt_get(const lzbwt_result *result, lzbwt_field field)
{
    static const uint8_t offsets[] = {
        [LZBWT_KIND] = offsetof(SearchResult, kind),
        [LZBWT_QUERY] = offsetof(SearchResult, pattern),
        [LZBWT_QUERY_START] = offsetof(SearchResult, pattern_start),
        [LZBWT_QUERY_END] = offsetof(SearchResult, pattern_end),
        [LZBWT_COUNT] = offsetof(SearchResult, count),
        [LZBWT_RECORD] = offsetof(SearchResult, record),
        [LZBWT_FILE] = offsetof(SearchResult, file),
        [LZBWT_START] = offsetof(SearchResult, start),
        [LZBWT_END] = offsetof(SearchResult, end),
        [LZBWT_REVERSE] = offsetof(SearchResult, is_reverse),
        [LZBWT_DISTANCE] = offsetof(SearchResult, distance),
        [LZBWT_REASON] = offsetof(SearchResult, reason),
        [LZBWT_SCORE] = offsetof(SearchResult, score),
        [LZBWT_COLUMNS] = offsetof(SearchResult, columns),
        [LZBWT_CUT] = offsetof(SearchResult, is_cut),
        [LZBWT_ALIGNMENTS] = offsetof(SearchResult, alignments),
    };
    uint64_t value = 0;
    if ((size_t)field < COUNT_OF(offsets))
        memcpy(&value, (const uint8_t *)result + offsets[field], sizeof value);
    return value;
}

const char *lzbwt_cigar(const lzbwt_result *result)
{
    return result->cigar ? result->cigar : "";
}

typedef struct {
    SearchJob job;
    void (*answer)(const SearchJob *job);
    const char *const *queries;
    const size_t *lengths;
} SearchCall;

static void search(Workspace *work, void *state)
{
    SearchCall *call = state;
    Pattern *patterns = work_allocate_zeroed(work, call->job.count, sizeof *patterns);
    for (size_t i = 0; i < call->job.count; i++)
        patterns[i] = (Pattern){(const uint8_t *)call->queries[i],
                                call->lengths ? call->lengths[i] : strlen(call->queries[i])};
    call->job.work = work;
    call->job.patterns = patterns;
    call->answer(&call->job);
}

lzbwt_status lzbwt_search(const lzbwt_index *index, lzbwt_mode mode, const lzbwt_options *options,
                          const char *const *queries, const size_t *lengths, size_t count,
                          lzbwt_visitor *visit, void *state)
{
    static void (*const answers[])(const SearchJob *) = {
        [LZBWT_COUNTS] = answer_counts,     [LZBWT_LOCATE] = answer_hits,
        [LZBWT_PER_FILE] = answer_files,    [LZBWT_MATCHES] = answer_smems,
        [LZBWT_COVERAGE] = answer_coverage, [LZBWT_AMPLICONS] = answer_amplicons,
        [LZBWT_ALIGN] = answer_alignments};
    options = options ? options : &default_options;
    if ((size_t)mode >= COUNT_OF(answers) || !visit || (options->mismatches && options->edits) ||
        (mode == LZBWT_AMPLICONS && count % 2))
        return LZBWT_BAD_ARGUMENT;
    if (mode == LZBWT_MATCHES && index->index.lf.text.strands != STRANDS_BOTH)
        return LZBWT_NEEDS_BOTH_STRANDS;
    const TextAlphabet alphabet = index->index.alphabet;
    if (mode == LZBWT_ALIGN && (alphabet.has_non_dna || alphabet.has_lower_case || alphabet.has_u))
        return LZBWT_NEEDS_NUCLEOTIDES;
    SearchCall call = {
        {NULL, &index->index, options, NULL, count, visit, state}, answers[mode], queries, lengths};
    return call_on_index(index, options->memory, search, &call);
}
