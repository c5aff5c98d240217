/* Extends a seed both ways to the best-scoring local alignment through its end, the *anchor*.
 *
 * It is the wavefront algorithm (Marco-Sola and others), whose time follows the differences and not
 * the letters, with BLAST's X-drop: a path is given up when its score has fallen X below the best.
 * The text is extracted only as far as the paths go. */
#ifndef LZBWT_EXTENSION_H
#define LZBWT_EXTENSION_H

#include "common/align/seeds.h"

/* An operation of a CIGAR is its length above its kind. */
typedef enum { CIGAR_EQUAL, CIGAR_DIFFERENT, CIGAR_INSERTION, CIGAR_DELETION } CigarKind;

enum { CIGAR_KIND_BITS = 2, LONGEST_QUERY = 1 << 28 };

/* A query has this in place of any letter but A, C, G and T, and QUERY_PADDING times on both sides.
 */
enum { NO_BASE_IN_QUERY = 1, QUERY_PADDING = 8 };

enum { LEFT_SIDE, RIGHT_SIDE };

/* The letters that one side of the alignment takes, from the anchor on. */
typedef struct {
    int64_t score, query, text;
    int64_t read; /* the letters of the text that the result depends on */
} SideReach;

/* The furthest letter of the query on a diagonal, by the last column's kind. */
typedef struct {
    int32_t any, insertion, deletion;
} WaveCell;

/* The cells of one penalty. A diagonal is the text's letters less the query's. */
typedef struct {
    int32_t low, high;
    int64_t zero; /* the cell of diagonal 0 */
} Wave;

/* Set the first two members; the rest start as zero. */
typedef struct {
    Workspace *work;
    const StoredText *text;

    /* The last result */
    SideReach sides[2];
    U32Array operations;   /* from left to right; neighbours may be of one kind */
    uint8_t *letters;      /* of the text, at the anchor */
    uint64_t cells_filled; /* in all */

    const uint8_t *query; /* at the anchor */
    uint64_t position;
    int64_t query_room[2], text_room[2], extracted[2];
    ByteArray window;
    ExcerptArray stack;
    ARRAY(Wave) waves;
    ARRAY(WaveCell) cells;
} Extender;

typedef struct {
    size_t query;      /* the anchor's place in it ... */
    uint64_t position; /* ... and in the text */
    Range strand;      /* the positions that the alignment may have */
} Anchor;

/* An alignment that reaches `telling_score` is no chance one, and is given a large X. */
void extend_seed(Extender *extender, Pattern query, Anchor anchor, int64_t telling_score);

#endif
