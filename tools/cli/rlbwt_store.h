/* A whole finished .rlbwt file in memory, for searching and inverting. */
#ifndef LZBWT_RLBWT_STORE_H
#define LZBWT_RLBWT_STORE_H

#include "common/search/inverse.h"
#include "formats/container.h"

/* Reads the file to its end. The store has samples if they are wanted and the file has any. */
RunStore rlbwt_read_store(Reader *reader, bool wants_samples);

/* For a file without names. Requires a store that was read with samples. */
Catalog catalog_of_samples(const Reader *reader, const RunStore *store, bool has_both_strands);

/* As invert(), with the table of the reader's file. */
void rlbwt_invert(const Reader *reader, const MoveTable *table, Symbol from, Symbol to, Order order,
                  TextSink sink);

/* Fails if a collection has RECORD_END as a letter too, as only an imported one can. */
void rlbwt_require_clear_ends(const Reader *reader, const MoveTable *table);

#endif
