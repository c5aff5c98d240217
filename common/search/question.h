/* What every question to an index has: patterns, options, and a visitor that takes the results. */
#ifndef LZBWT_QUESTION_H
#define LZBWT_QUESTION_H

#include "common/search/matches.h"

/* liblzbwt hands out this and the next type as opaque ones; lzbwt(3) describes their members. */
typedef struct lzbwt_options {
    Least least;             /* of an SMEM */
    uint64_t most_positions; /* of an SMEM */
    uint64_t most_hits;      /* of a located pattern */
    uint64_t memory;         /* for the workspace */
} SearchOptions;

typedef enum { RESULT_COUNT, RESULT_HIT, RESULT_FILE, RESULT_MATCH, RESULT_LEFT_OUT } ResultKind;

/* All members are alike, so that one function can get any. */
typedef struct lzbwt_result {
    uint64_t kind;
    uint64_t pattern, pattern_start, pattern_end;
    uint64_t count;
    uint64_t record, file, start, end;
    uint64_t is_reverse;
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
} Question;

/* Results must come in the order of their patterns. */
static inline void give_result(const Question *question, const SearchResult *result)
{
    if (question->visit(question->state, result))
        work_fail(question->work, OUTCOME_STOPPED);
}

#endif
