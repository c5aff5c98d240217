/* Spells a collection's records for the parser: their letters, then RECORD_END. */
#ifndef LZBWT_RECORDS_H
#define LZBWT_RECORDS_H

#include "common/base/memory.h"
#include "common/parse/relay.h"
#include "formats/line_reader.h"

/* All but the first are for sequences: they drop white space, and refuse > and what is not ASCII.
 */
typedef enum {
    LETTERS_EXACT,
    LETTERS_ANY_CASE,
    LETTERS_UPPER_CASE,
    LETTERS_DNA,         /* A, C, G, T, and N for any other */
    LETTERS_BOTH_STRANDS /* those, and each record again as its reverse complement */
} Letters;

typedef struct {
    Relay *relay;
    Letters letters;
    bool vectors;
    uint8_t spellings[256];
    uint8_t *block;
    size_t used;
    uint64_t length;  /* of the current record so far */
    ByteArray strand; /* its letters, if both strands are wanted */
} Records;

/* The relay stays the caller's, who must not use it until the records are closed. */
Records records_open(Relay *relay, Letters letters);
void records_close(Records *records);

/* Adds the letters of a piece that `lines` has just read to the current record. */
void records_add(Records *records, const LineReader *lines, LinePiece piece);
void records_end(Records *records);

#endif
