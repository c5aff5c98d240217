/* From a parse to its RLBWT by induced sorting on the levels of SA-IS (Nong, Zhang and Chan). Time
 * grows with the strings, the copies and the runs. It is parallel, and keeps to the budget. */
#ifndef LZBWT_INDUCE_H
#define LZBWT_INDUCE_H

#include "common/grammar/grammar.h"
#include "common/induce/ascent.h"

typedef struct {
    TextIdentity text;
    ARRAY(SpilledDictionary) dictionaries; /* from the lowest level up */
} Induction;

/* Reduces the text until one symbol is left, and frees the parse. */
Induction induction_begin(HeldParse *parse, Order order, bool for_samples);

/* Induces each level's BWT from the top down, and frees the induction. The runs are maximal. */
void induction_finish(Induction *induction, RunSink sink);

/* Both, for the text of a grammar; if `reversed`, for the BWT of the reversed text with its
 * terminator last. */
void induce_grammar(const Grammar *grammar, bool reversed, RunSink sink);

#endif
