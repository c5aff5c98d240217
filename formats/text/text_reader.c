#include "formats/text/text_reader.h"

#include <inttypes.h>
#include <stdatomic.h>
#include <string.h>

#include "common/base/precedence.h"
#include "formats/container.h"
#include "formats/text/encodings.h"
#include "formats/text/fasta.h"
#include "formats/text/fasta_blocks.h"

typedef struct {
    Input *first;
    const Arguments *arguments;
    const Reading *reading;
    atomic_bool advised; /* once is enough for a thousand genomes */
    Catalog *catalogs;   /* one per file, since they are read in parallel; or NULL */
} Files;

/* True only once. It waits for the earlier files, so the hint does not depend on timing. */
static bool may_advise(Files *files)
{
    await_due();
    return !atomic_exchange(&files->advised, true);
}

/* Gives advice if the input seems meant for other options. */
static void advise(Files *files, Input *input)
{
    const TextForm form = files->reading->form;
    if (files->advised || form == TEXT_FASTA || (form == TEXT_BYTES && files->catalogs))
        return;
    const ForeignForm *foreign = form == TEXT_BYTES ? foreign_form(input) : NULL;
    if ((!foreign && !looks_like_fasta(input)) || !may_advise(files))
        return;
    if (foreign)
        hint(input_name(input), "looks like %s, and is read as bytes; %s converts it",
             foreign->name, foreign->command);
    else
        hint(input_name(input), "looks like FASTA or FASTQ; %s",
             files->reading->has_queries ? "leave out --lines to search the sequences alone"
                                         : "--fasta reads the sequences alone");
}

static void advise_on_records(Files *files, const Input *input, const Records *records)
{
    const Likeness likeness = records->sample && !files->advised
                                  ? composition_likeness(records->sample, false)
                                  : LIKE_DNA;
    if ((!records->odd_line && likeness == LIKE_DNA) || !may_advise(files))
        return;
    if (records->odd_line)
        hint(input_name(input),
             "line %" PRIu64
             " begins with '%c', and is read as sequence; a comment begins with ; or #",
             records->odd_line, records->odd_byte);
    else
        hint_at_likeness(input_name(input), likeness, OF_TEXT, false);
}

static void unpack(Input *input, const Reading *reading)
{
    if (is_collection(reading->form))
        input_decompress_any(input);
    else
        input_decompress(input);
    if (is_lzbwt_file(input))
        fail(input_name(input), "%s",
             reading->has_queries
                 ? "an lzbwt file, not queries; name one RLBWT, and name it first"
                 : "an lzbwt file after a text; parse the texts first, or use --raw for its bytes");
}

/* Returns the number of bytes sent. */
static uint64_t send_bytes(Input *input, PartBuffer *buffer)
{
    uint64_t count = 0;
    for (size_t size = 1; size; buffer->next += size, count += size) {
        uint8_t *room = part_buffer_room(buffer, 1);
        size = input_read(input, room, (size_t)(buffer->end - room));
    }
    return count;
}

/* Returns the number of the first line without letters, or 0. */
static uint64_t read_lines(LineReader *lines, Records *records)
{
    uint64_t first_blank = 0;
    for (LinePiece piece; line_reader_next(lines, &piece);) {
        if (piece.begins_line)
            records_end_name(records);
        records_add(records, lines, piece);
        if (!piece.ends_line)
            continue;
        if (!records->length && !first_blank)
            first_blank = lines->number;
        records_end(records);
    }
    return first_blank;
}

/* A blank line is normal in prose, but among sequences or queries it is usually a mistake. */
static void advise_on_blank_line(Files *files, const Input *input, uint64_t number)
{
    const Reading *reading = files->reading;
    if (number && (reading->letters == LETTERS_DNA || reading->has_queries) && !files->advised &&
        may_advise(files))
        hint(input_name(input),
             "line %" PRIu64
             " is blank, and counts as an empty %s; grep '[[:graph:]]' drops such lines",
             number, reading->has_queries ? "query" : "record");
}

static Records open_records(const Files *files, size_t index, Composition *sample)
{
    const Reading *reading = files->reading;
    Records records = records_open(reading->letters);
    records.spells_names = reading->has_queries;
    records.joins = reading->joins;
    records.catalog = files->catalogs ? &files->catalogs[index] : NULL;
    records.file = name_of_string(operand_label(files->arguments, index));
    records.has_both_strands = reading->has_both_strands;
    records.sample = reading->letters == LETTERS_DNA ? sample : NULL;
    return records;
}

