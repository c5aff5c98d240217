/* Makes an exchange from its pieces, which may come in any order. They are sorted in place. */
#ifndef LZBWT_SORTING_H
#define LZBWT_SORTING_H

#include "common/base/buckets.h"
#include "common/lcp/exchange.h"

typedef struct {
    Splitters keys;
    size_t *places;
    Packed starts, images; /* without bytes while the pieces are only counted */
} PieceDealer;

static inline void deal_piece(const PieceDealer *dealer, uint64_t start, uint64_t image)
{
    const size_t piece = dealer->places[bucket_of(&dealer->keys, start)]++;
    if (dealer->starts.bytes) {
        packed_set(dealer->starts, piece, start);
        packed_set(dealer->images, piece, image);
    }
}

typedef struct {
    /* Gives deal_piece() one of so many parts of the pieces; the same ones each time. */
    void (*list)(const void *state, size_t part, size_t parts, PieceDealer dealer);
    const void *state;
    size_t count;
    U64Array sample; /* the starts of some, from all over the list */
} PieceSource;

/* Fills an exchange_shape() that is not contracted, but for its LCP values. Frees the sample. */
void exchange_fill(Exchange *exchange, PieceSource *source);

#endif
