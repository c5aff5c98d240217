/* Writes a collection's records as the parser takes them: normalized letters, then RECORD_END. */
#ifndef LZBWT_RECORDS_H
#define LZBWT_RECORDS_H

#include "common/parse/ordered_reader.h"
#include "formats/catalog.h"
#include "formats/text/composition.h"
#include "formats/text/line_reader.h"

/* How letters are normalized. All but the first drop white space, and refuse > and non-ASCII. */
typedef enum {
    LETTERS_EXACT,
    LETTERS_ANY_CASE,
    LETTERS_UPPER_CASE,
    LETTERS_DNA, /* A, C, G, T, and N for any other */
} Letters;

typedef struct {
    PartBuffer *buffer; /* the caller sets it before anything is written */
    Letters letters;
    bool vectors;
    uint8_t spellings[256];
    uint64_t length; /* of the current record so far */
    /* Any of these may be set after records_open(). */
    bool spells_names; /* each record's name and a RECORD_END come before its letters */
    bool joins;        /* no RECORD_END follows the letters */
    Catalog *catalog;  /* gets each record, with `file` and `has_both_strands` */
    Name file;
    bool has_both_strands;
    Composition *sample; /* counts the first raw letters, and a few later ones */
    ByteArray name;      /* of the current record, for the catalog */
    uint64_t odd_line;   /* the first sequence line that looks like a comment, or 0 */
    uint8_t odd_byte;    /* its first byte */
    uint64_t bytes_given, sample_start, sample_end; /* [start, end) is sampled next */
} Records;

Records records_open(Letters letters);
void records_close(Records *records);

static inline bool records_want_names(const Records *records)
{
    return records->spells_names || records->catalog;
}

/* A record's name may come in parts, each within a block of lines. Its letters come after
 * records_end_name(). */
void records_add_name(Records *records, Name part);
void records_end_name(Records *records);

/* Adds the letters of a piece that `lines` has just read to the current record. */
void records_add(Records *records, const LineReader *lines, LinePiece piece);

/* The fast path: adds the letters that come next in the block of `lines`, across line ends, and
 * consumes them. It stops at any byte that may mean something else, such as a blank or the > of a
 * header. False if there was no letter before that. Not for LETTERS_EXACT. */
bool records_add_span(Records *records, LineReader *lines);

void records_end(Records *records);

/* For fasta_blocks.c, which fills its own buffers. */

/* The read and write positions in a span of letters and line ends, and the lines passed. */
typedef struct {
    const uint8_t *from;
    uint8_t *to;
    uint64_t lines;
} PlainSpan;

/* Copies letters as records_add_span() does. It may touch LINE_SLACK bytes past both ends. */
PlainSpan spell_plain_lines(const Records *records, PlainSpan span);

/* Ends the record, but writes nothing. */
void records_note_end(Records *records);

#endif
