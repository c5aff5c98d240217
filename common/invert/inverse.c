/* A single psi walk would wait for memory at each step. So the text is divided at *checkpoints*,
 * and many *segments*, each from one checkpoint to the next, are walked interleaved on all threads.
 * Their output is queued until all earlier segments have been written.
 *
 * At first the checkpoints are the separators, whose rows and order are known. If records prove too
 * long or too few for that, the first rows of some entries become checkpoints too. Their text order
 * is unknown, so an *ordering pass* walks all segments once to find it. */
#include "common/invert/inverse.h"

#include "common/base/budget.h"
#include "common/base/fingerprinter.h"
#include "common/base/progress.h"
#include "common/base/threads.h"
#include "common/invert/strides.h"

enum {
    LANES = 32,
    STEPS_A_ROUND = TUNED(1026, 2),
    BUFFER_A_THREAD = TUNED(1 << 24, 12288), /* bytes */
    MEAN_SEGMENT = TUNED(1 << 15, 24),       /* the mean length, if the entries are enough */
    ORDERING_LANES = 4 * LANES,
    SLOW_PART = 64, /* order checkpoints once n / SLOW_PART steps ran on few lanes */
};

#define NO_CHECKPOINT UINT64_MAX

typedef struct {
    MovePosition position; /* of the next symbol */
    uint64_t start, end;   /* the entries of its checkpoints; the latter once it is reached */
    ByteArray symbols;
    uint64_t fingerprint; /* of `symbols` */
} Segment;

typedef struct {
    uint8_t bytes[LONGEST_STRIDE];
    uint32_t size;
} Qgram;

typedef struct {
    const MoveTable *table;
    Qgram *qgrams;              /* of each code */
    uint64_t checkpoint_mask;   /* an entry is a checkpoint if it has none of these bits */
    uint64_t *next_checkpoints; /* from the ordering pass, by checkpoint_index() */
    uint64_t last, upcoming;    /* checkpoints: the final one, and the next to queue if known */
    ARRAY(Segment) queue;
    size_t first; /* of the segments in the queue */
    ARRAY(Segment *) walking;
    size_t segments_a_task;
    uint64_t buffered; /* bytes that the queued segments hold */
    uint64_t written, slow_steps;
    Fingerprinter *fingerprinter; /* only for the whole text */
    uint64_t fingerprint;         /* of the text written so far */
    bool has_ended, is_damaged;
} Inverter;

static Segment segment_from(const MoveTable *table, uint64_t checkpoint)
{
    return (Segment){.position = move_step(table, (MovePosition){checkpoint, 0}),
                     .start = checkpoint,
                     .end = NO_CHECKPOINT};
}

/* A segment during a round. */
typedef struct {
    MovePosition position;
    uint8_t *symbols;
    Segment *segment;
} SegmentWalker;

static inline void save_walker(const SegmentWalker *walker)
{
    walker->segment->position = walker->position;
    walker->segment->symbols.count = (size_t)(walker->symbols - walker->segment->symbols.at);
}

/* Takes each segment STEPS_A_ROUND steps further, or to its checkpoint. */
static void walk(const Inverter *inverter, Segment *const *segments, size_t count)
{
    const MoveTable table = *inverter->table; /* a local copy avoids aliasing */
    const uint64_t checkpoint_mask = inverter->checkpoint_mask;
    const Qgram *qgrams = inverter->qgrams;
    SegmentWalker walkers[ORDERING_LANES];
    for (size_t i = 0; i < count; i++) {
        ByteArray *symbols = &segments[i]->symbols;
        ARRAY_RESERVE(*symbols, symbols->count + STEPS_A_ROUND * table.stride + LONGEST_STRIDE);
        walkers[i] =
            (SegmentWalker){segments[i]->position, symbols->at + symbols->count, segments[i]};
    }
    for (size_t step = 0; step < STEPS_A_ROUND && count; step++) {
        for (size_t i = count; i-- > 0;) {
            const MovePosition position = fast_forward(&table, walkers[i].position);
            const uint64_t code = code_at(&table, position.entry);
            walkers[i].position = move_step(&table, position);
            prefetch_entry(&table, walkers[i].position);
            prefetch_beyond(&table,
                            walkers[i < count / 2 ? i + count / 2 : i - count / 2].position);
            memcpy(walkers[i].symbols, qgrams[code].bytes, LONGEST_STRIDE);
            walkers[i].symbols += qgrams[code].size;
            if (code == SPECIAL_CODE || !(position.offset | (position.entry & checkpoint_mask))) {
                walkers[i].segment->end = position.entry;
                save_walker(&walkers[i]);
                walkers[i] = walkers[--count];
            }
        }
    }
    for (size_t i = 0; i < count; i++)
        save_walker(&walkers[i]);
}

/* The terminator and the separators come first. Their entries may have a second index, unused. */
static size_t checkpoint_index(const Inverter *inverter, uint64_t checkpoint)
{
    const uint64_t specials = inverter->table->text.separators + 1;
    return checkpoint < specials ? checkpoint
                                 : specials + checkpoint / (inverter->checkpoint_mask + 1);
}

