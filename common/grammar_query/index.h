/* A grammar index like Claude and Navarro's (the paper's Theorems 6.11, 6.12 and 6.21): the count
 * and the leftmost and rightmost occurrences of a pattern, in polylogarithmic time.
 *
 * Each seam (the boundary between a rule's children) is a point: its column is the rank of what
 * precedes it, read backward, and its row that of what follows. The seams that match one split of a
 * pattern (see pattern.h) fill a rectangle, and only O(log n) splits need be tried. */
#ifndef LZBWT_INDEX_H
#define LZBWT_INDEX_H

#include "common/base/sort.h"
#include "common/grammar_query/axis.h"
#include "common/grammar_query/grid.h"
#include "common/grammar_query/pattern.h"
#include "common/grammar_query/powers.h"

enum { INDEX_LEAF_BITS = 10 };

/* A pair has one point. All powers of one base share up to three: for their seams with one copy of
 * the base after them, with two, and with more. */
typedef enum { POINT_PAIR, POINT_ONE_COPY, POINT_TWO_COPIES, POINT_MORE_COPIES } PointKind;

typedef struct {
    PointKind kind;
    uint32_t id; /* of the pair or the base */
} Point;

/* A pattern cut in two, to be matched on both sides of a seam. */
typedef struct {
    uint32_t pieces; /* how many of the pattern's pieces lie before the cut */
    Part before, after;
} Split;

typedef struct {
    const Grammar *grammar;
    ARRAY(Point) points;
    Axis before, after;
    Grid grid;
    Powers powers;
    Occurrences letters[256];
    bool *occurs_once;   /* for each rule: does it hold a separator or the terminator? */
    U64Array keys;       /* of what follows each piece of the pattern at hand */
    ARRAY(Split) splits; /* those of its splits that pass axis_may_have() */
} Index;

/* Requires a recompression grammar, to which it adds scratch rules that must stay. */
Index *index_create(Grammar *grammar, uint32_t leaf_bits);
void index_free(Index *index);

Occurrences index_find(Index *index, const Pattern *pattern);

/* Whether the pattern holds a separator or the terminator, and so is unique without a search. */
bool index_occurs_once(const Index *index, const Pattern *pattern);

/* Appends each rule (key) at whose seam the pattern splits, with its number of pieces before that
 * seam (id). */
void index_list_seams(Index *index, const Pattern *pattern, KeyedArray *seams);

#endif
