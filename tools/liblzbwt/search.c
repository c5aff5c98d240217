/* Options, results, and the search itself. */
#include "common/search/answers.h"
#include "tools/liblzbwt/call.h"

_Static_assert(LZBWT_TOTAL == (int)RESULT_COUNT && LZBWT_HIT == (int)RESULT_HIT &&
                   LZBWT_IN_FILE == (int)RESULT_FILE && LZBWT_MATCH == (int)RESULT_MATCH &&
                   LZBWT_LEFT_OUT == (int)RESULT_LEFT_OUT,
               "the kinds of results are handed out as they are");

static const SearchOptions default_options = {
    .least = {19, 1}, .most_hits = 10000000, .memory = UINT64_MAX};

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
    };
    uint64_t value = 0;
    if ((size_t)field < COUNT_OF(offsets))
        memcpy(&value, (const uint8_t *)result + offsets[field], sizeof value);
    return value;
}

typedef struct {
    Question question;
    void (*answer)(const Question *question);
    const char *const *queries;
    const size_t *lengths;
} SearchCall;

static void search(Workspace *work, void *state)
{
    SearchCall *call = state;
    Pattern *patterns = work_allocate_zeroed(work, call->question.count, sizeof *patterns);
    for (size_t i = 0; i < call->question.count; i++)
        patterns[i] = (Pattern){(const uint8_t *)call->queries[i],
                                call->lengths ? call->lengths[i] : strlen(call->queries[i])};
    call->question.work = work;
    call->question.patterns = patterns;
    call->answer(&call->question);
}

lzbwt_status lzbwt_search(const lzbwt_index *index, lzbwt_mode mode, const lzbwt_options *options,
                          const char *const *queries, const size_t *lengths, size_t count,
                          lzbwt_visitor *visit, void *state)
{
    static void (*const answers[])(const Question *) = {[LZBWT_COUNTS] = answer_counts,
                                                        [LZBWT_LOCATE] = answer_hits,
                                                        [LZBWT_PER_FILE] = answer_files,
                                                        [LZBWT_MATCHES] = answer_smems};
    if ((size_t)mode >= COUNT_OF(answers) || !visit)
        return LZBWT_BAD_ARGUMENT;
    if (mode == LZBWT_MATCHES && index->index.lf.text.strands != STRANDS_BOTH)
        return LZBWT_NEEDS_BOTH_STRANDS;
    options = options ? options : &default_options;
    SearchCall call = {
        {NULL, &index->index, options, NULL, count, visit, state}, answers[mode], queries, lengths};
    return call_on_index(index, options->memory, search, &call);
}
