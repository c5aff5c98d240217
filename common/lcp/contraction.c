#include "common/lcp/contraction.h"

#include <inttypes.h>
#include <string.h>

#include "common/base/message.h"
#include "common/base/progress.h"
#include "common/base/threads.h"
#include "common/base/work.h"
#include "common/io/spill_buffer.h"

enum { PIECES_A_TASK = TASK_SIZE / 4, LOOKAHEAD = 16 };

/* A piece's state in a round. Until it is decided, it is the bit width of the piece's length. */
enum { STAYS = 0, DROPPED = UINT8_MAX };

typedef ARRAY(Piece) PieceArray;
typedef struct Rewriting Rewriting;

/* Appends what becomes of a piece. */
typedef void Rewrite(const Rewriting *rewriting, size_t piece, PieceArray *out);

struct Rewriting {
    const Exchange *old;
    Rewrite *rewrite;
    Exchange new;
    PieceArray *out; /* one a thread */

    const atomic_bool *pinned;
    U64Array pins; /* the positions, ascending */
    uint8_t *states;
    uint64_t *targets; /* the piece in which each image begins */
};

static size_t task_end(const Exchange *exchange, size_t index)
{
    return min_u64((index + 1) * PIECES_A_TASK, exchange->count);
}

static void append_pieces(Exchange *exchange, const PieceArray *out)
{
    size_t piece = exchange->count;
    exchange_resize(exchange, piece + out->count);
    for (size_t i = 0; i < out->count; i++, piece++) {
        exchange_set(exchange, piece, out->at[i]);
        exchange->size += out->at[i].end - out->at[i].start;
    }
}

static void rewrite_range(void *state, size_t index, size_t worker)
{
    Rewriting *rewriting = state;
    PieceArray out = rewriting->out[worker];
    out.count = 0;
    for (size_t piece = index * PIECES_A_TASK; piece < task_end(rewriting->old, index); piece++)
        rewriting->rewrite(rewriting, piece, &out);
    count_work(out.count);
    await_turn(index);
    append_pieces(&rewriting->new, &out);
    end_turn();
    rewriting->out[worker] = out;
}

static void rewrite_all(Exchange *exchange, Rewriting *rewriting, Rewrite *rewrite)
{
    rewriting->rewrite = rewrite;
    rewriting->new = exchange_shape(exchange->n, true, exchange->has_lcp);
    parallel_for(task_count(exchange->count, PIECES_A_TASK), rewrite_range, rewriting);
    exchange_free(exchange);
    *exchange = rewriting->new;
    exchange_index(exchange);
}

static void cut_off_pin(const Rewriting *rewriting, size_t piece, PieceArray *out)
{
    const Piece whole = exchange_piece(rewriting->old, piece);
    const uint64_t cut = whole.start + rewriting->pinned[piece];
    if (whole.start < cut)
        ARRAY_PUSH(*out, piece_part(whole, whole.start, cut));
    if (cut < whole.end)
        ARRAY_PUSH(*out, piece_part(whole, cut, whole.end));
}

static uint64_t image_end(Piece step)
{
    return step.image + (step.end - step.start);
}

static void prepare_range(void *state, size_t index, size_t worker)
{
    (void)worker;
    const Rewriting *rewriting = state;
    const Exchange *old = rewriting->old;
    const U64Array *pins = &rewriting->pins;
    const size_t first = index * PIECES_A_TASK;
    const size_t end = task_end(old, index);
    size_t pin = lower_bound(pins->at, pins->count, packed_at(old->starts, first));
    for (size_t piece = first; piece < end; piece++) {
        const Piece step = exchange_piece(old, piece);
        const bool is_pin = pin < pins->count && pins->at[pin] == step.start;
        pin += is_pin;
        rewriting->states[piece] = is_pin ? STAYS : (uint8_t)bit_width(step.end - step.start);
        rewriting->targets[piece] = step.image;
    }
    exchange_find(old, rewriting->targets + first, end - first);
}

/* Only its targets need checking: a dropped piece that led into it would have made it stay. */
static void decide(const Rewriting *rewriting, size_t piece)
{
    const Exchange *old = rewriting->old;
    uint8_t *states = rewriting->states;
    const uint64_t end = image_end(exchange_piece(old, piece));
    size_t next = rewriting->targets[piece];
    states[piece] = STAYS;
    for (; packed_at(old->starts, next) < end; next++)
        if (states[next] == DROPPED)
            return;
    memset(states + rewriting->targets[piece], STAYS, next - rewriting->targets[piece]);
    states[piece] = DROPPED;
}

/* Decides the pieces of one bit width, a few at a time so that their cache misses overlap. */
static void decide_width(const Rewriting *rewriting, uint8_t width)
{
    const uint8_t *states = rewriting->states;
    const size_t count = rewriting->old->count;
    for (const uint8_t *found = memchr(states, width, count); found;) {
        size_t pieces[LOOKAHEAD];
        size_t taken = 0;
        for (; found && taken < LOOKAHEAD; taken++) {
            const size_t piece = pieces[taken] = (size_t)(found - states);
            packed_prefetch(rewriting->old->starts, rewriting->targets[piece] + 1);
            found = memchr(found + 1, width, count - piece - 1);
        }
        for (size_t i = 0; i < taken; i++)
            if (states[pieces[i]] == width)
                decide(rewriting, pieces[i]);
    }
}

