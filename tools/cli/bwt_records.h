/* Extracts single records from a finished BWT, by a psi walk from the separator before each. */
#ifndef LZBWT_BWT_RECORDS_H
#define LZBWT_BWT_RECORDS_H

#include "common/index/move_table.h"
#include "common/parse/text_sink.h"
#include "formats/container.h"

typedef struct {
    const Reader *reader;
    MoveTable table;
    Catalog catalog;       /* without names or samples, empty until bwt_records_measure() */
    bool has_both_strands; /* in a file without names */
    size_t record;         /* a cursor: the last that was asked for ... */
    Symbol separator;      /* ... and the separator before it */
} BwtRecords;

/* Reads all of an open .rlbwt file, and refuses a plain text. */
BwtRecords bwt_records_read(Reader *reader);
void bwt_records_free(BwtRecords *bwt);

/* Fills in an empty catalog. It walks the whole text. */
void bwt_records_measure(BwtRecords *bwt);

/* Appends the letters of the records from .. to - 1 as they were given, and RECORD_END after each.
 * It takes time for those letters only. */
void bwt_records_spell(BwtRecords *bwt, size_t from, size_t to, TextSink sink);

_Noreturn void refuse_plain_text(const Reader *reader);

/* For a file without names: the record with this number from 1, which it must have. */
void bwt_records_spell_one(const BwtRecords *bwt, uint64_t number, TextSink sink);

static inline uint64_t bwt_record_count(const BwtRecords *bwt)
{
    return bwt->table.text.separators >> bwt->has_both_strands;
}

#endif
