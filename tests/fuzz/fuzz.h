/* The families of readers that `make fuzz` feeds with spoilt files. */
#ifndef LZBWT_FUZZ_H
#define LZBWT_FUZZ_H

#include "tests/support/texts.h"

/* Each makes one sound sample, and tries the programs on many mutations of it. */
void fuzz_formats(Random *random);
void fuzz_parses(Random *random);
void fuzz_texts(Random *random);
void fuzz_queries(Random *random);

/* Writes some parse of a short text or collection as `lzparse --from text` reads it, and returns n.
 * A few go on to a vast length. */
uint64_t save_random_parse(Random *random, const char *path);

/* Makes one query, often a spoilt one, the standard input of the trials. */
void save_query(Random *random, uint64_t n);

#endif
