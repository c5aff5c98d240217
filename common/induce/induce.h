/* From a parse to its RLBWT without rounds, in time that follows the strings, the copies and the
 * runs. It uses the program's threads, and keeps within its budget. */
#ifndef LZBWT_INDUCE_H
#define LZBWT_INDUCE_H

#include "common/grammar/grammar.h"
#include "common/induce/ascent.h"

typedef struct {
    TextIdentity text;
    ARRAY(ShelvedDictionary) dictionaries; /* from the lowest level up */
} Induction;

/* Goes up until one symbol is left, and frees the mosaic. */
Induction induction_begin(HeldParse *parse, Order order, bool for_samples);

/* Comes down again, and frees the induction. The runs are maximal. */
void induction_finish(Induction *induction, RunSink sink);

/* Both, for the text of a grammar; if `reversed`, for the BWT of the reversed text with its
 * terminator last. */
void induce_grammar(const Grammar *grammar, bool reversed, RunSink sink);

#endif
