/* A whole finished .rlbwt file in memory, for searching and inverting. */
#ifndef LZBWT_RLBWT_STORE_H
#define LZBWT_RLBWT_STORE_H

#include "common/indexing/move_builder.h"
#include "common/invert/inverse.h"
#include "formats/container.h"

/* Reads the file to its end. The store has samples if they are wanted and the file has any. */
RunStore *rlbwt_read_store(Reader *reader, bool wants_samples);

/* The strands that the file states. An older file may state none; then the text may be read. */
Strands rlbwt_strands(const Reader *reader, const RunStore *store);

/* For a file without names. Requires a store that was read with samples. */
Catalog catalog_of_samples(const Reader *reader, const RunStore *store, Strands strands);

/* As invert(), with the psi table of the reader's file. */
void rlbwt_invert(const Reader *reader, const MoveTable *table, Symbol from, Symbol to, Order order,
                  TextSink sink);

/* Passes on a parse of the whole text, without the terminator, and frees the psi table. */
void rlbwt_parse(const Reader *reader, MoveTable *table, PhraseSink sink);

/* Fails if a collection without names has RECORD_END as a letter, which hides its record ends. */
void rlbwt_require_clear_ends(const Reader *reader, const MoveTable *table);

#endif
