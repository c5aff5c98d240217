/* Builds the grammar of restricted recompression (after Jeż; the paper's Theorem 6.2) in one pass
 * over a parse, with O(log n) rules and at worst O(log^2 n) steps per phrase; see lzbwt-bounds(7).
 * The grammar depends on the text and the seed, not on the parse. */
#ifndef LZBWT_RECOMPRESS_H
#define LZBWT_RECOMPRESS_H

#include "common/grammar/grammar.h"

typedef struct Recompressor Recompressor;

Recompressor *recompressor_create(uint64_t seed);

/* Takes the valid phrases of a text, the terminator excepted. */
PhraseSink recompressor_sink(Recompressor *builder);

/* Adds the terminator, and frees the builder. */
Grammar recompressor_finish(Recompressor *builder, Order order);

/* Rebuilds the grammar with another seed. That is derived from the text's fingerprint, so that a
 * bad text cannot be designed for a seed known in advance. */
void grammar_reseed(Grammar *grammar);

#endif
