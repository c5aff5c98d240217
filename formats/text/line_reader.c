#include "formats/text/line_reader.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "formats/text/encodings.h"

enum { LONGEST_CAUSE = 256 };

LineReader line_reader_resume(Input *input, LinePosition position)
{
    uint8_t *block = memset(allocate(LINE_BLOCK_SIZE + LINE_SLACK, 1), 0, LINE_SLACK);
    return (LineReader){.input = input,
                        .block = block,
                        .inside_line = position.is_inside_line,
                        .number = position.lines + position.is_inside_line};
}

LineReader line_reader_open(Input *input)
{
    const ForeignForm *foreign = foreign_form(input);
    if (foreign)
        refuse_foreign_form(input, foreign);
    const uint8_t *bytes = NULL;
    const size_t size = input_peek(input, 3, &bytes);
    if (!size)
        hint(input_name(input), "is empty, so it adds nothing");
    if (size == 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0)
        input_read(input, (uint8_t[3]){0}, 3);
    return line_reader_resume(input, (LinePosition){0});
}

void refuse_line(const LineReader *reader, const char *format, ...)
{
    char cause[LONGEST_CAUSE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    fail(input_name(reader->input), "line %" PRIu64 ": %s", reader->number, cause);
}

void line_reader_close(LineReader *reader)
{
    free(reader->block);
}

/* The offset of the first `byte` in [start, end), or `end`. */
static size_t find(const LineReader *reader, size_t start, size_t end, uint8_t byte)
{
    const uint8_t *found = memchr(reader->block + start, byte, end - start);
    return found ? (size_t)(found - reader->block) : end;
}

static bool has_bytes(LineReader *reader)
{
    while (reader->next == reader->size) {
        reader->size = input_read(reader->input, reader->block, LINE_BLOCK_SIZE);
        memset(reader->block + reader->size, 0, LINE_SLACK);
        reader->next = reader->line_feed =
            reader->after_carriage_return && reader->block[0] == '\n';
        reader->after_carriage_return = false;
        if (!reader->size)
            return false;
    }
    return true;
}

/* The next LF is cached, or a file with CR alone would have its block scanned for each line. */
static size_t find_line_end(LineReader *reader)
{
    if (reader->line_feed <= reader->next)
        reader->line_feed = find(reader, reader->next, reader->size, '\n');
    return find(reader, reader->next, reader->line_feed, '\r');
}

bool line_reader_next(LineReader *reader, LinePiece *piece)
{
    if (!has_bytes(reader) && !reader->inside_line)
        return false;
    const size_t end = find_line_end(reader);
    const bool at_line_end = end < reader->size;
    *piece = (LinePiece){reader->block + reader->next, end - reader->next, !reader->inside_line,
                         at_line_end || !reader->size};
    reader->number += piece->begins_line;
    reader->inside_line = !piece->ends_line;
    reader->next = end + at_line_end;
    if (reader->block[end] == '\r') {
        reader->after_carriage_return = reader->next == reader->size;
        reader->next += reader->block[reader->next] == '\n';
    }
    return true;
}

bool line_reader_join(LineReader *reader, ByteArray *line, size_t longest)
{
    line->count = 0;
    for (LinePiece piece; line_reader_next(reader, &piece);) {
        ARRAY_RESERVE(*line, line->count + piece.size);
        memcpy(line->at + line->count, piece.bytes, piece.size);
        line->count += piece.size;
        if (piece.ends_line || line->count > longest)
            return true;
    }
    return false;
}

void line_reader_skip(LineReader *reader, size_t size, uint64_t lines)
{
    reader->next += size;
    reader->number -= reader->inside_line;
    reader->inside_line = reader->block[reader->next - 1] != '\n';
    reader->number += lines + reader->inside_line;
}
