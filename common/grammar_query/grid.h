/* Weighted points, one in each row and column, with sums over rectangles in O(log^2 n) steps (the
 * paper's Lemma 6.9).
 *
 * It is a range tree: layer k cuts the columns into strips of 4^k leaves, and lists each strip's
 * rows in order. Most rectangles are narrower than a leaf on one side, and are simply scanned. */
#ifndef LZBWT_GRID_H
#define LZBWT_GRID_H

#include "common/base/memory.h"
#include "common/base/min_tree.h"
#include "common/grammar_query/occurrences.h"

typedef struct {
    Occurrences occurrences;
    uint32_t tag; /* a sum keeps the minimum */
} Weight;

#define NO_WEIGHT ((Weight){NO_OCCURRENCES, UINT32_MAX})

static inline Weight weight_sum(Weight a, Weight b)
{
    return (Weight){occurrences_sum(a.occurrences, b.occurrences), (uint32_t)min_u64(a.tag, b.tag)};
}

typedef struct {
    uint32_t *rows;
    Weight *sums; /* a segment tree over groups of consecutive `rows` */
} Layer;

typedef struct {
    size_t count;
    uint32_t leaf_bits;
    uint32_t *row_of_column, *column_of_row;
    Weight *weights; /* by row */
    ARRAY(Layer) layers;
} Grid;

/* Point p has weights[p], and stands in row y and column x if by_row[y] = by_column[x] = p.
 * A leaf has 2^leaf_bits columns. */
Grid grid_create(const Weight *weights, const uint32_t *by_column, const uint32_t *by_row,
                 size_t count, uint32_t leaf_bits);
void grid_free(Grid *grid);

typedef struct {
    Range columns, rows;
} Rectangle;

Weight grid_sum(const Grid *grid, Rectangle rectangle);

/* Appends the rows of the points in the rectangle. */
void grid_list(const Grid *grid, Rectangle rectangle, U32Array *rows);

#endif