static void send_records(Files *files, LineReader lines, Records records, PartBuffer *buffer)
{
    const Reading *reading = files->reading;
    const Input *input = lines.input;
    records.buffer = buffer;
    uint64_t first_blank = 0;
    if (reading->form == TEXT_FASTA)
        read_fasta(&lines, &records);
    else
        first_blank = read_lines(&lines, &records);
    advise_on_records(files, input, &records);
    advise_on_blank_line(files, input, first_blank);
    records_close(&records);
    line_reader_close(&lines);
}

static void drain_buffer(void *buffer)
{
    part_buffer_drain(buffer);
}

static void pause_buffer(void *buffer)
{
    part_buffer_pause(buffer);
}

/* Pending queries are answered before any call that may block, such as opening a named pipe. */
static Input *open_file(const Files *files, size_t index, PartBuffer *buffer)
{
    const char *path = files->arguments->operands[index];
    struct stat status;
    const bool may_pause = files->reading->has_queries && !stat_input(path, &status);
    if (may_pause)
        part_buffer_pause(buffer);
    Input *input = index ? input_open(path) : files->first;
    if (may_pause)
        input_on_pause(input, (InputPause){pause_buffer, buffer});
    return input;
}

static void send_file(void *state, size_t index, PartBuffer *buffer)
{
    Files *files = state;
    const TextForm form = files->reading->form;
    if (files->reading->has_queries) /* the queries before an error are still answered */
        before_failing(drain_buffer, buffer);
    Input *input = open_file(files, index, buffer);
    if (form != TEXT_RAW) {
        unpack(input, files->reading);
        advise(files, input);
    }
    if (is_collection(form)) {
        send_records(files, line_reader_open(input), open_records(files, index, &(Composition){0}),
                     buffer);
    } else {
        const uint64_t length = send_bytes(input, buffer);
        const Name label = name_of_string(operand_label(files->arguments, index));
        if (files->catalogs)
            catalog_add(&files->catalogs[index], label, length, label, false);
    }
    input_close(input);
    before_failing(NULL, NULL);
}

/* The rest of a file whose first blocks have been taken. */
typedef struct {
    Files *files;
    Records records;
    LinePosition position;
} FileRest;

static void send_rest(void *state, size_t part, PartBuffer *buffer)
{
    (void)part;
    const FileRest *rest = state;
    send_records(rest->files, line_reader_resume(rest->files->first, rest->position), rest->records,
                 buffer);
    input_close(rest->files->first);
}

/* The parallel path for a single FASTA file. False if it does not apply and has read nothing. */
static bool read_in_blocks(Files *files, TextSink sink)
{
    if (files->arguments->count > 1 || files->reading->form != TEXT_FASTA ||
        files->reading->has_queries)
        return false;
    Composition sample = {0};
    FileRest rest = {files, .records = open_records(files, 0, &sample)};
    rest.position = read_fasta_blocks(files->first, &rest.records, sink);
    if (rest.position.offset)
        read_parts_in_order(1, send_rest, &rest, sink);
    return rest.position.offset;
}

void read_text(Input *first, const Arguments *arguments, const Reading *reading, TextSink sink)
{
    Files files = {first, arguments, reading, false, NULL};
    if (reading->catalog)
        files.catalogs = allocate_zeroed(arguments->count, sizeof *files.catalogs);
    if (!read_in_blocks(&files, sink))
        read_parts_in_order(arguments->count, send_file, &files, sink);
    sink.finish(sink.state);
    for (size_t i = 0; files.catalogs && i < arguments->count; i++) {
        files.catalogs[i].letter_case =
            reading->letters >= LETTERS_UPPER_CASE ? CASE_UPPER : CASE_KEPT;
        files.catalogs[i].form = reading->form == TEXT_FASTA   ? RECORDS_OF_FASTA
                                 : reading->form == TEXT_LINES ? RECORDS_OF_LINES
                                                               : RECORDS_OF_FILES;
        catalog_take(reading->catalog, &files.catalogs[i]);
    }
    free(files.catalogs);
}
