/* Reading symbols from a grammar of either kind. */
#ifndef LZBWT_ACCESS_H
#define LZBWT_ACCESS_H

#include "common/grammar/grammar.h"

Symbol grammar_symbol(const Grammar *grammar, Place place);

/* Replaces each text position by the symbol there. Several descents wait for memory at once. */
void grammar_symbols(const Grammar *grammar, uint64_t *positions, size_t count);

/* Writes the `length` symbols from `place` on, which must lie within its rule. */
void grammar_extract(const Grammar *grammar, Place place, uint64_t length, Symbol *symbols);

#endif
