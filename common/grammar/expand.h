/* Writing out a grammar's whole text. */
#ifndef LZBWT_EXPAND_H
#define LZBWT_EXPAND_H

#include "common/grammar/grammar.h"

/* Passes the text to `put` in pieces, as printed_byte() has it, without the terminator. */
void grammar_expand(const Grammar *grammar,
                    void (*put)(void *state, const uint8_t *bytes, size_t size), void *state);

#endif
