/* The exact LZ77 parse in compressed time and space: a few queries of the index for each phrase. */
#ifndef LZBWT_FACTORIZE_H
#define LZBWT_FACTORIZE_H

#include "common/grammar/grammar.h"

/* Passes on the phrases, the terminator excepted. Requires a recompression grammar. */
void factorize(Grammar *grammar, PhraseSink sink);

#endif
