/* Content-defined chunking, as in Muthitacharoen, Chen and Mazières's LBFS; chunks.h gives names.
 *
 * Each thread cuts its own block from the block's first byte on, and looks the chunks up or packs
 * them. Cut points from different starts soon synchronize. So one thread then only has to cut on
 * from the end of each block until it meets a cut of the next, and to add the new chunks. The names
 * are those that one pass from left to right would give. */
#ifndef LZBWT_NAMING_H
#define LZBWT_NAMING_H

#include "common/parse/history.h"

typedef struct {
    ChunkName name; /* NO_ID if the chunk was unknown */
    uint32_t end;   /* in the piece */
    size_t unknown; /* where its NewChunk then stands */
} Cut;

typedef struct {
    ARRAY(Cut) cuts;
    U64Array unknown;
} CutBlock;

/* Starts as zero. */
typedef struct {
    ARRAY(CutBlock) blocks;
} Naming;

/* The text's next bytes. Unless the text ends with them, MAX_CHUNK_SIZE - 1 follow `stop`. */
typedef struct {
    const uint8_t *bytes;
    size_t stop, size;
} Piece;

/* Adds to the history's batch the chunks that begin before `stop`, and returns their size. */
size_t name_piece(Naming *naming, History *history, Piece piece);

void naming_free(Naming *naming);

#endif
