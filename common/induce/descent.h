/* One level down: induced sorting, on runs of rows instead of single suffixes.
 *
 * The upper BWT lists the words in the order of what follows them. Those are the *seeds*. Walking
 * leftward through the words from there, a scan up the rows places each token after which the text
 * falls, and a scan down places the others. The work is the upper runs times their words' lengths.
 */
#ifndef LZBWT_DESCENT_H
#define LZBWT_DESCENT_H

#include "common/induce/dictionary.h"
#include "common/induce/spread.h"

typedef struct {
    RunArray runs;
    SamplesArray samples; /* beside them, or none */
} LevelBwt;

/* Set `n`; the rest starts as zero. It keeps its memory from one level to the next. */
typedef struct {
    uint64_t n;
    ARRAY(Rows) rows;
    SamplesArray samples;
    U32Array cursors;
    Spreader spreader;
} Descent;

/* Replaces the BWT of the level above the dictionary's by that of its own level. Samples are
 * positions in the text itself on every level, and need the dictionary's widths. */
void descend(Descent *descent, const Dictionary *dictionary, LevelBwt *bwt);
void descent_free(Descent *descent);

#endif
