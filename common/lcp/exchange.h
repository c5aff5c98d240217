/* An interval exchange: a permutation that shifts *pieces* of [0, n) as wholes, as φ and LF do.
 *
 * Its main use is φ⁻¹, which leads from a row's position to that of the next row. It has r pieces,
 * one from each run's last sample. Along a piece the LCP with the next row falls by 1, as in the
 * PLCP array (Kärkkäinen, Manzini and Puglisi).
 *
 *     position   0 | 1 | 2 | 3 4 5 | 6      The suffix array of banana$ has five runs:
 *     symbol     b | a | n | a n a | $      6 | 5 3 | 1 | 0 | 4 2
 *     leads to   4 | 0 | 6 | 1 2 3 | 5
 *     LCP        0 | 0 | 0 | 3 2 1 | 0
 *
 * Several steps in a row still move an interval as a whole, and their least LCP still falls by 1.
 * So the same type holds the map after contraction.h has made its steps longer.
 *
 * Without the LCP values it holds any interval exchange that is one cycle. `rows` counts steps. */
#ifndef LZBWT_EXCHANGE_H
#define LZBWT_EXCHANGE_H

#include "common/base/predecessor.h"

/* The positions [start, end) lead to those from `image` on, `rows` rows further down. From `start`,
 * the least LCP value on the way is `least`, and is first met `least_row` rows down. */
typedef struct {
    uint64_t start, end, image;
    uint64_t rows, least, least_row;
} Piece;

/* The pieces are sorted by their starts, and the next start is n. The arrays share their memory. */
typedef struct {
    uint64_t n;
    size_t count;
    uint64_t size; /* how many positions lie in pieces */
    bool is_contracted, has_lcp;
    Packed starts, images, leasts;
    Packed ends, rows, least_rows; /* only if it is contracted */
    Predecessors finder;           /* over `starts` */
} Exchange;

/* An exchange without pieces or memory. */
Exchange exchange_shape(uint64_t n, bool is_contracted, bool has_lcp);

/* Makes room for `count` pieces in all, within the budget, and keeps those that it has. */
void exchange_resize(Exchange *exchange, size_t count);

/* Requires a contracted exchange. */
void exchange_set(const Exchange *exchange, size_t index, Piece piece);

/* Call it once all pieces are set. */
void exchange_index(Exchange *exchange);

void exchange_free(Exchange *exchange);

static inline Piece exchange_piece(const Exchange *exchange, size_t piece)
{
    const bool is_step = !exchange->is_contracted;
    return (Piece){
        packed_at(exchange->starts, piece),
        is_step ? packed_at(exchange->starts, piece + 1) : packed_at(exchange->ends, piece),
        packed_at(exchange->images, piece),
        is_step ? 1 : packed_at(exchange->rows, piece),
        exchange->has_lcp ? packed_at(exchange->leasts, piece) : 0,
        is_step || !exchange->has_lcp ? 1 : packed_at(exchange->least_rows, piece),
    };
}

/* Replaces each position by the index of its piece, overlapping the cache misses. Even if starts
 * repeat or none is 0, as with false samples, a position below n gets some piece. */
void exchange_find(const Exchange *exchange, uint64_t *positions, size_t count);

/* The part of a piece that starts at `from` and ends at `to`, or sooner. */
static inline Piece piece_part(Piece piece, uint64_t from, uint64_t to)
{
    piece.image += from - piece.start;
    piece.least -= from - piece.start;
    piece.start = from;
    piece.end = min_u64(piece.end, to);
    return piece;
}

/* The slow path of piece_exit(). */
Piece piece_repeated(Piece piece, Piece step);

/* Like piece_part(), but if the piece overlaps its image, as in a periodic text, the step is
 * repeated until it has left the piece. The part ends where that takes another number of steps. */
static inline Piece piece_exit(Piece piece, uint64_t from, uint64_t to)
{
    const Piece step = piece_part(piece, from, to);
    const uint64_t distance = max_u64(piece.start, piece.image) - min_u64(piece.start, piece.image);
    return distance < piece.end - piece.start ? piece_repeated(piece, step) : step;
}

/* Looks for the first LCP value of at most `bound` below the row of `position`. */
typedef struct {
    uint64_t position, bound;
    uint64_t rows; /* starts as 0, and becomes the distance to that row */
} Walker;

/* On a contracted exchange a walker must
 * start at a pinned position, and must reach another before any value below its bound. */
void exchange_walk(const Exchange *exchange, Walker *walkers, size_t count);

#endif
