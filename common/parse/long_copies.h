/* Finds the long copies of a batch on its sequence of chunk names. The batch is divided into blocks
 * in a way that does not depend on the threads, and each block is searched on its own. */
#ifndef LZBWT_LONG_COPIES_H
#define LZBWT_LONG_COPIES_H

#include "common/parse/cover.h"
#include "common/parse/gram_index.h"

enum { BLOCKS_PER_BATCH = 64 };

/* A copy that stopped only because its block did. Both are 0 if there is none. */
typedef struct {
    uint64_t names, bytes; /* its distance */
} OpenCopy;

typedef struct {
    CopyArray copies; /* by rising end */
    OpenCopy open;
} BlockCopies;

typedef struct {
    GramIndex index;
    BlockCopies blocks[BLOCKS_PER_BATCH];
    ByteArray rooms[BLOCKS_PER_BATCH]; /* by worker */
    OpenCopy open;                     /* at the end of the last batch */
} LongCopies;

void long_copies_free(LongCopies *copies);

/* Gives the batch to the rope and the index, and offers its copies to `cover`. */
void long_copies_find(LongCopies *copies, History *history, Cover *cover);

#endif
