#include "formats/foreign/import.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "common/base/numbers.h"
#include "common/base/progress.h"
#include "common/parse/checker.h"
#include "formats/container.h"
#include "formats/text/encodings.h"
#include "formats/text/line_reader.h"
#include "formats/text/symbol_text.h"

enum { TRIPLE_SIZE = 9, RECORDS_PER_READ = 4096, LONGEST_LINE = 4096, LONGEST_QUOTE = 40 };

const char *const parse_layout_names[] = {"u64", "u40", "u32", "triples32", "text", NULL};

typedef struct {
    ParseLayout layout;
    Order order;
    PhraseSink sink;
    uint64_t earlier_symbols, earlier_separators; /* of the files before this one */
    Input *input;
    const ForeignForm *foreign; /* a guess from the first bytes, reported if phrase 1 is bad */
    ParseChecker checker;
    uint64_t record, line; /* the numbers of the current phrase and of its line, from 1 */
} Import;

typedef struct {
    const char *text;
    size_t size;
} LineField;

static _Noreturn void refuse(const Import *import, const char *cause)
{
    if (import->foreign && import->record == 1)
        refuse_foreign_form(import->input, import->foreign);
    if (import->layout == FROM_TEXT)
        fail(input_name(import->input), "phrase %" PRIu64 ", line %" PRIu64 ": %s", import->record,
             import->line, cause);
    fail(input_name(import->input), "phrase %" PRIu64 ": %s; is the layout %s?", import->record,
         cause, parse_layout_names[import->layout]);
}

static void accept_phrase(Import *import, Phrase phrase)
{
    const char *fault = checker_accept(&import->checker, phrase);
    if (fault)
        refuse(import, fault);
    if (import->checker.terminated)
        return;
    if (import->earlier_symbols + import->checker.position >= MAX_TEXT_LENGTH ||
        import->earlier_separators + import->checker.separators.count > MAX_SEPARATORS)
        refuse(import, "the texts together would pass 2^60 symbols or 2^31 - 1 records");
    if (phrase.length)
        phrase.source += import->earlier_symbols;
    else if (is_separator((Symbol)phrase.source))
        phrase.source += import->earlier_separators;
    import->sink.put(import->sink.state, phrase);
}

static void accept_byte(Import *import, uint64_t value)
{
    if (value > UINT8_MAX)
        refuse(import, "the literal is not a byte");
    accept_phrase(import, (Phrase){letter_of_byte(import->order, (uint8_t)value), 0});
}

static uint64_t little_endian(const uint8_t *bytes, size_t width)
{
    uint64_t value = 0;
    while (width)
        value = value << 8 | bytes[--width];
    return value;
}

static void accept_record(Import *import, const uint8_t *record, size_t width)
{
    const Phrase phrase = {little_endian(record, width), little_endian(record + width, width)};
    if (phrase.length)
        accept_phrase(import, phrase);
    if (import->layout == FROM_TRIPLES32)
        accept_byte(import, record[TRIPLE_SIZE - 1]);
    else if (!phrase.length)
        accept_byte(import, phrase.source);
}

static void import_records(Import *import)
{
    const size_t width = import->layout == FROM_U64 ? 8 : import->layout == FROM_U40 ? 5 : 4;
    const size_t record_size = import->layout == FROM_TRIPLES32 ? TRIPLE_SIZE : 2 * width;
    uint8_t *block = allocate(RECORDS_PER_READ, record_size);
    for (size_t size; (size = input_read(import->input, block, RECORDS_PER_READ * record_size));) {
        for (size_t offset = 0; offset < size; offset += record_size) {
            import->record++;
            if (size - offset < record_size)
                refuse(import, "the file ends inside it");
            accept_record(import, block + offset, width);
        }
        progress_update(import->record, 0);
    }
    free(block);
}

static bool is_blank(uint8_t byte)
{
    return byte == ' ' || byte == '\t';
}

/* The word at or after line[*next]; it is empty at the line's end. */
static LineField next_word(const ByteArray *line, size_t *next)
{
    while (*next < line->count && is_blank(line->at[*next]))
        ++*next;
    const size_t first = *next;
    while (*next < line->count && !is_blank(line->at[*next]))
        ++*next;
    return (LineField){(const char *)line->at + first, *next - first};
}

static _Noreturn void refuse_word(const Import *import, LineField word, const char *expected)
{
    char cause[160];
    snprintf(cause, sizeof cause, "expected %s, but found '%.*s%s'", expected,
             (int)min_u64(word.size, LONGEST_QUOTE), word.text,
             word.size > LONGEST_QUOTE ? "..." : "");
    refuse(import, cause);
}

static void accept_line(Import *import, const ByteArray *line)
{
    size_t next = 0;
    const LineField first = next_word(line, &next);
    const LineField second = next_word(line, &next);
    if (!first.size)
        return;
    Phrase phrase = {0};
    Symbol symbol = 0;
    if (!second.size || next_word(line, &next).size)
        refuse_word(import, (LineField){(const char *)line->at, line->count},
                    "SOURCE LENGTH or SYMBOL 0, with a tab or blanks between");
    if (!parse_decimal(second.text, second.size, &phrase.length))
        refuse_word(import, second, "a length in plain digits, below 2^64");
    if (phrase.length && !parse_decimal(first.text, first.size, &phrase.source))
        refuse_word(import, first, "a copy's source in plain digits (a literal has length 0)");
    if (!phrase.length && !parse_symbol(import->order, first.text, first.size, &symbol))
        refuse_word(import, first, "a literal's symbol (one character, \\xHH, $NUMBER or $)");
    accept_phrase(import, phrase.length ? phrase : (Phrase){symbol, 0});
    import->record++;
}

static void import_lines(Import *import)
{
    LineReader lines = line_reader_open(import->input);
    ByteArray line = {0};
    import->record = 1;
    while (line_reader_join(&lines, &line, LONGEST_LINE)) {
        import->line = lines.number;
        if (line.count > LONGEST_LINE)
            refuse(import, "too long to be a phrase");
        accept_line(import, &line);
    }
    ARRAY_FREE(line);
    line_reader_close(&lines);
}

static void import_file(Import *import, const char *path)
{
    import->input = input_open(path);
    import->checker = (ParseChecker){0};
    import->record = 0;
    /* A binary parse begins with a literal, so its second byte is 0, which no magic number has. */
    input_decompress(import->input);
    if (is_lzbwt_file(import->input))
        fail(input_name(import->input), "already an lzbwt file; leave out --from");
    import->foreign = foreign_form(import->input);
    if (import->layout == FROM_TEXT)
        import_lines(import);
    else
        import_records(import);
    import->earlier_symbols += import->checker.position - import->checker.terminated;
    import->earlier_separators += import->checker.separators.count;
    checker_free(&import->checker);
    input_close(import->input);
}

void import_parses(const Arguments *arguments, ParseLayout layout, Order order, PhraseSink sink)
{
    Import import = {.layout = layout, .order = order, .sink = sink};
    for (size_t i = 0; i < arguments->count; i++)
        import_file(&import, arguments->operands[i]);
}
