#include "formats/container.h"

#include <endian.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "common/base/budget.h"
#include "common/base/numbers.h"
#include "common/grammar/strands.h"
#include "formats/record_table.h"
#include "formats/rlx_file.h"

enum { MAGIC_SIZE = 8 };

static const uint8_t magic[MAGIC_SIZE] = {0x89, 'l', 'z', 'b', 'w', 't', '\r', '\n'};

static const struct {
    const char *name, *noun, *maker;
} kind_table[KIND_LIMIT] = {
    [KIND_LZ] = {"lz", "a parse", "lzparse"},
    [KIND_SLP] = {"slp", "a grammar", "mkslp"},
    [KIND_SSS] = {"sss", "a synchronizing set", "mksss"},
    [KIND_PATCH] = {"patch", "a patch", "bwtround"},
    [KIND_RLBWT] = {"rlbwt", "an RLBWT", "lzbwt or bwtround --base"},
};

const char *kind_name(Kind kind)
{
    return kind_table[kind].name;
}

Fields fields_of_text(const TextIdentity *text)
{
    return (Fields){{
        [FIELD_N] = text->n,
        [FIELD_SEPARATORS] = text->separators,
        [FIELD_ORDER] = text->order,
        [FIELD_FINGERPRINT] = text->fingerprint,
    }};
}

TextIdentity text_of_fields(const Fields *fields)
{
    return (TextIdentity){fields->at[FIELD_N], fields->at[FIELD_SEPARATORS],
                          fields->at[FIELD_FINGERPRINT], (Order)fields->at[FIELD_ORDER],
                          (Strands)fields->at[FIELD_STRANDS]};
}

void set_record_fields(Fields *fields, const TextIdentity *text, bool has_names)
{
    fields->at[FIELD_NAMES] = has_names;
    fields->at[FIELD_STRANDS] = !has_names && text->order == ORDER_DNA ? text->strands : 0;
}

/* Writing */

static void write_varint(Writer *writer, uint64_t number)
{
    uint8_t bytes[MAX_VARINT_SIZE];
    frames_append(writer->frames, bytes, encode_varint(bytes, number));
}

static void write_fields(Writer *writer, const Fields *fields)
{
    for (Field field = FIELD_N; fields && field < FIELD_LIMIT; field++) {
        if (fields->at[field]) {
            write_varint(writer, field);
            write_varint(writer, fields->at[field]);
        }
    }
    write_varint(writer, 0);
}

Writer *writer_open(Output *output, Kind kind, const Fields *header)
{
    Writer *writer = allocate_zeroed(1, sizeof *writer);
    writer->output = output;
    writer->frames =
        frames_open(output, header->at[FIELD_STRINGS] && header->at[FIELD_ORDER] == ORDER_DNA);
    frames_append(writer->frames, magic, sizeof magic);
    write_varint(writer, kind);
    write_varint(writer, FORMAT_VERSION);
    write_fields(writer, header);
    return writer;
}

static void end_block(Writer *writer)
{
    if (!writer->used)
        return;
    write_varint(writer, writer->used);
    frames_append(writer->frames, writer->block, writer->used);
    writer->used = 0;
}

void writer_flush_block(Writer *writer)
{
    end_block(writer);
    frames_compress(writer->frames);
}

void writer_put_records(Writer *writer, const uint8_t *bytes, const uint64_t *starts, size_t count)
{
    writer->records += count;
    for (size_t taken; count; starts += taken, count -= taken) {
        if (writer->used > BLOCK_SIZE - MAX_RECORD_SIZE)
            end_block(writer);
        taken =
            lower_bound(starts, count, *starts + BLOCK_SIZE - MAX_RECORD_SIZE - writer->used + 1);
        memcpy(writer->block + writer->used, bytes + *starts, starts[taken] - *starts);
        writer->used += starts[taken] - *starts;
    }
}

