#include "tools/cli/matrix.h"

#include <inttypes.h>

#include "common/base/sort.h"
#include "common/base/table.h"

void matrix_add(Matrix *matrix, const QuerySlice *slice, CellArray *cells)
{
    const size_t first = matrix->is_left_out.count;
    for (size_t i = 0; i < slice->count; i++) {
        ARRAY_PUSH(matrix->header, '\t');
        append_name(&matrix->header, slice->names[i]);
        ARRAY_PUSH(matrix->is_left_out, false);
    }
    for (size_t i = 0; i < cells->count; i++) {
        MatrixCell cell = cells->at[i];
        cell.query += first;
        matrix->is_left_out.at[cell.query] |= cell.file == LEFT_OUT_FILE;
        ARRAY_PUSH(matrix->cells, cell);
    }
    ARRAY_FREE(*cells);
}

static uint32_t file_of_cell(const void *cells, uint32_t id)
{
    return ((const MatrixCell *)cells)[id].file;
}

static void print_value(Output *output, uint64_t value, bool in_hundredths)
{
    uint8_t text[2 * MAX_DECIMAL_SIZE] = "\t";
    uint8_t *end = put_decimal(text + 1, in_hundredths ? value / 100 : value);
    if (in_hundredths && value)
        end =
            mempcpy(end, (char[]){'.', (char)('0' + value / 10 % 10), (char)('0' + value % 10)}, 3);
    output_write(output, text, (size_t)(end - text));
}

void matrix_print(Matrix *matrix, const lzbwt_index *index, bool in_hundredths, Output *output)
{
    const MatrixCell *cells = matrix->cells.at;
    Buckets rows =
        bucket_ids(next_id(matrix->cells.count), lzbwt_file_count(index), file_of_cell, cells);
    ByteArray *line = &matrix->header;
    output_text(output, "file");
    output_write(output, line->at, line->count);
    for (size_t file = 0, next = 0; file < lzbwt_file_count(index); file++) {
        line->count = 0;
        ARRAY_PUSH(*line, '\n');
        append_name(line, name_of_file(index, file));
        output_write(output, line->at, line->count);
        for (size_t query = 0; query < matrix->is_left_out.count; query++) {
            const bool has_cell =
                next < rows.starts[file + 1] && cells[rows.ids[next]].query == query;
            if (matrix->is_left_out.at[query])
                output_text(output, "\tNA");
            else
                print_value(output, has_cell ? cells[rows.ids[next]].value : 0, in_hundredths);
            next += has_cell;
        }
    }
    output_byte(output, '\n');
    buckets_free(&rows);
    ARRAY_FREE(matrix->header);
    ARRAY_FREE(matrix->is_left_out);
    ARRAY_FREE(matrix->cells);
}
