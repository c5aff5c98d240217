/* One call to search an index: its patterns, its options, and a visitor that takes the results. */
#ifndef LZBWT_SEARCH_JOB_H
#define LZBWT_SEARCH_JOB_H

#include "common/search/matches.h"

enum { USUAL_MOST_HITS = 10000000, STEPS_A_HIT = 20, MOST_ERRORS = 1000, HUNDRED_PERCENT = 10000 };

/* liblzbwt hands out this type and the results as opaque ones; lzbwt(3) describes their members.
 * The members share one type, so that one function can set or get any. */
typedef struct lzbwt_options {
    MatchMinimum least;      /* of an SMEM, and of a match that counts for coverage */
    uint64_t most_positions; /* of an SMEM */
    uint64_t most_hits;      /* of one pattern */
    uint64_t memory;         /* for the workspace */
    uint64_t reads_iupac, mismatches, edits, skips_n;
    uint64_t top_files; /* 0 for all */
    uint64_t longest_amplicon;
    uint64_t least_identity, least_cover; /* in parts of HUNDRED_PERCENT */
    uint64_t best_per_file, best_per_place;
} SearchOptions;

typedef enum {
    RESULT_COUNT,
    RESULT_HIT,
    RESULT_FILE,
    RESULT_MATCH,
    RESULT_LEFT_OUT,
    RESULT_ALIGNMENT
} ResultKind;

/* Why a pattern is left out. */
typedef enum {
    REASON_NONE,
    REASON_TOO_MANY_HITS,
    REASON_TOO_MUCH_WORK,
    REASON_TOO_MANY_ERRORS,
    REASON_BAD_LETTER,
    REASON_TOO_SHORT,
    REASON_TOO_LONG
} Reason;

typedef struct lzbwt_result {
    uint64_t kind;
    uint64_t pattern, pattern_start, pattern_end;
    uint64_t count;
    uint64_t record, file, start, end;
    uint64_t is_reverse, distance, reason;
    uint64_t score, columns, is_cut, alignments;
    const char *cigar;
} SearchResult;

/* Returns 0 to go on. */
typedef int ResultVisitor(void *state, const SearchResult *result);

typedef struct {
    Workspace *work;
    const Index *index;
    const SearchOptions *options;
    const Pattern *patterns;
    size_t count;
    ResultVisitor *visit;
    void *state;
} SearchJob;

/* Results must come in the order of their patterns. */
static inline void emit_result(const SearchJob *job, const SearchResult *result)
{
    if (job->visit(job->state, result))
        work_fail(job->work, OUTCOME_STOPPED);
}

/* `number` is the count of hits, the bad letter's offset, or the limit that it is past. */
static inline SearchResult left_out(size_t pattern, Reason reason, uint64_t number)
{
    return (SearchResult){RESULT_LEFT_OUT, pattern, .count = number, .reason = reason};
}

static inline void emit_left_out(const SearchJob *job, size_t pattern, Reason reason,
                                 uint64_t number)
{
    const SearchResult result = left_out(pattern, reason, number);
    emit_result(job, &result);
}

/* How many candidate positions one pattern may hold for verification. Lowering `most_hits` below
 * its default does not lower this. */
static inline uint64_t most_candidates(const SearchOptions *options)
{
    return min_u64(max_u64(options->most_hits, USUAL_MOST_HITS), INT32_MAX);
}

/* The limit on one pattern's work, in units of about one LF step. */
static inline uint64_t most_steps(const SearchOptions *options, uint64_t letters)
{
    return STEPS_A_HIT *
           (min_u64(max_u64(options->most_hits, USUAL_MOST_HITS), MAX_TEXT_LENGTH / 4) +
            min_u64(letters, UINT32_MAX) * STEPS_A_HIT);
}

#endif