void writer_push(Writer *writer)
{
    end_block(writer);
    frames_cut(writer->frames);
    frames_compress(writer->frames);
    output_flush(writer->output);
}

static void write_catalog(Writer *writer, const Catalog *catalog)
{
    ByteArray bytes = catalog_encode(catalog);
    for (size_t done = 0; done < bytes.count; done += BLOCK_SIZE) {
        frames_append(writer->frames, bytes.at + done, min_u64(bytes.count - done, BLOCK_SIZE));
        frames_compress(writer->frames);
    }
    ARRAY_FREE(bytes);
}

void writer_close(Writer *writer, const Fields *trailer, const Catalog *catalog)
{
    writer_flush_block(writer);
    write_varint(writer, 0);
    write_varint(writer, writer->records);
    write_fields(writer, trailer);
    if (catalog)
        write_catalog(writer, catalog);
    frames_close(writer->frames);
    free(writer);
}

/* Reading */

void reader_refuse(const Reader *reader, const char *format, ...)
{
    char cause[256];
    va_list values;
    va_start(values, format);
    vsnprintf(cause, sizeof cause, format, values);
    va_end(values);
    if (reader->records && !reader->ended)
        fail(reader->name, "damaged: record %" PRIu64 ": %s", reader->records, cause);
    fail(reader->name, "damaged: %s", cause);
}

static size_t decode_varint(const Reader *reader, const uint8_t *bytes, uint64_t *number)
{
    *number = 0;
    for (size_t i = 0; i < MAX_VARINT_SIZE - 1 || bytes[i] <= 1; i++) {
        *number |= (uint64_t)(bytes[i] & 0x7f) << (7 * i);
        if (bytes[i] < 0x80)
            return i + 1;
    }
    reader_refuse(reader, "a number of more than 64 bits");
}

/* Decodes a varint of up to eight bytes without a loop, since its length is hard to predict. */
uint64_t reader_get_long(Reader *reader)
{
    uint64_t word = 0;
    memcpy(&word, reader->block + reader->next, sizeof word);
    word = le64toh(word);
    const uint64_t stops = ~word & UINT64_C(0x8080808080808080);
    if (!stops) {
        reader->next += decode_varint(reader, reader->block + reader->next, &word);
        return word;
    }
    reader->next += (size_t)__builtin_ctzll(stops) / 8 + 1;
    return varint_in_word(word & (stops ^ (stops - 1)));
}

static void read_exactly(Reader *reader, uint8_t *bytes, size_t size)
{
    if (input_read(reader->input, bytes, size) < size)
        fail(reader->name, "cut short: it is truncated before its end mark");
}

static uint64_t read_varint(Reader *reader)
{
    uint8_t bytes[MAX_VARINT_SIZE] = {0};
    for (size_t i = 0; i < MAX_VARINT_SIZE && (i == 0 || bytes[i - 1] >= 0x80); i++)
        read_exactly(reader, &bytes[i], 1);
    uint64_t number = 0;
    decode_varint(reader, bytes, &number);
    return number;
}

static void read_fields(Reader *reader)
{
    uint64_t *fields = reader->fields.at;
    for (uint64_t field, previous = 0; (field = read_varint(reader)) != 0; previous = field) {
        if (field >= FIELD_LIMIT)
            fail(reader->name, "has the unknown field %" PRIu64 "; use a newer lzbwt", field);
        if (field <= previous || fields[field])
            reader_refuse(reader, "field %" PRIu64 " is repeated or out of order", field);
        fields[field] = read_varint(reader);
    }
    if (fields[FIELD_ORDER] > ORDER_DNA)
        fail(reader->name, "has an unknown order of letters; use a newer lzbwt");
    if (fields[FIELD_NAMES] > 1)
        fail(reader->name, "has an unknown form of names; use a newer lzbwt");
    if (fields[FIELD_STRANDS] > STRANDS_BOTH)
        fail(reader->name, "has an unknown number of strands; use a newer lzbwt");
    if (fields[FIELD_STRANDS] == STRANDS_BOTH &&
        (fields[FIELD_ORDER] != ORDER_DNA || fields[FIELD_SEPARATORS] % 2))
        reader_refuse(reader, "it cannot have the two strands that it states");
    if (fields[FIELD_N] > MAX_TEXT_LENGTH)
        reader_refuse(reader, "n is above the limit of 2^60");
    if (fields[FIELD_SEPARATORS] > min_u64(MAX_SEPARATORS, minus_or_zero(fields[FIELD_N], 1)))
        reader_refuse(reader, "too many separators");
}

