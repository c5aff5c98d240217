/* The grammar's index (the paper's Theorems 6.11, 6.12 and 6.21): how often and where a pattern
 * occurs, in polylogarithmic time.
 *
 * Each seam of the grammar is a point: its column is the rank of what lies before it, read
 * backward, and its row that of what follows. The seams at which a pattern splits in a given way
 * fill a rectangle, and a pattern has few such ways. */
#ifndef LZBWT_INDEX_H
#define LZBWT_INDEX_H

#include "common/base/sort.h"
#include "common/grammar_query/axis.h"
#include "common/grammar_query/grid.h"
#include "common/grammar_query/pattern.h"
#include "common/grammar_query/powers.h"

enum { INDEX_LEAF_BITS = 10 };

/* The point of a pair, or one of three for the powers of a base. Those stand for the seams with one
 * copy after them, with two, and with more. */
typedef enum { POINT_PAIR, POINT_ONE_COPY, POINT_TWO_COPIES, POINT_MORE_COPIES } PointKind;

typedef struct {
    PointKind kind;
    uint32_t id; /* of the pair or the base */
} Point;

/* A way for a pattern to lie on a seam. */
typedef struct {
    uint32_t pieces; /* before it */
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
    ARRAY(Split) splits; /* those of its splits that one look does not reject */
} Index;

/* Requires a recompression grammar, to which it adds scratch rules that must stay. */
Index *index_create(Grammar *grammar, uint32_t leaf_bits);
void index_free(Index *index);

Occurrences index_find(Index *index, const Pattern *pattern);

/* Whether it holds a separator or the terminator. The other functions need not search for it then.
 */
bool index_occurs_once(const Index *index, const Pattern *pattern);

/* Appends each rule (key) at whose seam the pattern splits, with its number of pieces before that
 * seam (id). */
void index_list_seams(Index *index, const Pattern *pattern, KeyedArray *seams);

#endif
