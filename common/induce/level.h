/* The text of one level of induced sorting, as a grammar. It is read as a circle. */
#ifndef LZBWT_LEVEL_H
#define LZBWT_LEVEL_H

#include "common/grammar/grammar.h"

/* An earlier production, some symbols, and another earlier production. Each part may be missing.
 * The symbols begin where those of the previous production end. */
typedef struct {
    uint32_t left, right; /* or NO_ID */
    uint32_t symbols_end;
} Production;

typedef struct {
    ARRAY(Production) productions; /* the last derives the text */
    U32Array symbols;
    size_t alphabet_size;
} Level;

/* The lowest level, which is the grammar's text. Sets `meanings` to the Symbol of each of its own.
 */
Level level_of_grammar(const Grammar *grammar, U32Array *meanings);
void level_free(Level *level);

#endif
