/* A quick parse of one block against itself, for text in which a thorough search does not pay. */
#ifndef LZBWT_NEAR_COPIES_H
#define LZBWT_NEAR_COPIES_H

#include <stddef.h>

#include "common/base/text.h"

enum { MAX_BLOCK_BYTES = 1 << 16 };

/* Writes the phrases of bytes[0..size), which stand at `position` in the text. Requires that `size`
 * is at most MAX_BLOCK_BYTES, and that a word can be read after the end. */
void near_copies_parse(const uint8_t *bytes, size_t size, uint64_t position, PhraseSink phrases);

#endif
