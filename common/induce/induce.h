/* The RLBWT straight from a grammar of either kind, by induced sorting on its rules. */
#ifndef LZBWT_INDUCE_H
#define LZBWT_INDUCE_H

#include "common/grammar/grammar.h"

/* The runs are maximal. It frees the rules, early, to make room. */
void induce_bwt(Grammar *grammar, RunSink sink);

#endif