/* The composition: the part of `first` that leads into `second`, followed by `second`. */
static Piece joined(Piece first, Piece second)
{
    const uint64_t start = first.start + (second.start - first.image);
    Piece step = piece_part(first, start, start + (second.end - second.start));
    if (second.least < step.least) {
        step.least = second.least;
        step.least_row = step.rows + second.least_row;
    }
    step.image = second.image;
    step.rows += second.rows;
    return step;
}

static void lead_through(const Rewriting *rewriting, size_t piece, PieceArray *out)
{
    const Exchange *old = rewriting->old;
    packed_prefetch(old->starts, rewriting->targets[min_u64(piece + LOOKAHEAD, old->count - 1)]);
    if (rewriting->states[piece] == DROPPED)
        return;
    Piece rest = exchange_piece(old, piece);
    const uint64_t end = image_end(rest);
    for (size_t next = rewriting->targets[piece]; packed_at(old->starts, next) < end; next++) {
        if (rewriting->states[next] == STAYS)
            continue;
        const Piece dropped = exchange_piece(old, next);
        while (rest.image < min_u64(dropped.end, end)) {
            const uint64_t entry = max_u64(rest.image, dropped.start);
            const Piece through = joined(rest, piece_exit(dropped, entry, end));
            if (rest.start < through.start)
                ARRAY_PUSH(*out, piece_part(rest, rest.start, through.start));
            ARRAY_PUSH(*out, through);
            rest = piece_part(rest, through.end, rest.end);
        }
    }
    if (rest.start < rest.end)
        ARRAY_PUSH(*out, rest);
}

static Exchange dropped_pieces(const Rewriting *rewriting)
{
    const Exchange *old = rewriting->old;
    size_t count = 0;
    for (size_t piece = 0; piece < old->count; piece++)
        count += rewriting->states[piece] == DROPPED;
    Exchange dropped = exchange_shape(old->n, true, old->has_lcp);
    exchange_resize(&dropped, count);
    for (size_t piece = 0, kept = 0; kept < count; piece++) {
        if (rewriting->states[piece] == DROPPED) {
            const Piece step = exchange_piece(old, piece);
            exchange_set(&dropped, kept++, step);
            dropped.size += step.end - step.start;
        }
    }
    exchange_index(&dropped);
    return dropped;
}

/* Adds what it drops to `layers`, unless that is NULL. */
static void run_round(Exchange *exchange, Rewriting *rewriting, ExchangeArray *layers)
{
    spill_make_room(exchange->count * (sizeof(uint64_t) + sizeof(uint8_t)));
    rewriting->targets = allocate(exchange->count, sizeof(uint64_t));
    rewriting->states = allocate(exchange->count, sizeof(uint8_t));
    parallel_for(task_count(exchange->count, PIECES_A_TASK), prepare_range, rewriting);
    for (uint32_t width = bit_width(exchange->size); width > 0; width--)
        decide_width(rewriting, (uint8_t)width);
    if (layers)
        ARRAY_PUSH(*layers, dropped_pieces(rewriting));
    rewrite_all(exchange, rewriting, lead_through);
    free(rewriting->targets);
    free(rewriting->states);
}

static Rewriting rewriting_create(const Exchange *exchange)
{
    progress_phase("contracting the rows");
    return (Rewriting){.old = exchange, .out = allocate_zeroed(thread_count(), sizeof(PieceArray))};
}

static void rewriting_free(Rewriting *rewriting)
{
    for (size_t i = 0; i < thread_count(); i++)
        ARRAY_FREE(rewriting->out[i]);
    free(rewriting->out);
    ARRAY_FREE(rewriting->pins);
}

static void set_pins(Exchange *exchange, Rewriting *rewriting, const atomic_bool *pinned)
{
    size_t count = 0;
    for (size_t piece = 0; piece < exchange->count; piece++)
        count += pinned[piece];
    spill_make_room(count * sizeof(uint64_t));
    ARRAY_RESERVE(rewriting->pins, count);
    for (size_t piece = 0; piece < exchange->count; piece++)
        if (pinned[piece])
            ARRAY_PUSH(rewriting->pins, packed_at(exchange->starts, piece));
    rewriting->pinned = pinned;
    rewrite_all(exchange, rewriting, cut_off_pin);
}

void exchange_contract(Exchange *exchange, const atomic_bool *pinned, uint64_t mean_size)
{
    Rewriting rewriting = rewriting_create(exchange);
    set_pins(exchange, &rewriting, pinned);
    const uint32_t bits = bit_width(exchange->n);
    uint64_t rounds = 0;
    for (; exchange->size / exchange->count > mean_size; rounds++) {
        progress_update(bits - bit_width(exchange->size), bits - bit_width(exchange->count) + 1);
        run_round(exchange, &rewriting, NULL);
    }
    report("%" PRIu64 " rounds left %" PRIu64 " positions in %zu pieces", rounds, exchange->size,
           exchange->count);
    rewriting_free(&rewriting);
}

ExchangeArray exchange_layers(Exchange *exchange)
{
    Rewriting rewriting = rewriting_create(exchange);
    ExchangeArray layers = {0};
    const uint32_t bits = bit_width(exchange->n);
    size_t most = 0;
    size_t kept = 0;
    while (exchange->size > 1) {
        progress_update(bits - bit_width(exchange->size), bits);
        most = max_u64(most, exchange->count);
        run_round(exchange, &rewriting, &layers);
        kept += ARRAY_LAST(layers).count;
    }
    report("%zu layers hold %zu pieces; no round had more than %zu", layers.count, kept, most);
    rewriting_free(&rewriting);
    return layers;
}
