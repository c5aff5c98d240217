/* The records of a finished BWT. Each can be spelled from its separator on, without the others. */
#ifndef LZBWT_BWT_RECORDS_H
#define LZBWT_BWT_RECORDS_H

#include "common/parse/text_sink.h"
#include "common/search/moves.h"
#include "formats/container.h"

typedef struct {
    const Reader *reader;
    MoveTable table;
    bool has_both_strands; /* in a file without names */
    size_t record;         /* a cursor: the last that was asked for ... */
    Symbol separator;      /* ... and the one before it */
} BwtRecords;

/* Reads all of an open file. Unless that has names, samples give the catalog, if there are any. */
BwtRecords bwt_records_read(Reader *reader, Catalog *catalog);

/* The catalog of a file with neither. It walks the whole text. */
Catalog bwt_records_measure(BwtRecords *bwt);

/* As collection_spell(). Later calls must ask for later records. */
void bwt_records_spell(BwtRecords *bwt, const Catalog *catalog, size_t from, size_t to,
                       TextSink sink);

/* For a file without names: the record with this number from 1, which it must have. */
void bwt_records_spell_one(const BwtRecords *bwt, uint64_t number, TextSink sink);

static inline uint64_t bwt_record_count(const BwtRecords *bwt)
{
    return bwt->table.text.separators >> bwt->has_both_strands;
}

#endif
