/* Feeds the queries of a search program to its threads, and prints the answers in order.
 *
 * Queries gather into a *batch* until there are enough, or until reading more would block. A batch
 * is cut into *slices*, one per task, small enough to buffer their output until it is due. */
#ifndef LZBWT_QUERIES_H
#define LZBWT_QUERIES_H

#include <stdatomic.h>

#include "tools/cli/query_advice.h"
#include "tools/cli/task_text.h"

typedef struct {
    const char *const *letters;
    const size_t *lengths;
    const Name *names;
    size_t count;
    atomic_bool *has_left_out;
    uint64_t first; /* the queries before it */
} QuerySlice;

typedef struct {
    QueryAdvice *advice; /* with the index */
    Output *output;
    const char *const *patterns; /* the value of -e, for next_argument() */

    /* Answers a slice, on any thread. The caller then calls task_text_end(). */
    void (*answer)(void *state, const QuerySlice *slice, TaskText *text);
    void *state;

    bool has_lines;       /* the files are not FASTA or FASTQ */
    bool has_pairs;       /* of primers, which must stay in one slice */
    size_t largest_slice; /* 0 for no limit; small slices balance costly queries better */
    uint64_t *digest;     /* or NULL; gets a hash of all queries */
} QueryJob;

/* The library's default options, with the program's budget as the memory limit. */
lzbwt_options *options_within_budget(void);

/* For an option whose argument, if it was given, must be a number from 1. */
void set_number_option(lzbwt_options *options, lzbwt_option option, const char *name,
                       const char *text);

/* Prints why a query was left out, in query order. `cure` is the advice for too many hits. */
void report_left_out(const QuerySlice *slice, TaskText *text, const lzbwt_result *result,
                     const char *cure);

/* Checks the operands of a search program: an index, and files of queries. Without those and
 * without `has_patterns`, it adds standard input. */
Arguments query_operands(Arguments arguments, bool has_patterns);

/* Answers the patterns, and then the queries in all operands but the first. False if any was left
 * out. */
bool answer_all_queries(const QueryJob *job, const Arguments *arguments);

#endif
