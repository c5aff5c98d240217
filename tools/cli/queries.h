/* Feeds the queries of a search program to its threads, and prints the answers in order.
 *
 * Queries gather into a *batch* until there are enough, or until their source pauses. A batch is
 * cut into *slices*, one a task, each as large as lets its answers wait in memory for their turn.
 */
#ifndef LZBWT_QUERIES_H
#define LZBWT_QUERIES_H

#include "tools/cli/open_index.h"
#include "tools/cli/task_text.h"

typedef struct {
    const char *const *letters;
    const size_t *lengths;
    const Name *names;
    size_t count;
} QuerySlice;

typedef struct {
    const LoadedIndex *index;
    Output *output;
    bool has_lines;              /* the files are not FASTA or FASTQ */
    const char *const *patterns; /* the value of -e, for next_argument() */

    /* Runs as a task, and need not end its text. */
    void (*answer)(void *state, const QuerySlice *slice, TaskText *text);
    void *state;
} QueryJob;

/* Checks the operands of a search program: an index, and files of queries. Without those and
 * without `has_patterns`, it adds standard input. */
Arguments query_operands(Arguments arguments, bool has_patterns);

/* Answers the patterns, and then the queries in all operands but the first. */
void answer_all_queries(const QueryJob *job, const Arguments *arguments);

#endif
