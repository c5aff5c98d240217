#include "formats/line_reader.h"

#include <string.h>

#include "common/base/memory.h"
#include "common/base/message.h"
#include "common/base/numbers.h"

enum { READ_SIZE = 1 << 17, SAMPLE_SIZE = 16 };

typedef struct {
    const char *start; /* ? stands for any byte but 0, and _ for 0 */
    const char *name, *command;
} ForeignForm;

static const ForeignForm foreign_forms[] = {
    {"\xff\xfe__", "UTF-32 text", "iconv -f UTF-32 -t UTF-8"},
    {"__\xfe\xff", "UTF-32 text", "iconv -f UTF-32 -t UTF-8"},
    {"\xff\xfe", "UTF-16 text", "iconv -f UTF-16 -t UTF-8"},
    {"\xfe\xff", "UTF-16 text", "iconv -f UTF-16 -t UTF-8"},
    {"?_?_?_?_", "UTF-16 text", "iconv -f UTF-16LE -t UTF-8"},
    {"_?_?_?_?", "UTF-16 text", "iconv -f UTF-16BE -t UTF-8"},
    {"\3757zXZ_", "xz data", "xz -dc"},
    {"BZh?1AY&SY", "bzip2 data", "bzip2 -dc"},
    {"PK\3\4", "a zip archive", "unzip -p"},
};

static bool starts_like(const uint8_t *bytes, size_t size, const char *start)
{
    for (size_t i = 0; start[i]; i++) {
        const uint8_t wanted = start[i] == '_' ? 0 : (uint8_t)start[i];
        if (i == size || (wanted == '?' ? bytes[i] == 0 : bytes[i] != wanted))
            return false;
    }
    return true;
}

LineReader line_reader_open(Input *input)
{
    const uint8_t *bytes = NULL;
    const size_t size = input_peek(input, SAMPLE_SIZE, &bytes);
    for (size_t i = 0; i < COUNT_OF(foreign_forms); i++)
        if (starts_like(bytes, size, foreign_forms[i].start))
            fail(input_name(input), "this is %s; convert it with %s", foreign_forms[i].name,
                 foreign_forms[i].command);
    uint8_t *block = allocate(READ_SIZE, 1);
    if (starts_like(bytes, size, "\xef\xbb\xbf"))
        input_read(input, block, 3);
    return (LineReader){.input = input, .block = block};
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
