/* Checks that a grammar read from a file is the one that recompression makes of its text. */
#ifndef LZBWT_CONFORMITY_H
#define LZBWT_CONFORMITY_H

#include "common/grammar/grammar.h"

/* Whether it is locally consistent, as recompress.c makes it with the grammar's seed. Requires that
 * no child exceeds the limit of its parent's level, and that just the odd levels have powers. */
bool grammar_conforms(const Grammar *grammar);

#endif
