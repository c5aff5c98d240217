/* The copies in a batch of recompression. Each is covered with whole nodes, and a barrier stands
 * for those in the batch. Level by level, the end symbols that could join something outside are
 * peeled off and put beside the barrier, while the rest keeps the parse that it had. The sources
 * lie before the batch, so the copies do not depend on each other, and their cache misses overlap.
 */
#ifndef LZBWT_COPIES_H
#define LZBWT_COPIES_H

#include "common/grammar/pipeline.h"

enum { BATCH_COPIES = 32 };

typedef struct {
    uint64_t from, to;     /* its source */
    NodeRun *front, *back; /* what is left of it, both included */
    uint64_t outermost[2]; /* the least lengths of its last and first symbols on this level */
} BatchCopy;

typedef struct {
    BatchCopy at[BATCH_COPIES]; /* one for each barrier */
    size_t count;
    NodeRunArray covers;
} BatchCopies;

/* Covers the sources, before the batch enters the first level. */
void copies_cover(BatchCopies *copies, const Pipeline *pipeline);

/* Puts the ends that are loose at `level` into the batch. A copy goes, with its barrier, when
 * nothing is left of it. */
void copies_peel(BatchCopies *copies, Pipeline *pipeline, uint32_t level);

#endif
