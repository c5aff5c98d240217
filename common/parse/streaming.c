#include "common/parse/streaming.h"

#include <string.h>

#include "common/base/message.h"
#include "common/base/numbers.h"
#include "common/parse/long_copies.h"

typedef struct {
    History history;
    LongCopies copies;
    uint8_t seam[2 * MAX_CHUNK_SIZE]; /* joins the uncut end of one append to the next */
    size_t seam_size;
} Parser;

/* Only a full window is parsed, so the phrases do not depend on the sizes of the appends. */
static void parse_window(Parser *parser)
{
    History *history = &parser->history;
    const uint64_t first_kept = history->first + history->capacity / 2;
    long_copies_advance(&parser->copies, history, history->end - history->capacity / 8);
    long_copies_release(&parser->copies, history, first_kept);
    history_slide(history, first_kept);
}

static size_t take_chunks(Parser *parser, const uint8_t *bytes, size_t size, bool is_last)
{
    History *history = &parser->history;
    for (size_t taken = 0;; parse_window(parser)) {
        taken += history_append(history, (Piece){bytes + taken, size - taken, is_last});
        if (history->end - history->first < history->capacity)
            return taken;
    }
}

static void append(void *state, const uint8_t *bytes, size_t size)
{
    Parser *parser = state;
    const size_t held = parser->seam_size;
    const size_t joined = held + min_u64(size, MAX_CHUNK_SIZE);
    memcpy(parser->seam + held, bytes, joined - held);
    const size_t taken = take_chunks(parser, parser->seam, joined, false);
    if (size <= MAX_CHUNK_SIZE) {
        parser->seam_size = joined - taken;
        memmove(parser->seam, parser->seam + taken, parser->seam_size);
        return;
    }
    size_t next = taken - held;
    next += take_chunks(parser, bytes + next, size - next, false);
    parser->seam_size = size - next;
    memcpy(parser->seam, bytes + next, parser->seam_size);
}

static void finish(void *state)
{
    Parser *parser = state;
    History *history = &parser->history;
    take_chunks(parser, parser->seam, parser->seam_size, true);
    long_copies_advance(&parser->copies, history, history->end);
    long_copies_release(&parser->copies, history, history->end);
    report("%zu distinct chunks of %zu bytes in all", history->chunks.chunks.count,
           history->chunks.store.count);
    long_copies_free(&parser->copies);
    history_free(history);
    free(parser);
}

TextSink streaming_parser(size_t window, PhraseSink phrases)
{
    Parser *parser = allocate_zeroed(1, sizeof *parser);
    parser->history = history_create(window);
    parser->copies = long_copies_create(phrases);
    return (TextSink){append, finish, parser};
}
