/* The header, record blocks and trailer that all files but .rlx share; see container.md. */
#ifndef LZBWT_CONTAINER_H
#define LZBWT_CONTAINER_H

#include <stdbool.h>
#include <stdint.h>

#include "common/base/message.h"
#include "common/base/numbers.h"
#include "common/base/text.h"
#include "common/io/frames.h"
#include "common/io/input.h"
#include "common/io/output.h"
#include "formats/catalog.h"
#include "formats/rlx.h"

typedef enum { KIND_LZ = 1, KIND_SLP, KIND_SSS, KIND_PATCH, KIND_RLBWT, KIND_LIMIT } Kind;

/* A set of kinds is the union of their bits. */
#define KIND_BIT(kind) (1U << (kind))
#define ANY_KIND (KIND_BIT(KIND_LIMIT) - KIND_BIT(KIND_LZ))

typedef enum {
    FIELD_N = 1,
    FIELD_SEPARATORS,
    FIELD_ORDER,
    FIELD_FINGERPRINT,
    FIELD_GRAMMAR,
    FIELD_SEED,
    FIELD_ELL,
    FIELD_TAU,
    FIELD_CONTEXTS,
    FIELD_SHARD,
    FIELD_SHARDS,
    FIELD_OPEN,
    FIELD_SAMPLES,
    FIELD_STRINGS,
    FIELD_NAMES,
    FIELD_THRESHOLDS,
    FIELD_PARTIAL,
    FIELD_STRANDS,
    FIELD_ROUNDS,
    FIELD_LIMIT
} Field;

/* A field that a file leaves out is 0. */
typedef struct {
    uint64_t at[FIELD_LIMIT];
} Fields;

enum { FORMAT_VERSION = 1, BLOCK_SIZE = 1 << 16, MAX_RECORD_SIZE = 256 };

const char *kind_name(Kind kind);
Fields fields_of_text(const TextIdentity *text);
TextIdentity text_of_fields(const Fields *fields);

/* Sets FIELD_NAMES if a catalog follows, or else FIELD_STRANDS. Only DNA can have two strands, so
 * that field stays 0 for any other text. */
void set_record_fields(Fields *fields, const TextIdentity *text, bool has_names);

/* A symbol's code in a file: letters first, since they are the most frequent. */
static inline uint64_t code_of_symbol(Symbol symbol)
{
    return is_letter(symbol) ? symbol - FIRST_LETTER : symbol + UINT64_C(256);
}

/* Writing */

typedef struct {
    Output *output;
    Frames *frames;
    uint64_t records;
    size_t used;
    uint8_t block[BLOCK_SIZE];
} Writer;

Writer *writer_open(Output *output, Kind kind, const Fields *header);
void writer_flush_block(Writer *writer);

/* Adds records that were encoded elsewhere, as if one by one. `starts` has the offset of each and
 * of their end. Compressing them is left to frames_compress(), on any thread. */
void writer_put_records(Writer *writer, const uint8_t *bytes, const uint64_t *starts, size_t count);

/* Sends the records so far through all buffers, so that a reader at a pipe can start on them. */
void writer_push(Writer *writer);

/* Writes the end mark, the trailer's fields (may be NULL), and the catalog, which is NULL unless
 * FIELD_NAMES is set. The output stays open. */
void writer_close(Writer *writer, const Fields *trailer, const Catalog *catalog);

static inline void writer_begin_record(Writer *writer)
{
    if (writer->used > BLOCK_SIZE - MAX_RECORD_SIZE)
        writer_flush_block(writer);
    writer->records++;
}

/* Appends a varint to the current record. It may overwrite the byte after it. */
static inline void writer_put(Writer *writer, uint64_t number)
{
    writer->used += encode_varint(writer->block + writer->used, number);
}

/* Reading */

typedef struct {
    Input *input;
    const char *name;
    Kind kind;
    Fields fields;     /* the header's; at the end also the trailer's */
    Catalog catalog;   /* filled at the end of a file with names; callers may take it */
    OpenIndex *mapped; /* a .rlx, read as a finished RLBWT with samples; or NULL */
    uint64_t records;
    bool ended;
    size_t next, size;
    uint8_t block[BLOCK_SIZE + MAX_RECORD_SIZE]; /* a record may be decoded before it is checked */
} Reader;

/* Whether a decompressed input begins as one of our files. It consumes nothing. */
bool is_lzbwt_file(Input *input);

/* Reads the header, and refuses a file whose kind is not among `kinds`. The reader owns `input`. */
Reader *reader_open(Input *input, uint32_t kinds);
void reader_close(Reader *reader);

/* For a mapped index: tests its checksum, and reads its catalog. */
void reader_check_mapped(Reader *reader);

/* The strands of a file that was read to its end. STRANDS_UNSTATED only if it may have both. */
Strands stated_strands(const Reader *reader);

/* For a file without names: as catalog_by_numbers(), but two strands must be equally long. */
Catalog catalog_by_separators(const Reader *reader, const uint64_t *separators, size_t count,
                              Strands strands);

/* Whether it is an RLBWT whose text can be had only by inverting it. */
static inline bool has_only_runs(const Reader *reader)
{
    return reader->kind == KIND_RLBWT && !reader->mapped;
}

/* Fails with "damaged: " and the cause. */
_Noreturn void reader_refuse(const Reader *reader, const char *format, ...) PRINTF_LIKE(2);

/* Fails unless both files were made from the same text. */
void reader_require_same_text(const Reader *reader, const Reader *other);

/* Decodes the varint in a little-endian word. The bytes after its last must be 0. */
static inline uint64_t varint_in_word(uint64_t word)
{
    word = (word & UINT64_C(0x007f007f007f007f)) | (word & UINT64_C(0x7f007f007f007f00)) >> 1;
    word = (word & UINT64_C(0x00003fff00003fff)) | (word & UINT64_C(0x3fff00003fff0000)) >> 2;
    return (word & UINT64_C(0x000000000fffffff)) | (word & UINT64_C(0x0fffffff00000000)) >> 4;
}

bool reader_next_block(Reader *reader);
uint64_t reader_get_long(Reader *reader);

/* Moves to the next record. At the end mark it checks the count and the checksums, and is false. */
static inline bool reader_next_record(Reader *reader)
{
    if (reader->next >= reader->size && !reader_next_block(reader))
        return false;
    reader->records++;
    return true;
}

static inline uint64_t reader_get(Reader *reader)
{
    const uint64_t first = reader->block[reader->next];
    const uint64_t second = reader->block[reader->next + 1];
    if (first & second & 0x80)
        return reader_get_long(reader);
    const uint64_t more = first >> 7; /* no branch, as in encode_varint() */
    reader->next += 1 + more;
    return (first & 0x7f) | (second * more) << 7;
}

/* The symbol with this code, in a text with at most `separators` of them. */
static inline Symbol reader_symbol(const Reader *reader, uint64_t code, uint64_t separators)
{
    if (code > 256 + separators)
        reader_refuse(reader, "a symbol that the text does not have");
    return (Symbol)(code < 256 ? FIRST_LETTER + code : code - 256);
}

#endif
