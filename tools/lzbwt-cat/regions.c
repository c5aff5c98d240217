#include "tools/lzbwt-cat/regions.h"

#include <inttypes.h>

#include "formats/text/bed.h"

#define ANY_FILE UINT64_MAX

/* The arguments of %.*s for a name, cut to 200 bytes. */
#define SHOWN(name) (int)min_u64((name).size, 200), (name).bytes

static const RecordTable *records_of(const Selection *selection)
{
    return &selection->printer.index->open->index.records;
}

/* A user may give a name raw or with escapes. Returns the form to look up in `list`. */
static Name as_listed(Selection *selection, const NameList *list, Name name)
{
    if (!memchr(name.bytes, '\\', name.size) || find_name(list, name, 0) < list->count)
        return name;
    return unescape_name(&selection->buffer, name);
}

/* Returns the list's count if there is none. */
static uint64_t find_file(Selection *selection, Name name)
{
    const NameList *files = &records_of(selection)->file_names;
    return find_name(files, as_listed(selection, files, name), 0);
}

/* Finds the first two records of a name in a file, and returns how many there are of those. */
static size_t find_records(Selection *selection, Name given, uint64_t file, uint64_t found[2])
{
    const RecordTable *records = records_of(selection);
    const Name name = as_listed(selection, &records->names, given);
    size_t count = 0;
    for (uint64_t record = 0;
         count < 2 && (record = find_name(&records->names, name, record)) < records->names.count;
         record++)
        if (file == ANY_FILE || record_file(records, record) == file)
            found[count++] = record;
    return count;
}

static const char *how_to_name(const Reader *reader)
{
    return reader->fields.at[FIELD_NAMES]
               ? "lzbwt-dump --records lists the names"
               : "it was made without --names, so give a record's number";
}

void refuse_record_name(const Reader *reader, const char *name)
{
    fail(reader->name, "has no record named '%s'; %s", name, how_to_name(reader));
}

/* The record must be the only one of its name. `subject` and `line` begin the message. */
static uint64_t only_record(Selection *selection, Name name, uint64_t file, const char *subject,
                            uint64_t line)
{
    uint64_t found[2];
    const size_t count = find_records(selection, name, file, found);
    if (count == 1)
        return found[0];
    char place[sizeof "line : " + MAX_DECIMAL_SIZE] = "";
    if (line)
        mempcpy(put_decimal(mempcpy(place, "line ", 5), line), ": ", 3);
    const RecordTable *records = records_of(selection);
    const Reader *reader = selection->printer.index->reader;
    if (!count && file != ANY_FILE)
        fail(subject, "%s%.*s has no record named '%.*s'; %s", place,
             SHOWN(name_at(&records->file_names, file)), SHOWN(name), how_to_name(reader));
    if (!count)
        fail(subject, "%s%s has no record named '%.*s'; %s", place, reader->name, SHOWN(name),
             how_to_name(reader));
    const uint64_t files[] = {record_file(records, found[0]), record_file(records, found[1])};
    if (files[0] == files[1])
        fail(subject, "%s%.*s has several records named '%.*s'; --record prints them all", place,
             SHOWN(name_at(&records->file_names, files[0])), SHOWN(name));
    fail(subject,
         "%sseveral files have a record named '%.*s', such as %.*s and %.*s; name the file in a "
         "seventh column of --bed",
         place, SHOWN(name), SHOWN(name_at(&records->file_names, files[0])),
         SHOWN(name_at(&records->file_names, files[1])));
}

static uint64_t length_of(const Selection *selection, uint64_t record)
{
    return lzbwt_record_length(selection->printer.index->open, record);
}

/* Begins a header line with the name, and returns where the rest of it goes. */
static uint8_t *begin_header(Selection *selection, Name name)
{
    ByteArray *headers = &selection->printer.headers;
    ARRAY_RESERVE(*headers, headers->count + MOST_PRINTED_SIZE * name.size + LINE_ROOM);
    headers->at[headers->count] = '>';
    return put_printed_name(headers->at + headers->count + 1, name);
}

static void end_header(Selection *selection, uint8_t *end)
{
    *end = '\n';
    selection->printer.headers.count = (size_t)(end + 1 - selection->printer.headers.at);
}

static void print_record(Selection *selection, uint64_t record, bool has_header)
{
    if (has_header)
        end_header(selection,
                   begin_header(selection, name_at(&records_of(selection)->names, record)));
    print_range(&selection->printer, (RecordRange){record, 0, length_of(selection, record), false});
}

