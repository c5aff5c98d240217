/* The lines that rlbwt-search prints for the library's results. */
#ifndef LZBWT_LINES_H
#define LZBWT_LINES_H

#include <stdatomic.h>

#include "tools/cli/queries.h"

/* What the user asks of each query. */
typedef struct {
    const LoadedIndex *index;
    lzbwt_mode mode;
    lzbwt_options *options;
    uint64_t most_positions; /* of a match */
    uint64_t shortest_gap;   /* not 0 to print the gaps between the matches */
    bool prints_coverage;
    atomic_bool has_left_out;
} Request;

/* For a QueryJob, whose state is the request. */
void print_answers(void *state, const QuerySlice *slice, TaskText *text);

#endif
