/* The best-scoring alignment of prefixes of two strings, by the wavefront algorithm (Marco-Sola and
 * others), whose time follows the differences and not the letters. It has BLAST's X-drop: a path is
 * given up when its score has fallen X below the best. */
#ifndef LZBWT_WAVEFRONTS_H
#define LZBWT_WAVEFRONTS_H

#include "common/align/seeds.h"

/* An operation of a CIGAR is its length above its kind. */
typedef enum { CIGAR_EQUAL, CIGAR_DIFFERENT, CIGAR_INSERTION, CIGAR_DELETION } CigarKind;

/* No string is longer, so that all numbers fit 16 bits. */
enum { CIGAR_KIND_BITS = 2, LONGEST_LEG = 8000 };

/* On the left side, the strings run backward from their pointers. */
enum { LEFT_SIDE, RIGHT_SIDE };

/* The cells of one penalty. A diagonal is the text's letters less the query's. */
typedef struct {
    int32_t low, high;
    int32_t zero; /* the cell of diagonal 0 */
} Wave;

/* Starts as zero. A cell is the furthest letter of the query on its diagonal. */
typedef struct {
    ARRAY(Wave) waves;
    ARRAY(int16_t) any, insertion, deletion; /* by the last column's kind */
} Wavefronts;

/* Eight bytes can be read past each string. */
typedef struct {
    size_t side;
    const uint8_t *query, *text;
    int32_t query_size, text_size;
    int32_t drop, enough; /* X; and a score at which to stop */
} LegTask;

typedef struct {
    int32_t score, query, text; /* the letters that it takes */
    int32_t reached;            /* the most letters of the text that any path took */
} LegResult;

/* Appends the alignment's operations, from its end back to its start. */
LegResult align_prefixes(Workspace *work, Wavefronts *fronts, const LegTask *task,
                         U32Array *operations);

#endif
