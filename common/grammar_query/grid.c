#include "common/grammar_query/grid.h"

enum { FAN_OUT_BITS = 2, GROUP_SIZE = 16 };

static Layer create_layer(const Grid *grid, uint32_t strip_bits)
{
    const size_t groups = grid->count / GROUP_SIZE;
    const Layer layer = {allocate(grid->count, sizeof *layer.rows),
                         allocate(2 * groups, sizeof *layer.sums)};
    uint32_t *filled = allocate_zeroed((grid->count >> strip_bits) + 1, sizeof *filled);
    for (uint32_t row = 0; row < grid->count; row++) {
        const size_t strip = grid->column_of_row[row] >> strip_bits;
        layer.rows[(strip << strip_bits) + filled[strip]++] = row;
    }
    free(filled);
    for (size_t group = 0; group < groups; group++) {
        Weight sum = NO_WEIGHT;
        for (size_t i = 0; i < GROUP_SIZE; i++)
            sum = weight_sum(sum, grid->weights[layer.rows[group * GROUP_SIZE + i]]);
        layer.sums[groups + group] = sum;
    }
    for (size_t node = groups; node-- > 1;)
        layer.sums[node] = weight_sum(layer.sums[2 * node], layer.sums[2 * node + 1]);
    return layer;
}

Grid grid_create(const Weight *weights, const uint32_t *by_column, const uint32_t *by_row,
                 size_t count, uint32_t leaf_bits)
{
    Grid grid = {count,
                 leaf_bits,
                 allocate(count, sizeof *grid.row_of_column),
                 allocate(count, sizeof *grid.column_of_row),
                 allocate(count, sizeof *grid.weights),
                 {0}};
    uint32_t *column_of_point = allocate(count, sizeof *column_of_point);
    for (uint32_t column = 0; column < count; column++)
        column_of_point[by_column[column]] = column;
    for (uint32_t row = 0; row < count; row++) {
        grid.column_of_row[row] = column_of_point[by_row[row]];
        grid.row_of_column[grid.column_of_row[row]] = row;
        grid.weights[row] = weights[by_row[row]];
    }
    free(column_of_point);
    for (uint32_t bits = leaf_bits; count >> bits; bits += FAN_OUT_BITS)
        ARRAY_PUSH(grid.layers, create_layer(&grid, bits));
    return grid;
}

void grid_free(Grid *grid)
{
    for (size_t i = 0; i < grid->layers.count; i++) {
        free(grid->layers.at[i].rows);
        free(grid->layers.at[i].sums);
    }
    ARRAY_FREE(grid->layers);
    free(grid->row_of_column);
    free(grid->column_of_row);
    free(grid->weights);
}

/* A search appends its points to `list`, or sums them if that is NULL. */
typedef struct {
    const Grid *grid;
    Range rows;
    Weight sum;
    U32Array *list;
} GridSearch;

static inline bool holds(Range range, size_t value)
{
    return value - range.from < range.to - range.from;
}

static inline void take_row(GridSearch *search, uint32_t row)
{
    if (search->list)
        ARRAY_PUSH(*search->list, row);
    else
        search->sum = weight_sum(search->sum, search->grid->weights[row]);
}

static void scan_columns(GridSearch *search, size_t from, size_t to)
{
    for (size_t column = from; column < to; column++)
        if (holds(search->rows, search->grid->row_of_column[column]))
            take_row(search, search->grid->row_of_column[column]);
}

static size_t first_row_from(const uint32_t *rows, size_t from, size_t to, size_t wanted)
{
    while (from < to) {
        const size_t middle = from + (to - from) / 2;
        if (rows[middle] < wanted)
            from = middle + 1;
        else
            to = middle;
    }
    return from;
}

static void search_strip(GridSearch *search, const Layer *layer, size_t start, size_t end)
{
    size_t from = first_row_from(layer->rows, start, end, search->rows.from);
    size_t to = first_row_from(layer->rows, from, end, search->rows.to);
    while (from < to && (search->list || from % GROUP_SIZE))
        take_row(search, layer->rows[from++]);
    while (from < to && to % GROUP_SIZE)
        take_row(search, layer->rows[--to]);
    const size_t groups = search->grid->count / GROUP_SIZE;
    for (from = groups + from / GROUP_SIZE, to = groups + to / GROUP_SIZE; from < to;
         from /= 2, to /= 2) {
        if (from % 2)
            search->sum = weight_sum(search->sum, layer->sums[from++]);
        if (to % 2)
            search->sum = weight_sum(search->sum, layer->sums[--to]);
    }
}

/* Covers the columns with the widest strips that fit, and scans what is left at the ends. */
static void search_columns(GridSearch *search, Range columns)
{
    const Grid *grid = search->grid;
    const size_t leaf = (size_t)1 << grid->leaf_bits;
    size_t column = min_u64((columns.from + leaf - 1) / leaf * leaf, columns.to);
    scan_columns(search, columns.from, column);
    while (column + leaf <= columns.to) {
        size_t layer = 0;
        size_t width = leaf;
        for (; column % (width << FAN_OUT_BITS) == 0 &&
               column + (width << FAN_OUT_BITS) <= columns.to;
             width <<= FAN_OUT_BITS)
            layer++;
        search_strip(search, &grid->layers.at[layer], column, column + width);
        column += width;
    }
    scan_columns(search, column, columns.to);
}

static Weight search_rectangle(const Grid *grid, Rectangle rectangle, U32Array *list)
{
    GridSearch search = {grid, rectangle.rows, NO_WEIGHT, list};
    const size_t height = rectangle.rows.to - rectangle.rows.from;
    if (height > min_u64(rectangle.columns.to - rectangle.columns.from, 2U << grid->leaf_bits)) {
        search_columns(&search, rectangle.columns);
        return search.sum;
    }
    for (size_t row = rectangle.rows.from; row < rectangle.rows.to; row++)
        if (holds(rectangle.columns, grid->column_of_row[row]))
            take_row(&search, (uint32_t)row);
    return search.sum;
}

Weight grid_sum(const Grid *grid, Rectangle rectangle)
{
    return search_rectangle(grid, rectangle, NULL);
}

void grid_list(const Grid *grid, Rectangle rectangle, U32Array *rows)
{
    search_rectangle(grid, rectangle, rows);
}
