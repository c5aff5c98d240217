#include "formats/text/bed.h"

#include <inttypes.h>

#include "common/base/numbers.h"

enum { BED_COLUMNS = 7, STRAND_COLUMN = 5, LONGEST_BED_LINE = 1 << 26 };

BedReader bed_open(Input *input)
{
    input_decompress_any(input);
    return (BedReader){.lines = line_reader_open(input)};
}

void bed_close(BedReader *bed)
{
    line_reader_close(&bed->lines);
    ARRAY_FREE(bed->line);
}

static bool next_line(BedReader *bed, Name *line)
{
    if (!line_reader_join(&bed->lines, &bed->line, LONGEST_BED_LINE))
        return false;
    if (bed->line.count > LONGEST_BED_LINE)
        refuse_line(&bed->lines, "it is longer than %d bytes, so this is not BED",
                    LONGEST_BED_LINE);
    *line = (Name){bed->line.at, bed->line.count};
    return true;
}

static Name without_blanks(Name name)
{
    for (; name.size && *name.bytes == ' '; name.size--)
        name.bytes++;
    while (name.size && name.bytes[name.size - 1] == ' ')
        name.size--;
    return name;
}

/* Tabs divide the columns, or blanks if the line has no tab within it. Returns how many it has. */
static size_t split_columns(Name line, Name columns[BED_COLUMNS])
{
    while (line.size && (line.bytes[line.size - 1] == '\t' || line.bytes[line.size - 1] == ' '))
        line.size--;
    const int divider = memchr(line.bytes, '\t', line.size) ? '\t' : ' ';
    size_t count = 0;
    for (size_t size = 0; count < BED_COLUMNS && (line = without_blanks(line)).size; count++) {
        const uint8_t *end = memchr(line.bytes, divider, line.size);
        size = end ? (size_t)(end - line.bytes) : line.size;
        columns[count] = without_blanks((Name){line.bytes, size});
        size += end != NULL;
        line = (Name){line.bytes + size, line.size - size};
    }
    return count;
}

static bool is_number(Name column, uint64_t *number)
{
    return parse_decimal((const char *)column.bytes, column.size, number);
}

static bool begins_with(Name name, const char *word)
{
    return name.size >= strlen(word) && memcmp(name.bytes, word, strlen(word)) == 0;
}

/* A record's name may begin like this too, so the caller asks only for lines without a range. */
static bool is_comment(Name first)
{
    return begins_with(first, "#") || begins_with(first, "track") || begins_with(first, "browser");
}

bool bed_next(BedReader *bed, BedLine *line)
{
    for (Name text; next_line(bed, &text);) {
        Name columns[BED_COLUMNS] = {{0}};
        const size_t count = split_columns(text, columns);
        const bool has_range =
            is_number(columns[1], &line->start) && is_number(columns[2], &line->end);
        if (!count || (!has_range && is_comment(columns[0])))
            continue;
        if (!has_range || !columns[0].size)
            refuse_line(&bed->lines,
                        "expected a record's name, a start and an end, with tabs between");
        if (line->start > line->end)
            refuse_line(&bed->lines, "its start, %" PRIu64 ", is after its end, %" PRIu64,
                        line->start, line->end);
        const Name strand = columns[STRAND_COLUMN];
        line->strand = (char)(strand.size ? *strand.bytes : 0);
        if (strand.size > 1 || (strand.size && (!line->strand || !strchr("+-.", line->strand))))
            refuse_line(&bed->lines, "its sixth column, the strand, must be +, - or a dot");
        line->record = columns[0];
        line->file = columns[BED_COLUMNS - 1];
        return true;
    }
    return false;
}

/* Leaves `number` as it is if there are no digits. Returns NULL if there are too many. */
static const char *take_position(const char *next, uint64_t *number)
{
    for (uint64_t value = 0; (*next >= '0' && *next <= '9') || *next == ','; next++) {
        if (value > MAX_TEXT_LENGTH)
            return NULL;
        if (*next != ',')
            *number = value = 10 * value + (uint64_t)(*next - '0');
    }
    return next;
}

Region parse_region(const char *text)
{
    Region region = {name_of_string(text), 1, UINT64_MAX};
    const char *colon = strrchr(text, ':');
    if (!colon)
        return region;
    region.name.size = (size_t)(colon - text);
    const char *next = take_position(colon + 1, &region.from);
    if (next && *next == '-')
        next = take_position(next + 1, &region.to);
    if (!next || *next)
        fail(text, "neither a record's name nor a region; write NAME:FROM-TO");
    if (!region.from || region.from > region.to)
        fail(text, "a region counts from 1, and cannot end before it begins");
    return region;
}
