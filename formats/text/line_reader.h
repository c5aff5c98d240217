/* Lines of any length, as editors save them. A line ends with LF, CRLF or CR, or with the file.
 * A UTF-8 byte order mark is skipped; encodings and archives that we do not read are refused. */
#ifndef LZBWT_LINE_READER_H
#define LZBWT_LINE_READER_H

#include <stdbool.h>

#include "common/base/memory.h"
#include "common/base/message.h"
#include "common/io/input.h"

/* A block has up to LINE_BLOCK_SIZE bytes. A zero follows, and LINE_SLACK bytes can be read there.
 */
enum { LINE_BLOCK_SIZE = 1 << 17, LINE_SLACK = 32 };

typedef struct {
    Input *input;
    uint8_t *block;
    size_t next, size;
    size_t line_feed;                        /* no LF lies in [next, line_feed) */
    bool inside_line, after_carriage_return; /* the latter if that ended the last block */
    uint64_t number;                         /* of the line of the last piece, from 1 */
} LineReader;

/* Part of a line, without the line's end. It is valid until the next call. */
typedef struct {
    const uint8_t *bytes;
    size_t size;
    bool begins_line, ends_line;
} LinePiece;

typedef struct {
    uint64_t offset, lines; /* the bytes and the line ends before it */
    bool is_inside_line;
} LinePosition;

/* The caller still owns the input. */
LineReader line_reader_open(Input *input);

/* The same for an input that stands at `position`, after its start and not within a CRLF. */
LineReader line_reader_resume(Input *input, LinePosition position);
void line_reader_close(LineReader *reader);

/* False at the end of the input. Only a piece that ends its line can be empty. */
bool line_reader_next(LineReader *reader, LinePiece *piece);

/* The same for a whole line. It stops once `line` has more than `longest` bytes: refuse that. */
bool line_reader_join(LineReader *reader, ByteArray *line, size_t longest);

/* Passes over the next `size` > 0 bytes of the block, which the caller has read there. They hold
 * the ends of `lines` lines, each LF or CRLF, and no other CR. */
void line_reader_skip(LineReader *reader, size_t size, uint64_t lines);

/* Fails with the name of the file and the number of the last piece's line. */
_Noreturn void refuse_line(const LineReader *reader, const char *format, ...) PRINTF_LIKE(2);

#endif
