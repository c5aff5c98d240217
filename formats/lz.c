#include "formats/lz.h"

#include <inttypes.h>
#include <string.h>

/* Phrases are flushed early, since filling a buffer may take gigabytes of text while the next stage
 * waits. Both amounts must be reached, so flushes are too rare to cost time or compression. */
enum { PUSH_BYTES = 1 << 13, PUSH_SYMBOLS = 1 << 20 };

enum { MOST_WRITTEN_LETTERS = BLOCK_SIZE / 4 };

LzWriter lz_writer_open(Output *output, Order order, Strands strands, bool has_strings,
                        bool has_names)
{
    Fields header = {{[FIELD_ORDER] = order, [FIELD_STRINGS] = has_strings}};
    set_record_fields(&header, &(TextIdentity){.order = order, .strands = strands}, has_names);
    return (LzWriter){.writer = writer_open(output, KIND_LZ, &header),
                      .order = order,
                      .has_strings = has_strings,
                      .has_names = has_names,
                      .has_strands = header.at[FIELD_STRANDS]};
}

static void advance(LzWriter *lz, uint64_t symbols)
{
    lz->position += symbols;
    if (lz->position - lz->pushed >= PUSH_SYMBOLS && lz->writer->used >= PUSH_BYTES) {
        writer_push(lz->writer);
        lz->pushed = lz->position;
    }
}

void lz_write(LzWriter *lz, Phrase phrase)
{
    writer_begin_record(lz->writer);
    writer_put(lz->writer, phrase.length);
    if (phrase.length) {
        writer_put(lz->writer, lz->position - phrase.source);
    } else {
        writer_put(lz->writer, code_of_symbol((Symbol)phrase.source));
        lz->separators += is_separator((Symbol)phrase.source);
    }
    advance(lz, phrase_span(phrase));
}

static void put_phrase(void *lz, Phrase phrase)
{
    lz_write(lz, phrase);
}

static void put_string(void *state, const uint8_t *ranks, size_t count)
{
    LzWriter *lz = state;
    Writer *writer = lz->writer;
    for (size_t size = 0; count; ranks += size, count -= size) {
        size = min_u64(count, MOST_WRITTEN_LETTERS);
        if (writer->used + size > BLOCK_SIZE - MAX_RECORD_SIZE)
            writer_flush_block(writer);
        writer_put(writer, size);
        writer_put(writer, 0);
        memcpy(writer->block + writer->used, ranks, size);
        writer->used += size;
        writer->records += size;
        advance(lz, size);
    }
}

PhraseSink lz_sink(LzWriter *lz)
{
    return (PhraseSink){put_phrase, lz, lz->has_strings ? put_string : NULL};
}

void lz_writer_close(LzWriter *lz, const Catalog *catalog, Strands strands)
{
    lz_write(lz, (Phrase){TERMINATOR, 0});
    report("n = %" PRIu64 ", %" PRIu64 " phrases", lz->position, lz->writer->records);
    const bool names_came_late = !lz->has_names && catalog->records.count;
    const bool lacks_strands =
        lz->order == ORDER_DNA && !lz->has_strands && !catalog->records.count;
    const Fields trailer = {{[FIELD_N] = lz->position,
                             [FIELD_SEPARATORS] = lz->separators,
                             [FIELD_NAMES] = names_came_late,
                             [FIELD_STRANDS] = lacks_strands ? strands : 0}};
    writer_close(lz->writer, &trailer, lz->has_names || names_came_late ? catalog : NULL);
}

static void read_string(Reader *reader, ParseChecker *checker, uint64_t count, PhraseSink sink)
{
    if (count > minus_or_zero(reader->size, reader->next))
        reader_refuse(reader, "it runs past the end of its block");
    const char *fault = checker_accept_string(checker, count);
    if (fault)
        reader_refuse(reader, "%s", fault);
    sink_string(sink, reader->block + reader->next, count);
    reader->next += count;
    reader->records += count - 1;
}

void lz_read(Reader *reader, PhraseSink sink)
{
    const uint64_t has_strings = reader->fields.at[FIELD_STRINGS];
    if (has_strings > 1)
        fail(reader->name, "has an unknown form of strings; use a newer lzbwt");
    ParseChecker checker = {0};
    while (reader_next_record(reader)) {
        Phrase phrase = {0, reader_get(reader)};
        const uint64_t value = reader_get(reader);
        if (has_strings && phrase.length && !value) {
            read_string(reader, &checker, phrase.length, sink);
            continue;
        }
        phrase.source =
            phrase.length ? checker.position - value : reader_symbol(reader, value, MAX_SEPARATORS);
        const char *fault = checker_accept(&checker, phrase);
        if (fault)
            reader_refuse(reader, "%s", fault);
        if (!checker.terminated)
            sink.put(sink.state, phrase);
    }
    if (!checker.terminated)
        reader_refuse(reader, "the terminator is missing");
    if (reader->fields.at[FIELD_N] != checker.position ||
        reader->fields.at[FIELD_SEPARATORS] != checker.separators.count)
        reader_refuse(reader, "the phrases do not add up to the text that the end mark describes");
    if (!catalog_fits(&reader->catalog, &checker.separators))
        reader_refuse(reader, "its catalog of names does not fit its records");
    checker_free(&checker);
}
