/* The table of --matrix: a row for each file of an index and a column for each query. Its nonzero
 * cells are held until all queries are answered. */
#ifndef LZBWT_MATRIX_H
#define LZBWT_MATRIX_H

#include "tools/cli/queries.h"

typedef struct {
    uint64_t query, value;
    uint32_t file;
} MatrixCell;

typedef ARRAY(MatrixCell) CellArray;

/* Starts as zero. */
typedef struct {
    ByteArray header;
    ARRAY(bool) is_left_out; /* of each query */
    CellArray cells;
} Matrix;

/* A cell with this file tells that its query was left out. */
#define LEFT_OUT_FILE UINT32_MAX

/* Adds a slice's columns, and frees `cells`, whose queries count from 0 within the slice. Slices
 * must come in order. */
void matrix_add(Matrix *matrix, const QuerySlice *slice, CellArray *cells);

/* Prints and frees it. A query that was left out has NA, and with `in_hundredths` any other value
 * but 0 has two decimals. */
void matrix_print(Matrix *matrix, const lzbwt_index *index, bool in_hundredths, Output *output);

#endif
