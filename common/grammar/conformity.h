/* Whether a grammar is what recompression makes of its text. */
#ifndef LZBWT_CONFORMITY_H
#define LZBWT_CONFORMITY_H

#include "common/grammar/grammar.h"

/* Whether equal strings are parsed alike, as by recompress.c with the grammar's seed. Requires
 * children within their parents' limits, and powers at just the odd levels. */
bool grammar_conforms(const Grammar *grammar);

#endif