void select_all(Selection *selection)
{
    for (uint64_t record = 0; record < records_of(selection)->names.count; record++)
        print_record(selection, record, true);
}

void select_record(Selection *selection, const char *argument)
{
    const NameList *names = &records_of(selection)->names;
    const Name name = as_listed(selection, names, name_of_string(argument));
    uint64_t record = find_name(names, name, 0);
    if (record == names->count)
        refuse_record_name(selection->printer.index->reader, argument);
    for (; record < names->count; record = find_name(names, name, record + 1))
        print_record(selection, record, selection->prints_record_headers);
}

void select_file(Selection *selection, const char *argument)
{
    const RecordTable *records = records_of(selection);
    const uint64_t file = find_file(selection, name_of_string(argument));
    if (file == records->file_names.count)
        fail(selection->printer.index->reader->name, "has no records from a file named '%s'; %s",
             argument,
             records->has_names ? "lzbwt-dump --records lists the files"
                                : "it was made without --names");
    for (uint64_t record = 0; record < records->names.count; record++)
        if (record_file(records, record) == file)
            print_record(selection, record, true);
}

static RecordRange with_flanks(const Selection *selection, RecordRange range)
{
    range.start = minus_or_zero(range.start, selection->flank);
    range.end = min_u64(range.end + selection->flank, length_of(selection, range.record));
    return range;
}

static uint8_t *put_range(uint8_t *next, uint64_t from, uint64_t to)
{
    *next = ':';
    return put_decimal(put_number_field(next + 1, from, '-'), to);
}

/* As in samtools, a name may hold a colon itself, and an end beyond the record is its end. */
void select_region(Selection *selection, const char *argument)
{
    Region region = {name_of_string(argument), 1, UINT64_MAX};
    uint64_t found[2];
    if (!find_records(selection, region.name, ANY_FILE, found))
        region = parse_region(argument);
    const uint64_t record = only_record(selection, region.name, ANY_FILE, argument, 0);
    const uint64_t length = length_of(selection, record);
    if (region.from > max_u64(length, 1))
        fail(argument, "begins past the end of its record, which has %" PRIu64 " letters", length);
    if (region.to > length && region.to != UINT64_MAX)
        hint(argument, "its record has only %" PRIu64 " letters, so it ends there", length);
    const RecordRange range = with_flanks(
        selection, (RecordRange){record, region.from - 1, min_u64(region.to, length), false});
    end_header(selection, selection->flank ? put_range(begin_header(selection, region.name),
                                                       range.start + 1, range.end)
                                           : begin_header(selection, name_of_string(argument)));
    print_range(&selection->printer, range);
}

/* The file in column 7. In standard BED that is a number, ignored unless a file is so named. */
static uint64_t file_of_line(Selection *selection, const BedReader *bed, Name name)
{
    const uint64_t file = name.size ? find_file(selection, name) : ANY_FILE;
    uint64_t number = 0;
    if (file != records_of(selection)->file_names.count)
        return file;
    if (!parse_decimal((const char *)name.bytes, name.size, &number))
        refuse_line(&bed->lines,
                    "%s has no records from a file named '%.*s', as the seventh column says",
                    selection->printer.index->reader->name, SHOWN(name));
    return ANY_FILE;
}

void select_bed(Selection *selection, const char *path)
{
    Input *input = input_open(path);
    input_on_pause(input, (InputPause){flush_ranges, &selection->printer});
    BedReader bed = bed_open(input);
    for (BedLine line; bed_next(&bed, &line);) {
        const uint64_t record =
            only_record(selection, line.record, file_of_line(selection, &bed, line.file),
                        input_name(input), bed.lines.number);
        if (line.end > length_of(selection, record))
            refuse_line(&bed.lines,
                        "it ends at %" PRIu64 ", but '%.*s' has only %" PRIu64 " letters", line.end,
                        SHOWN(line.record), length_of(selection, record));
        const RecordRange range =
            with_flanks(selection, (RecordRange){record, line.start, line.end, line.strand == '-'});
        uint8_t *next = put_range(begin_header(selection, line.record), range.start, range.end);
        *next++ = '(';
        *next = (uint8_t)line.strand;
        next += line.strand != '\0';
        *next++ = ')';
        end_header(selection, next);
        print_range(&selection->printer, range);
    }
    bed_close(&bed);
    input_close(input);
}