static bool begins_with_magic(Input *input)
{
    const uint8_t *bytes = NULL;
    return input_peek(input, MAGIC_SIZE, &bytes) == MAGIC_SIZE &&
           memcmp(bytes, magic, MAGIC_SIZE) == 0;
}

bool is_lzbwt_file(Input *input)
{
    return (input_compression(input) == COMPRESSION_ZSTD && begins_with_magic(input)) ||
           is_rlx_file(input);
}

static void require_magic(Input *input, uint32_t kinds)
{
    const char *name = input_name(input);
    const Kind wanted = (Kind)__builtin_ctz(kinds);
    const uint8_t *bytes = NULL;
    input_decompress(input);
    if (is_lzbwt_file(input))
        return;
    if (begins_with_magic(input))
        fail(name, "an lzbwt file without its zstd frame and checksum; compress it with zstd");
    const char *cause = input_peek(input, 1, &bytes) ? "not" : "empty, so not";
    if (kinds == ANY_KIND)
        fail(name, "%s an lzbwt file", cause);
    fail(name, "%s an lzbwt file; make %s with %s first", cause, kind_table[wanted].noun,
         kind_table[wanted].maker);
}

static void require_kind(const Reader *reader, const char *noun, const char *name, uint32_t kinds)
{
    const Kind wanted = (Kind)__builtin_ctz(kinds);
    if (!(kinds & KIND_BIT(reader->kind)))
        fail(reader->name, "is %s (.%s), but %s (.%s) is needed; make one with %s", noun, name,
             kind_table[wanted].noun, kind_table[wanted].name, kind_table[wanted].maker);
}

static Reader *open_mapped(Reader *reader, uint32_t kinds)
{
    reader->kind = KIND_RLBWT;
    require_kind(reader, "a mapped index", "rlx", kinds);
    reader->mapped = rlx_open(reader->input);
    const Index *index = &reader->mapped->index;
    reader->fields = fields_of_text(&index->lf.text);
    reader->fields.at[FIELD_SAMPLES] = 1;
    reader->fields.at[FIELD_NAMES] = index->records.has_names;
    reader->fields.at[FIELD_STRANDS] = index->lf.text.strands;
    return reader;
}

void reader_check_mapped(Reader *reader)
{
    const Index *index = &reader->mapped->index;
    rlx_require_intact(reader->mapped, reader->name);
    catalog_free(&reader->catalog);
    if (index->records.has_names &&
        !catalog_of_records(&reader->catalog, &index->records, &index->lf.text))
        rlx_refuse(reader->mapped, reader->name);
}

Strands stated_strands(const Reader *reader)
{
    const TextIdentity text = text_of_fields(&reader->fields);
    if (text.order != ORDER_DNA)
        return STRANDS_ONE;
    if (reader->catalog.records.count)
        return catalog_strands(&reader->catalog);
    return text.strands || (text.separators && text.separators % 2 == 0) ? text.strands
                                                                         : STRANDS_ONE;
}

Catalog catalog_by_separators(const Reader *reader, const uint64_t *separators, size_t count,
                              Strands strands)
{
    if (strands == STRANDS_BOTH && !lengths_pair(separators, count, 0))
        reader_refuse(reader, "it cannot have the two strands that it states");
    return catalog_by_numbers(separators, count, strands == STRANDS_BOTH);
}

