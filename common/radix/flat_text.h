/* A text that hardly repeats, written out at a byte a symbol. */
#ifndef LZBWT_FLAT_TEXT_H
#define LZBWT_FLAT_TEXT_H

#include "common/base/packed.h"
#include "common/parse/mosaic.h"

typedef struct {
    uint8_t *bytes;      /* a letter's rank, or 0 for a separator; PACKED_SLACK zeros follow */
    size_t size;         /* without the terminator */
    U64Array separators; /* their positions */
} FlatText;

/* Frees the mosaic. A collection must not have the letter of rank 0. */
FlatText flat_text_of(Mosaic *mosaic);

/* Frees the text. */
Mosaic mosaic_of_flat_text(FlatText *text);

void flat_text_free(FlatText *text);

/* With the terminator. */
uint64_t flat_text_fingerprint(const FlatText *text);

/* The number of the first separator from `position` on. */
static inline Symbol next_separator(const FlatText *text, uint64_t position)
{
    return (Symbol)lower_bound(text->separators.at, text->separators.count, position) + 1;
}

#endif
