#include "formats/line_reader.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "common/base/memory.h"
#include "common/base/numbers.h"
#include "formats/foreign.h"

enum { READ_SIZE = 1 << 17, LONGEST_CAUSE = 256 };

LineReader line_reader_open(Input *input)
{
    const ForeignForm *foreign = foreign_form(input);
    if (foreign)
        refuse_foreign_form(input, foreign);
    uint8_t *block = allocate_zeroed(READ_SIZE + LINE_SLACK, 1);
    const uint8_t *bytes = NULL;
    const size_t size = input_peek(input, 3, &bytes);
    if (!size)
        hint(input_name(input), "is empty, so it adds nothing");
    if (size == 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0)
        input_read(input, block, 3);
    return (LineReader){.input = input, .block = block};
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

static size_t find(const LineReader *reader, uint8_t byte)
{
    const uint8_t *found = memchr(reader->block + reader->next, byte, reader->size - reader->next);
    return found ? (size_t)(found - reader->block) : reader->size;
}

static bool has_bytes(LineReader *reader)
{
    if (reader->next == reader->size) {
        reader->next = 0;
        reader->size = input_read(reader->input, reader->block, READ_SIZE);
        reader->line_feed = find(reader, '\n');
        reader->carriage_return = find(reader, '\r');
    }
    return reader->size > 0;
}

static size_t find_line_end(LineReader *reader)
{
    if (reader->line_feed < reader->next)
        reader->line_feed = find(reader, '\n');
    if (reader->carriage_return < reader->next)
        reader->carriage_return = find(reader, '\r');
    return min_u64(reader->line_feed, reader->carriage_return);
}

bool line_reader_next(LineReader *reader, LinePiece *piece)
{
    if (reader->after_carriage_return && has_bytes(reader) && reader->block[reader->next] == '\n')
        reader->next++;
    if (!has_bytes(reader) && !reader->inside_line)
        return false;
    const size_t end = find_line_end(reader);
    const bool at_line_end = end < reader->size;
    *piece = (LinePiece){reader->block + reader->next, end - reader->next, !reader->inside_line,
                         at_line_end || !reader->size};
    reader->number += piece->begins_line;
    reader->inside_line = !piece->ends_line;
    reader->after_carriage_return = at_line_end && reader->block[end] == '\r';
    reader->next = end + at_line_end;
    return true;
}
