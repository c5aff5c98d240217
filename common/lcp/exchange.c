#include "common/lcp/exchange.h"

#include "common/io/spill_buffer.h"

enum { PIECES_A_BUCKET = 2, LANES = 64 };

/* A position is mostly in one of the first few pieces of its bucket. As many sentinels follow. */
enum { NEAR_PIECES = 4 };

Exchange exchange_shape(uint64_t n, bool is_contracted, bool has_lcp)
{
    Packed shape = packed_shape(max_u64(n, UINT8_MAX + 1)); /* for packed_alone_at() */
    shape.stride *= (size_t)(is_contracted ? 2 : 1) * (has_lcp ? 3 : 2);
    return (Exchange){.n = n, .is_contracted = is_contracted, .has_lcp = has_lcp, .starts = shape};
}

void exchange_resize(Exchange *exchange, size_t count)
{
    Packed *const arrays[] = {&exchange->starts, &exchange->images, &exchange->leasts,
                              &exchange->ends,   &exchange->rows,   &exchange->least_rows};
    const Packed shape = exchange->starts;
    spill_make_room(minus_or_zero(count, exchange->count) * shape.stride);
    uint8_t *bytes = reallocate(shape.bytes, count + NEAR_PIECES + PACKED_SLACK, shape.stride);
    for (size_t i = 0, offset = 0; offset < shape.stride; i++) {
        if (arrays[i] == &exchange->leasts && !exchange->has_lcp)
            continue;
        *arrays[i] = (Packed){bytes + offset, shape.width, shape.stride, shape.mask};
        offset += shape.width;
    }
    exchange->count = count;
    for (size_t i = 0; i < NEAR_PIECES; i++)
        packed_set(exchange->starts, count + i, exchange->n);
}

void exchange_set(const Exchange *exchange, size_t index, Piece piece)
{
    packed_set(exchange->starts, index, piece.start);
    packed_set(exchange->images, index, piece.image);
    packed_set(exchange->ends, index, piece.end);
    packed_set(exchange->rows, index, piece.rows);
    if (exchange->has_lcp) {
        packed_set(exchange->leasts, index, piece.least);
        packed_set(exchange->least_rows, index, piece.least_row);
    }
}

void exchange_index(Exchange *exchange)
{
    Predecessors *finder = &exchange->finder;
    *finder = (Predecessors){exchange->starts, exchange->count, packed_shape(exchange->count),
                             bit_width(exchange->n / (exchange->count / PIECES_A_BUCKET + 1))};
    spill_make_room(bucket_count(finder, exchange->n) * finder->buckets.width);
    packed_allocate(&finder->buckets, bucket_count(finder, exchange->n));
    predecessors_fill(*finder, exchange->n, NULL);
}

void exchange_free(Exchange *exchange)
{
    packed_free(&exchange->starts);
    packed_free(&exchange->finder.buckets);
}

/* Interleaved binary searches, until each position is within NEAR_PIECES of its `firsts`. */
static void narrow(Packed starts, const uint64_t *positions, size_t *firsts, size_t *counts,
                   uint8_t *lanes, size_t busy)
{
    while (busy) {
        for (size_t i = 0; i < busy; i++)
            packed_prefetch(starts, firsts[lanes[i]] + counts[lanes[i]] / 2);
        size_t kept = 0;
        for (size_t i = 0; i < busy; i++) {
            const uint8_t lane = lanes[kept] = lanes[i];
            const size_t half = counts[lane] / 2;
            firsts[lane] += packed_at(starts, firsts[lane] + half) <= positions[lane] ? half : 0;
            counts[lane] -= half;
            kept += counts[lane] > NEAR_PIECES;
        }
        busy = kept;
    }
}

static void find_together(const Exchange *exchange, uint64_t *positions, size_t count)
{
    const Packed starts = exchange->starts;
    const Packed buckets = exchange->finder.buckets;
    const uint64_t shift = exchange->finder.shift;
    size_t firsts[LANES];
    size_t counts[LANES];
    uint8_t crowded[LANES];
    size_t crowded_count = 0;
    for (size_t i = 0; i < count; i++)
        packed_prefetch(buckets, positions[i] >> shift);
    for (size_t i = 0; i < count; i++) {
        firsts[i] = packed_at(buckets, positions[i] >> shift);
        counts[i] = packed_at(buckets, (positions[i] >> shift) + 1) + 1 - firsts[i];
        packed_prefetch(starts, firsts[i]);
        packed_prefetch(starts, firsts[i] + NEAR_PIECES);
        crowded[crowded_count] = (uint8_t)i;
        crowded_count += counts[i] > NEAR_PIECES;
    }
    narrow(starts, positions, firsts, counts, crowded, crowded_count);
    for (size_t i = 0; i < count; i++) {
        const size_t half = NEAR_PIECES / 2;
        const size_t piece =
            firsts[i] + half * (packed_at(starts, firsts[i] + half) <= positions[i]);
        positions[i] = piece + (packed_at(starts, piece + 1) <= positions[i]);
    }
}

void exchange_find(const Exchange *exchange, uint64_t *positions, size_t count)
{
    for (size_t done = 0; done < count; done += LANES)
        find_together(exchange, positions + done, min_u64(count - done, LANES));
}

Piece piece_repeated(Piece piece, Piece step)
{
    const bool goes_right = piece.image > piece.start;
    const uint64_t period = goes_right ? piece.image - piece.start : piece.start - piece.image;
    const uint64_t more =
        (goes_right ? piece.end - 1 - step.start : step.start - piece.start) / period;
    step.rows += more * piece.rows;
    if (goes_right) {
        step.end = min_u64(step.end, piece.end - more * period);
        step.image += more * period;
        step.least -= more * period;
        step.least_row += more * piece.rows;
    } else {
        step.end = min_u64(step.end, piece.start + (more + 1) * period);
        step.image -= more * period;
    }
    return step;
}

/* Returns whether the walker must go on. */
static inline bool advance(Walker *walker, Piece piece)
{
    const Piece step = piece_exit(piece, walker->position, walker->position + 1);
    const bool goes_on = step.least > walker->bound;
    walker->rows += goes_on ? step.rows : step.least_row;
    walker->position = step.image;
    return goes_on;
}

void exchange_walk(const Exchange *exchange, Walker *walkers, size_t count)
{
    const Exchange copy = *exchange; /* a local copy, which no store can alias */
    Walker *lanes[LANES];
    uint64_t pieces[LANES];
    for (size_t started = 0, busy = 0; busy || started < count;) {
        while (busy < LANES && started < count)
            lanes[busy++] = &walkers[started++];
        for (size_t i = 0; i < busy; i++)
            pieces[i] = lanes[i]->position;
        find_together(exchange, pieces, busy);
        size_t kept = 0;
        for (size_t i = 0; i < busy; i++) {
            lanes[kept] = lanes[i];
            kept += advance(lanes[i], exchange_piece(&copy, pieces[i]));
        }
        busy = kept;
    }
}
