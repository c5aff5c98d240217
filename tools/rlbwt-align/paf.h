/* What rlbwt-align prints for the library's alignments: PAF, or a matrix of identities. */
#ifndef LZBWT_PAF_H
#define LZBWT_PAF_H

#include "common/align/best.h"
#include "tools/cli/matrix.h"

typedef struct {
    const LoadedIndex *index;
    lzbwt_options *options;
    bool keeps_best_per_file, keeps_best_per_place, prints_matrix, is_partial;

    /* The best for a place is known only after the last query. Until then the hits wait here; each
     * one's payload is where its line begins, or for a matrix its identity. */
    PlacementArray hits;
    ByteArray lines;
    uint64_t queries;
    Matrix matrix;
} AlignRequest;

/* For a QueryJob, whose state is the request. */
void print_alignments(void *state, const QuerySlice *slice, TaskText *text);

/* After the last query. */
void print_waiting_alignments(AlignRequest *request, Output *output);

#endif
