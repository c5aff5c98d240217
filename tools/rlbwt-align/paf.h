/* What rlbwt-align prints for the library's alignments: PAF, or a matrix of identities. */
#ifndef LZBWT_PAF_H
#define LZBWT_PAF_H

#include "common/align/best.h"
#include "tools/cli/matrix.h"

typedef struct {
    const LoadedIndex *index;
    lzbwt_options *options;
    bool keeps_best_per_file, keeps_best_per_place, prints_matrix, is_partial;

    /* --best-per-place is decided only after the last query, so the hits are held here. Each one's
     * payload is the offset of its line in `lines`, or for a matrix its identity. */
    PlacementArray hits;
    ByteArray lines;
    uint64_t queries;
    Matrix matrix;
} AlignRequest;

/* For a QueryJob, whose state is the request. */
void print_alignments(void *state, const QuerySlice *slice, TaskText *text);

/* Prints the held hits or the matrix, after the last query. */
void print_waiting_alignments(AlignRequest *request, Output *output);

#endif
