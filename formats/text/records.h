/* Spells a collection's records for the parser: their letters, then RECORD_END. */
#ifndef LZBWT_RECORDS_H
#define LZBWT_RECORDS_H

#include "common/parse/ordered_reader.h"
#include "formats/catalog.h"
#include "formats/text/composition.h"
#include "formats/text/line_reader.h"

/* All but the first are for sequences: they drop white space, and refuse > and what is not ASCII.
 */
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
    bool joins;        /* no RECORD_END comes after them */
    Catalog *catalog;  /* gets the records, as of `file` and with `has_both_strands` */
    Name file;
    bool has_both_strands;
    Composition *sample; /* gets the first letters as they were given, and a few all along */
    ByteArray name;      /* of the current record, for the catalog */
    uint64_t odd_line;   /* the first that looks like a comment but is none, or 0 */
    uint8_t odd_byte;    /* with which that begins */
    uint64_t bytes_given, sample_start, sample_end; /* the latter bound the next ones to sample */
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

/* The fast way through a sequence: adds the letters that come next in the block of `lines`, line
 * after line, and passes over them. It stops at any byte that may mean something else, such as a
 * blank or the > of a header. False if that is the first. Not for LETTERS_EXACT. */
bool records_add_run(Records *records, LineReader *lines);

void records_end(Records *records);

/* For a reader that writes the text itself. */

/* How far a run of letters and line ends has been read and written. */
typedef struct {
    const uint8_t *from;
    uint8_t *to;
    uint64_t lines;
} PlainRun;

/* Goes on as records_add_run() does. It may read and write LINE_SLACK bytes past both ends. */
PlainRun spell_plain_lines(const Records *records, PlainRun run);

/* Ends the record, but writes nothing. */
void records_note_end(Records *records);

#endif
