/* Recompression of copied phrases without reading them. Each source is covered with whole nodes,
 * and a BARRIER takes the copy's place in the batch. On each level, the end symbols that could join
 * a neighbour are *popped* (as in Jeż's recompression) and put beside the barrier; the rest keeps
 * its source's parse. Sources lie before the batch, so the copies' cache misses overlap. */
#ifndef LZBWT_COPIES_H
#define LZBWT_COPIES_H

#include "common/grammar/pipeline.h"

enum { BATCH_COPIES = 32 };

typedef struct {
    uint64_t from, to;     /* its source */
    NodeRun *front, *back; /* the first and last runs not yet popped */
    uint64_t outermost[2]; /* lower bounds on the lengths of its last and first symbols */
} BatchCopy;

typedef struct {
    BatchCopy at[BATCH_COPIES]; /* one for each barrier */
    size_t count;
    NodeRunArray covers;
} BatchCopies;

/* Covers the sources, before the batch enters the first level. */
void copies_cover(BatchCopies *copies, const Pipeline *pipeline);

/* Pops the ends that `level` could join to a neighbour, and puts them into the batch. A copy that
 * is used up is removed, with its barrier. */
void copies_pop(BatchCopies *copies, Pipeline *pipeline, uint32_t level);

#endif
