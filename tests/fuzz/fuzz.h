/* The families of readers that `make fuzz` feeds with spoilt files. */
#ifndef LZBWT_FUZZ_H
#define LZBWT_FUZZ_H

#include "tests/support/texts.h"

/* Each makes one sound sample, and tries the programs on many mutations of it. */
void fuzz_formats(Random *random);
void fuzz_parses(Random *random);
void fuzz_texts(Random *random);

/* Some parse of a short text or collection. A few go on to a vast length. */
PhraseArray random_parse(Random *random);

/* The parse as `lzparse --from text` reads it. */
ByteArray parse_as_text(const PhraseArray *parse);

#endif
