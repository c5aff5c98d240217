/* Lines of any length, as editors save them. A line ends with LF, CRLF or CR, or with the file.
 * A UTF-8 byte order mark is skipped; encodings and archives that we do not read are refused. */
#ifndef LZBWT_LINE_READER_H
#define LZBWT_LINE_READER_H

#include <stdbool.h>

#include "common/base/input.h"
#include "common/base/message.h"

/* So many bytes can be read after any piece. */
enum { LINE_SLACK = 32 };

typedef struct {
    Input *input;
    uint8_t *block;
    size_t next, size;
    size_t line_feed, carriage_return; /* where each was last found, or `size` */
    bool inside_line, after_carriage_return;
    uint64_t number; /* of the line of the last piece, from 1 */
} LineReader;

/* Part of a line, without the line's end. It is valid until the next call. */
typedef struct {
    const uint8_t *bytes;
    size_t size;
    bool begins_line, ends_line;
} LinePiece;

/* The input stays the caller's. */
LineReader line_reader_open(Input *input);
void line_reader_close(LineReader *reader);

/* False at the end of the input. Only a piece that ends its line can be empty. */
bool line_reader_next(LineReader *reader, LinePiece *piece);

/* Fails with the name of the file and the number of the last piece's line. */
_Noreturn void refuse_line(const LineReader *reader, const char *format, ...) PRINTF_LIKE(2);

#endif
