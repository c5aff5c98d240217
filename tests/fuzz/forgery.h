/* False files in our formats: mutated inside a sound zstd frame, and mostly with their counts and
 * lengths mended, so that they get past the first checks. */
#ifndef LZBWT_FORGERY_H
#define LZBWT_FORGERY_H

#include "tests/support/texts.h"

/* Writes a mutation of the sound file `original` to `path`. */
void forge(Random *random, const char *original, const char *path);

#endif
