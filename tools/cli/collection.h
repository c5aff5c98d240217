/* A parse, a grammar or a BWT as the records that it was made from. */
#ifndef LZBWT_COLLECTION_H
#define LZBWT_COLLECTION_H

#include "common/grammar/held_text.h"
#include "formats/container.h"
#include "tools/cli/bwt_records.h"

#define COLLECTION_KINDS (KIND_BIT(KIND_LZ) | KIND_BIT(KIND_SLP) | KIND_BIT(KIND_RLBWT))

typedef struct {
    Catalog catalog; /* the file's own, or else by numbers, with the strands that the text shows */
    Order order;
    PhraseLog log;
    HeldText *text;     /* made from the log when letters are first needed */
    BwtRecords bwt;     /* instead of those two, if it has a reader */
    bool is_unmeasured; /* a BWT with neither names nor samples, so the catalog is still empty */
} Collection;

/* These read and check all of an open file, and refuse a plain text. The first is cheaper. */
Catalog catalog_of_file(Reader *reader);
Collection collection_read(Reader *reader);

/* Fills in the catalog, if that is still to do. */
void collection_measure(Collection *collection);

/* Appends the letters of the records from .. to - 1 as they were given, and RECORD_END after each.
 * It takes time for those letters only. */
void collection_spell(Collection *collection, size_t from, size_t to, TextSink sink);

void collection_free(Collection *collection);

#endif
