/* The names, lengths and files of a collection's records; see catalog.md. */
#ifndef LZBWT_CATALOG_H
#define LZBWT_CATALOG_H

#include "common/base/text.h"

/* A record of the input. With both strands its reverse complement follows its separator. */
typedef struct {
    uint64_t start, length; /* in the text */
    uint64_t name_end;      /* in the catalog's `names` */
    uint32_t file;          /* never less than that of the record before */
    bool has_both_strands;
    bool is_numbered; /* named by its number, which changes if records are put before it */
} Record;

/* A zeroed Catalog is empty. */
typedef struct {
    ARRAY(Record) records;
    ByteArray names, file_names;
    U64Array file_ends; /* in `file_names` */
    LetterCase letter_case;
    RecordForm form; /* of its first records */
} Catalog;

/* The position after the record's last separator. */
static inline uint64_t end_of_record(const Record *record)
{
    return record->start + ((record->length + 1) << record->has_both_strands);
}

static inline uint64_t catalog_end(const Catalog *catalog)
{
    return catalog->records.count ? end_of_record(&ARRAY_LAST(catalog->records)) : 0;
}

/* NULL for an empty catalog, which is how the file writers are told to omit it. */
static inline const Catalog *catalog_or_null(const Catalog *catalog)
{
    return catalog->records.count ? catalog : NULL;
}

/* STRANDS_BOTH if every record has both strands. Requires at least one record. */
Strands catalog_strands(const Catalog *catalog);

/* Whether the records end exactly at `separators`, the positions of the text's separators. */
bool catalog_fits(const Catalog *catalog, const U64Array *separators);

Name record_name(const Catalog *catalog, size_t record);
Name file_name(const Catalog *catalog, size_t file);

/* For a collection without names, from the positions of its separators: the records are named by
 * their numbers from 1, and their one file is "-". */
Catalog catalog_by_numbers(const uint64_t *separators, size_t count, bool has_both_strands);

/* A name is printed with its control characters as \xHH, so that it can break no line. */
enum { MOST_PRINTED_SIZE = 4 }; /* of one byte */
uint8_t *put_printed_name(uint8_t *next, Name name);
void append_name(ByteArray *line, Name name);

/* Whether `given` equals the name, either raw or with the escapes of put_printed_name(). */
bool name_is_given(Name name, Name given);

/* Undoes put_printed_name(). The result's bytes are in `buffer`. */
Name unescape_name(ByteArray *buffer, Name printed);

/* Appends a record. If `name` is empty, the record is named by its number. */
void catalog_add(Catalog *catalog, Name name, uint64_t length, Name file, bool has_both_strands);

/* Appends a record of another catalog, with these strands. */
void catalog_add_from(Catalog *catalog, const Catalog *other, size_t record, bool has_both_strands);

/* Appends records as catalog_by_numbers() names them. The positions are those in the whole text. */
void catalog_add_numbered(Catalog *catalog, const uint64_t *separators, size_t count,
                          bool has_both_strands, LetterCase letter_case);

/* Appends the records of `more`, and leaves that empty. */
void catalog_take(Catalog *catalog, Catalog *more);

void catalog_free(Catalog *catalog);

ByteArray catalog_encode(const Catalog *catalog);

/* Fills an empty catalog. Returns NULL, or what is wrong with the bytes as the catalog of `text`.
 */
const char *catalog_decode(Catalog *catalog, const ByteArray *bytes, const TextIdentity *text);

#endif
