/* Feeds the queries of a search program to its threads, and prints the answers in order.
 *
 * Queries gather into a *batch* until there are enough, or until their source pauses. A batch is
 * cut into *slices*, one a task, each as large as lets its answers wait in memory for their turn.
 */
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

    /* Runs as a task, and need not end its text. */
    void (*answer)(void *state, const QuerySlice *slice, TaskText *text);
    void *state;

    bool has_lines; /* the files are not FASTA or FASTQ */
    bool has_pairs; /* of primers, which no slice may part */
    size_t
        largest_slice; /* or 0; queries that are each much work are spread better in small ones */
    uint64_t *digest;  /* or NULL; gets a hash of all queries */
} QueryJob;

/* The defaults, and the program's memory. */
lzbwt_options *options_within_budget(void);

/* For an option whose argument, if it was given, must be a number from 1. */
void set_number_option(lzbwt_options *options, lzbwt_option option, const char *name,
                       const char *text);

/* Says why a query has no answer, in the task's turn. `cure` is for one with too many hits. */
void tell_of_left_out(const QuerySlice *slice, TaskText *text, const lzbwt_result *result,
                      const char *cure);

/* Checks the operands of a search program: an index, and files of queries. Without those and
 * without `has_patterns`, it adds standard input. */
Arguments query_operands(Arguments arguments, bool has_patterns);

/* Answers the patterns, and then the queries in all operands but the first. False if any was left
 * out. */
bool answer_all_queries(const QueryJob *job, const Arguments *arguments);

#endif