Reader *reader_open(Input *input, uint32_t kinds)
{
    require_magic(input, kinds);
    Reader *reader = allocate_zeroed(1, sizeof *reader);
    reader->input = input;
    reader->name = input_name(input);
    if (is_rlx_file(input))
        return open_mapped(reader, kinds);
    read_exactly(reader, reader->block, MAGIC_SIZE);
    const uint64_t kind = read_varint(reader);
    const uint64_t version = read_varint(reader);
    if (kind < KIND_LZ || kind >= KIND_LIMIT)
        fail(reader->name, "has the unknown kind %" PRIu64 "; use a newer lzbwt", kind);
    if (version != FORMAT_VERSION)
        fail(reader->name, "has format version %" PRIu64 ", not %d; use a newer lzbwt", version,
             FORMAT_VERSION);
    reader->kind = (Kind)kind;
    require_kind(reader, kind_table[kind].noun, kind_table[kind].name, kinds);
    read_fields(reader);
    if (kind != KIND_LZ && !reader->fields.at[FIELD_N])
        reader_refuse(reader, "the header lacks n");
    return reader;
}

static void read_catalog(Reader *reader)
{
    ByteArray bytes = {0};
    for (size_t size = BLOCK_SIZE; size == BLOCK_SIZE; bytes.count += size) {
        ARRAY_RESERVE(bytes, bytes.count + BLOCK_SIZE);
        size = input_read(reader->input, bytes.at + bytes.count, BLOCK_SIZE);
        budget_spend(size);
    }
    const TextIdentity text = text_of_fields(&reader->fields);
    const char *fault = catalog_decode(&reader->catalog, &bytes, &text);
    if (fault)
        reader_refuse(reader, "its catalog of names %s", fault);
    ARRAY_FREE(bytes);
}

static bool may_be_in_trailer(Kind kind, Field field)
{
    if (kind == KIND_LZ)
        return field == FIELD_N || field == FIELD_SEPARATORS || field == FIELD_NAMES ||
               field == FIELD_STRANDS;
    return kind == KIND_RLBWT && field == FIELD_OPEN;
}

static void read_end(Reader *reader)
{
    reader->ended = true;
    const Fields header = reader->fields;
    if (read_varint(reader) != reader->records)
        reader_refuse(reader, "the end mark has the wrong count");
    read_fields(reader);
    for (Field field = FIELD_N; field < FIELD_LIMIT; field++)
        if (!may_be_in_trailer(reader->kind, field) && reader->fields.at[field] != header.at[field])
            reader_refuse(reader, "field %u belongs in the header", field);
    if (reader->fields.at[FIELD_NAMES])
        read_catalog(reader);
    uint8_t byte = 0;
    if (input_read(reader->input, &byte, 1)) /* this also makes zstd test its checksum */
        reader_refuse(reader, "data after the end mark");
}

bool reader_next_block(Reader *reader)
{
    if (reader->ended)
        return false;
    if (reader->next > reader->size)
        reader_refuse(reader, "it runs past the end of its block");
    const uint64_t size = read_varint(reader);
    if (size > BLOCK_SIZE)
        reader_refuse(reader, "a block of more than %d bytes", BLOCK_SIZE);
    read_exactly(reader, reader->block, size);
    memset(reader->block + size, 0, MAX_RECORD_SIZE);
    reader->next = 0;
    reader->size = size;
    if (!size)
        read_end(reader);
    return size != 0;
}

void reader_require_same_text(const Reader *reader, const Reader *other)
{
    for (Field field = FIELD_N; field <= FIELD_FINGERPRINT; field++)
        if (reader->fields.at[field] != other->fields.at[field])
            fail(reader->name, "made from another text than %s", other->name);
}

void reader_close(Reader *reader)
{
    if (reader->mapped)
        rlx_close(reader->mapped);
    input_close(reader->input);
    catalog_free(&reader->catalog);
    free(reader);
}
