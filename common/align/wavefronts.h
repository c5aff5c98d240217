/* The best-scoring alignment of prefixes of two strings, by the wavefront algorithm (Marco-Sola and
 * others), whose time follows the differences and not the letters. It has BLAST's X-drop: a path is
 * given up when its score has fallen X below the best. */
#ifndef LZBWT_WAVEFRONTS_H
#define LZBWT_WAVEFRONTS_H

#include "common/align/seeds.h"

/* A CIGAR operation is length << CIGAR_KIND_BITS | kind. */
typedef enum { CIGAR_EQUAL, CIGAR_DIFFERENT, CIGAR_INSERTION, CIGAR_DELETION } CigarKind;

/* Neither string may exceed LONGEST_SEGMENT, so that all numbers fit 16 bits. */
enum { CIGAR_KIND_BITS = 2, LONGEST_SEGMENT = 8000 };

/* On the left side, the strings run backward from their pointers. */
enum { LEFT_SIDE, RIGHT_SIDE };

/* The cells of one penalty. A diagonal is the text's letters less the query's. */
typedef struct {
    int32_t low, high;
    int32_t zero; /* the cell of diagonal 0 */
} Wavefront;

/* Starts as zero. A cell is the furthest letter of the query on its diagonal. */
typedef struct {
    ARRAY(Wavefront) waves;
    ARRAY(int16_t) any, insertion, deletion; /* the M, I and D components */
} Wavefronts;

/* Eight bytes can be read past each string. */
typedef struct {
    size_t side;
    const uint8_t *query, *text;
    int32_t query_size, text_size;
    int32_t xdrop, enough; /* `enough` is a score at which to stop */
} SegmentTask;

typedef struct {
    int32_t score, query, text; /* the letters that it takes */
    int32_t reached;            /* the most letters of the text that any path took */
} SegmentResult;

/* Appends the alignment's operations, from its end back to its start. */
SegmentResult align_prefixes(Workspace *work, Wavefronts *fronts, const SegmentTask *task,
                             U32Array *operations);

#endif