static size_t checkpoint_count(const Inverter *inverter)
{
    const MoveTable *table = inverter->table;
    return table->text.separators + 2 + (table->count - 1) / (inverter->checkpoint_mask + 1);
}

static void find_successors(void *state, size_t task, size_t worker)
{
    (void)worker;
    const Inverter *inverter = state;
    const uint64_t specials = inverter->table->text.separators + 1;
    const size_t first = task * ORDERING_LANES;
    size_t count = min_u64(checkpoint_count(inverter) - first, ORDERING_LANES);
    Segment segments[ORDERING_LANES];
    Segment *walking[ORDERING_LANES];
    for (size_t i = 0, index = first; i < count; i++, index++) {
        walking[i] = &segments[i];
        segments[i] = segment_from(
            inverter->table,
            index < specials ? index : (index - specials) * (inverter->checkpoint_mask + 1));
    }
    while (count) {
        walk(inverter, walking, count);
        for (size_t i = count; i-- > 0;) {
            walking[i]->symbols.count = 0;
            if (walking[i]->end != NO_CHECKPOINT) {
                inverter->next_checkpoints[first + (size_t)(walking[i] - segments)] =
                    walking[i]->end;
                ARRAY_FREE(walking[i]->symbols);
                walking[i] = walking[--count];
            }
        }
    }
}

static void drop_segments(Inverter *inverter, size_t kept)
{
    while (inverter->queue.count > inverter->first + kept) {
        Segment *segment = &inverter->queue.at[--inverter->queue.count];
        inverter->buffered -= segment->symbols.capacity;
        ARRAY_FREE(segment->symbols);
    }
}

/* Adds checkpoints and finds their order. Queued segments but the first must be walked again. */
static void order_checkpoints(Inverter *inverter)
{
    const MoveTable *table = inverter->table;
    drop_segments(inverter, 1);
    inverter->upcoming = NO_CHECKPOINT;
    const uint64_t gap = table->count / (table->text.n / MEAN_SEGMENT + 1);
    inverter->checkpoint_mask = (UINT64_C(1) << bit_width(gap / 2)) - 1;
    inverter->next_checkpoints =
        allocate(checkpoint_count(inverter), sizeof *inverter->next_checkpoints);
    parallel_for((checkpoint_count(inverter) - 1) / ORDERING_LANES + 1, find_successors, inverter);
}

static uint64_t checkpoint_after(const Inverter *inverter, uint64_t checkpoint)
{
    if (inverter->next_checkpoints)
        return inverter->next_checkpoints[checkpoint_index(inverter, checkpoint)];
    return checkpoint < inverter->table->text.separators ? checkpoint + 1 : TERMINATOR;
}

uint64_t inversion_room(void)
{
    return min_u64(thread_count() * BUFFER_A_THREAD, budget_limit() / 32);
}

/* Short records end early in a round, so more of them are taken. While too much output is buffered,
 * only the first segment advances. */
static void choose_segments(Inverter *inverter)
{
    const TextIdentity *text = &inverter->table->text;
    const uint64_t batches = min_u64(STEPS_A_ROUND * (text->separators + 1) / text->n + 1, LANES);
    const size_t wanted =
        inverter->buffered > inversion_room() ? 1 : batches * thread_count() * LANES;
    if (inverter->first > inverter->queue.count / 2) {
        inverter->queue.count -= inverter->first;
        memmove(inverter->queue.at, inverter->queue.at + inverter->first,
                inverter->queue.count * sizeof(Segment));
        inverter->first = 0;
    }
    ARRAY_RESERVE(inverter->queue, inverter->queue.count + wanted);
    size_t kept = 0;
    for (size_t i = inverter->first; kept < wanted; i++) {
        if (i == inverter->queue.count) {
            if (inverter->upcoming == NO_CHECKPOINT)
                break;
            ARRAY_PUSH(inverter->queue, segment_from(inverter->table, inverter->upcoming));
            const uint64_t checkpoint = checkpoint_after(inverter, inverter->upcoming);
            inverter->upcoming = checkpoint == inverter->last ? NO_CHECKPOINT : checkpoint;
        }
        ARRAY_RESIZE(inverter->walking, kept + 1); /* NOLINT(*sizeof-expression): of a pointer */
        inverter->walking.at[kept] = &inverter->queue.at[i];
        kept += inverter->queue.at[i].end == NO_CHECKPOINT;
    }
    inverter->walking.count = kept;
    inverter->segments_a_task = min_u64(kept / thread_count() + 1, LANES);
}

/* Adds the symbols from `first` on to the segment's fingerprint. A separator can only end a
 * segment, and its number is that of its entry. */
static void extend_fingerprint(const Inverter *inverter, Segment *segment, size_t first)
{
    const bool ends_record = segment->end <= inverter->table->text.separators;
    segment->fingerprint = fingerprint_add_letters(inverter->fingerprinter, segment->fingerprint,
                                                   segment->symbols.at + first,
                                                   segment->symbols.count - ends_record - first);
    if (ends_record)
        segment->fingerprint = fingerprint_add_symbol(segment->fingerprint, (Symbol)segment->end);
}

