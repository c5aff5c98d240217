/* A text in memory as a parse, with its records: what an index is made from. */
#ifndef LZBWT_PARSED_TEXT_H
#define LZBWT_PARSED_TEXT_H

#include "common/index/index.h"
#include "common/indexing/run_store.h"
#include "common/parse/held_parse.h"
#include "formats/container.h"

typedef struct {
    HeldParse parse;
    TextIdentity identity; /* has the strands; no fingerprint if read from a .lz */
    Catalog catalog;       /* the file's own, or else by numbers */
    bool has_names;
} ParsedText;

/* Reads and checks all of an open file that stands for a text, and takes its catalog. */
ParsedText parsed_text_read(Reader *reader);

/* The same, for a file that has been read to its end, and whose phrases are in `parse`. */
ParsedText parsed_text_of(Reader *reader, HeldParse parse);

/* The same, for a .rlbwt that has been read into the store. */
ParsedText parsed_text_of_runs(Reader *reader, const RunStore *store);

/* Gives the index its text and its records. Frees the catalog, but not the parse. */
void index_add_text(Index *index, ParsedText *text);

void parsed_text_free(ParsedText *text);

#endif
