/* Makes an exchange from its pieces, which may come in any order. They are sorted in place. */
#ifndef LZBWT_PIECE_SORT_H
#define LZBWT_PIECE_SORT_H

#include "common/base/buckets.h"
#include "common/lcp/exchange.h"

typedef struct {
    Splitters keys;
    size_t *places;
    Packed starts, images; /* without bytes while the pieces are only counted */
} PieceScatter;

static inline void scatter_piece(const PieceScatter *scatter, uint64_t start, uint64_t image)
{
    const size_t piece = scatter->places[bucket_of(&scatter->keys, start)]++;
    if (scatter->starts.bytes) {
        packed_set(scatter->starts, piece, start);
        packed_set(scatter->images, piece, image);
    }
}

typedef struct {
    /* Calls scatter_piece() for one of `parts` shares of the pieces, the same ones each time. */
    void (*list)(const void *state, size_t part, size_t parts, PieceScatter scatter);
    const void *state;
    size_t count;
    U64Array sample; /* the starts of some, from all over the list */
} PieceSource;

/* Fills an uncontracted exchange_shape(), except for its LCP values. Frees the sample. */
void exchange_fill(Exchange *exchange, PieceSource *source);

#endif