static void walk_segments(void *state, size_t task, size_t worker)
{
    (void)worker;
    const Inverter *inverter = state;
    const size_t first = task * inverter->segments_a_task;
    const size_t count = min_u64(inverter->walking.count - first, inverter->segments_a_task);
    Segment *const *segments = inverter->walking.at + first;
    size_t old_counts[LANES];
    for (size_t i = 0; i < count; i++)
        old_counts[i] = segments[i]->symbols.count;
    walk(inverter, segments, count);
    for (size_t i = 0; inverter->fingerprinter && i < count; i++)
        extend_fingerprint(inverter, segments[i], old_counts[i]);
}

static uint64_t walking_bytes(const Inverter *inverter)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < inverter->walking.count; i++)
        sum += inverter->walking.at[i]->symbols.capacity;
    return sum;
}

static void run_round(Inverter *inverter)
{
    choose_segments(inverter);
    inverter->buffered -= walking_bytes(inverter);
    parallel_for((inverter->walking.count - 1) / inverter->segments_a_task + 1, walk_segments,
                 inverter);
    inverter->buffered += walking_bytes(inverter);
    if (inverter->walking.count < thread_count() * LANES / 8)
        inverter->slow_steps += inverter->walking.count * STEPS_A_ROUND * inverter->table->stride;
}

static void append_segment(const Inverter *inverter, const Segment *segment, TextSink sink)
{
    const bool ends_record = segment->end <= inverter->table->text.separators;
    const bool is_end_left_out = ends_record && (segment->end == TERMINATOR || sink.end_record);
    if (segment->symbols.count)
        sink.append(sink.state, segment->symbols.at, segment->symbols.count - is_end_left_out);
    if (is_end_left_out && segment->end != TERMINATOR)
        sink.end_record(sink.state);
}

/* Writes out the finished segments at the head of the queue, and what the next one has so far. */
static void flush_segments(Inverter *inverter, TextSink sink)
{
    for (; !inverter->has_ended && inverter->first < inverter->queue.count; inverter->first++) {
        Segment *segment = &inverter->queue.at[inverter->first];
        const uint64_t shift =
            fingerprint_repeat(fingerprint_of_symbol(TERMINATOR), segment->symbols.count).shift;
        inverter->fingerprint =
            fingerprint_multiply_add(inverter->fingerprint, shift, segment->fingerprint);
        segment->fingerprint = 0;
        append_segment(inverter, segment, sink);
        inverter->written += segment->symbols.count;
        inverter->buffered -= segment->symbols.capacity;
        ARRAY_FREE(segment->symbols);
        if (segment->end == NO_CHECKPOINT)
            return;
        inverter->is_damaged = !inverter->next_checkpoints &&
                               segment->end != checkpoint_after(inverter, segment->start);
        inverter->has_ended = segment->end == inverter->last || inverter->is_damaged;
        if (inverter->first + 1 == inverter->queue.count)
            inverter->upcoming = segment->end;
    }
}

static Qgram *spell_codes(const MoveTable *table, Order order)
{
    const uint64_t bits = table->code_bits / table->stride;
    Qgram *qgrams = allocate_zeroed(table->code_mask + 1, sizeof *qgrams);
    qgrams[SPECIAL_CODE] = (Qgram){{RECORD_END}, 1};
    for (uint64_t code = 1; code <= table->code_mask; code++)
        for (uint64_t codes = code; codes; codes >>= bits)
            qgrams[code].bytes[qgrams[code].size++] = byte_of_letter(
                order, FIRST_LETTER + table->ranks[min_u64(codes % (1U << bits), MOST_CODES - 1)]);
    return qgrams;
}

Inversion invert(const MoveTable *table, Symbol from, Symbol to, Order order, TextSink sink)
{
    Inverter inverter = {
        .table = table, .checkpoint_mask = UINT64_MAX, .last = to, .upcoming = from};
    inverter.qgrams = spell_codes(table, order);
    const bool is_whole = from == TERMINATOR && to == TERMINATOR;
    inverter.fingerprinter = is_whole ? fingerprinter_create(order) : NULL;
    while (!inverter.has_ended) {
        if (is_whole && !inverter.next_checkpoints &&
            inverter.slow_steps > table->text.n / SLOW_PART &&
            inverter.first < inverter.queue.count)
            order_checkpoints(&inverter);
        run_round(&inverter);
        flush_segments(&inverter, sink);
        progress_update(inverter.written, table->text.n);
    }
    drop_segments(&inverter, 0);
    ARRAY_FREE(inverter.queue);
    ARRAY_FREE(inverter.walking);
    free(inverter.qgrams);
    free(inverter.fingerprinter);
    free(inverter.next_checkpoints);
    if (inverter.is_damaged || (is_whole && inverter.written != table->text.n))
        return INVERTED_NO_TEXT;
    return is_whole && inverter.fingerprint != table->text.fingerprint ? INVERTED_OTHER_TEXT
                                                                       : INVERTED;
}
