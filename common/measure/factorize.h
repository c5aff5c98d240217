/* The exact LZ77 parse in compressed time and space. The BWT's samples give two candidates for the
 * source of each phrase (see neighbours.h), and two comparisons choose. */
#ifndef LZBWT_FACTORIZE_H
#define LZBWT_FACTORIZE_H

#include "common/parse/held_parse.h"

/* Emits the phrases, the terminator excepted, and frees `parse`. Uses the program's threads. */
void factorize(HeldParse *parse, PhraseSink sink);

#endif
