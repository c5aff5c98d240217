#include "common/parse/streaming.h"

#include <inttypes.h>

#include "common/base/budget.h"
#include "common/base/message.h"
#include "common/parse/long_copies.h"
#include "common/parse/naming.h"

enum {
    WINDOW_UNIT = 128,
    LEAST_PIECE = 1 << 17,   /* that is worth dividing among threads */
    BATCH_SHARE = 16,        /* of the memory; a batch may add twice its size to the history */
    OTHER_MEMORY = 16000000, /* the program, and the buffers of its input and output */
};

typedef struct {
    Naming naming;
    History history;
    LongCopies copies;
    Cover cover;
    uint64_t batch_bytes;
    ByteArray held; /* the uncut end of the last append, and further short ones */
} Parser;

static void begin_history(Parser *parser, uint64_t position)
{
    parser->history = history_create(parser->batch_bytes / MIN_CHUNK_SIZE + 2, position);
    parser->copies = (LongCopies){.index = gram_index_create()};
}

static void end_history(Parser *parser)
{
    const Chunks *chunks = &parser->history.chunks;
    report("%zu distinct chunks in %zu bytes", chunks->chunks.count,
           chunks->store.count * sizeof *chunks->store.at);
    long_copies_free(&parser->copies);
    history_free(&parser->history);
}

/* It counts for itself, since the resident memory would depend on the threads. */
static bool is_full(const Parser *parser)
{
    const Rope *rope = &parser->history.rope;
    const uint64_t needed = chunks_footprint(&parser->history.chunks) + rope_footprint(rope) +
                            2 * gram_index_footprint(&parser->copies.index) +
                            2 * parser->batch_bytes + OTHER_MEMORY;
    const uint64_t most_ids = max_u64(rope->names.count, rope->leaves.count) + parser->batch_bytes;
    return needed > budget_rest() || most_ids > MAX_IDS;
}

static void parse_batch(Parser *parser)
{
    long_copies_find(&parser->copies, &parser->history, &parser->cover);
    cover_write(&parser->cover, &parser->history);
    history_begin_batch(&parser->history);
}

/* Names the chunks that are sure to end within `size`, and returns their size. Only a whole batch
 * is parsed, so the phrases do not depend on the sizes of the appends. */
static size_t take_chunks(Parser *parser, const uint8_t *bytes, size_t size, bool is_last)
{
    History *history = &parser->history;
    const size_t stop = is_last ? size : minus_or_zero(size, MAX_CHUNK_SIZE - 1);
    size_t taken = 0;
    while (taken < stop) {
        const uint64_t position = recent_position(history, history->end);
        const uint64_t room = minus_or_zero(history->positions[0] + parser->batch_bytes, position);
        if (room) {
            const Piece piece = {bytes + taken, min_u64(stop - taken, room), size - taken};
            taken += name_piece(&parser->naming, history, piece);
            continue;
        }
        parse_batch(parser);
        if (is_full(parser)) {
            report("memory is full, so the text before %" PRIu64 " is forgotten", position);
            end_history(parser);
            begin_history(parser, position);
        }
    }
    return taken;
}

static void hold(ByteArray *held, const uint8_t *bytes, size_t size)
{
    ARRAY_RESERVE(*held, held->count + size);
    memcpy(held->at + held->count, bytes, size);
    held->count += size;
}

/* A long piece is read where it lies, and short ones are gathered. */
static void append(void *state, const uint8_t *bytes, size_t size)
{
    Parser *parser = state;
    ByteArray *held = &parser->held;
    const size_t least = min_u64(LEAST_PIECE, parser->batch_bytes);
    const size_t before = held->count;
    hold(held, bytes, size < least ? size : MAX_CHUNK_SIZE);
    if (before + size < least)
        return;
    size_t taken = take_chunks(parser, held->at, held->count, false);
    if (size < least) {
        held->count -= taken;
        memmove(held->at, held->at + taken, held->count);
        return;
    }
    taken -= before;
    taken += take_chunks(parser, bytes + taken, size - taken, false);
    held->count = 0;
    hold(held, bytes + taken, size - taken);
}

static void finish(void *state)
{
    Parser *parser = state;
    take_chunks(parser, parser->held.at, parser->held.count, true);
    parse_batch(parser);
    cover_finish(&parser->cover);
    end_history(parser);
    report("%" PRIu64 " copies and %" PRIu64 " bytes of strings", parser->cover.copies,
           parser->cover.letters);
    naming_free(&parser->naming);
    ARRAY_FREE(parser->held);
    free(parser);
}

TextSink streaming_parser(size_t window, PhraseSink phrases)
{
    if (budget_rest() < LEAST_PARSER_MEMORY)
        budget_refuse(budget_limit() - budget_rest() + LEAST_PARSER_MEMORY);
    Parser *parser = allocate_zeroed(1, sizeof *parser);
    parser->batch_bytes = min_u64(window * WINDOW_UNIT, budget_rest() / BATCH_SHARE);
    parser->cover.phrases = phrases;
    begin_history(parser, 0);
    return (TextSink){.append = append, .finish = finish, .state = parser};
}
