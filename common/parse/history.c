#include "common/parse/history.h"

#include "common/base/numbers.h"
#include "common/parse/bytes.h"

History history_create(size_t capacity)
{
    uint64_t *window = allocate_zeroed(capacity + 1, sizeof(uint64_t) + sizeof(Name));
    return (History){.chunks = chunks_create(),
                     .rope = rope_create(),
                     .capacity = capacity,
                     .positions = window,
                     .names = (Name *)(window + capacity + 1)};
}

void history_free(History *history)
{
    chunks_free(&history->chunks);
    rope_free(&history->rope);
    free(history->positions);
}

size_t history_append(History *history, Piece piece)
{
    const size_t used = history->end - history->first;
    history->end += chunks_name(&history->chunks, piece, history->names + used,
                                history->positions + used + 1, history->capacity - used);
    return history->chunks.position - history->positions[used];
}

void history_slide(History *history, uint64_t first)
{
    const size_t dropped = first - history->first;
    const size_t kept = history->end - first;
    rope_append(&history->rope, history->names, history->positions + 1, dropped);
    memmove(history->names, history->names + dropped, kept * sizeof(Name));
    memmove(history->positions, history->positions + dropped, (kept + 1) * sizeof(uint64_t));
    history->first = first;
}

uint64_t recent_index(const History *history, uint64_t position, uint64_t near)
{
    const size_t end = near - history->first + 1;
    size_t reach = 1;
    while (reach < end && history->positions[end - reach] > position)
        reach *= 2;
    const size_t first = minus_or_zero(end, reach);
    return history->first + first +
           lower_bound(history->positions + first, end - first, position + 1) - 1;
}

static Strand strand_at(const History *history, uint64_t index)
{
    if (index < history->first)
        return rope_strand(&history->rope, index);
    return (Strand){
        history->names, history->end - history->first, {history->first, history->positions[0]}};
}

uint64_t history_position(const History *history, uint64_t index)
{
    if (index >= history->first)
        return recent_position(history, index);
    const Strand strand = rope_strand(&history->rope, index);
    uint64_t position = strand.before.bytes;
    for (size_t i = 0; i < index - strand.before.names; i++)
        position += chunk_size(&history->chunks, strand.names[i]);
    return position;
}

Name history_name(const History *history, uint64_t index)
{
    const Strand strand = strand_at(history, index);
    return strand.names[index - strand.before.names];
}

static size_t common_names(const Name *a, const Name *b, size_t limit)
{
    return common_prefix((const uint8_t *)a, (const uint8_t *)b, limit * sizeof *a) / sizeof *a;
}

uint64_t history_agree_forwards(const History *history, uint64_t source, uint64_t target)
{
    uint64_t done = 0;
    for (bool agree = true; agree && target + done < history->end;) {
        const Strand strand = strand_at(history, source + done);
        const size_t skipped = source + done - strand.before.names;
        const size_t count = min_u64(strand.count - skipped, history->end - target - done);
        const size_t equal = common_names(strand.names + skipped,
                                          history->names + (target + done - history->first), count);
        done += equal;
        agree = equal == count;
    }
    return done;
}

/* Reads the text from right to left. The two sides of a comparison may be cut differently. */
typedef struct {
    uint64_t index;
    Strand strand;
    const uint8_t *chunk;
    size_t unread; /* the first bytes of that chunk */
} Backwards;

static inline bool has_bytes(const History *history, Backwards *reader)
{
    if (reader->unread || !reader->index)
        return reader->unread > 0;
    if (--reader->index - reader->strand.before.names >= reader->strand.count)
        reader->strand = strand_at(history, reader->index);
    const Name name = reader->strand.names[reader->index - reader->strand.before.names];
    reader->chunk = chunk_bytes(&history->chunks, name);
    reader->unread = chunk_size(&history->chunks, name);
    return true;
}

uint64_t history_agree_backwards(const History *history, uint64_t source, uint64_t target,
                                 uint64_t limit)
{
    Backwards earlier = {.index = source};
    Backwards later = {.index = target};
    uint64_t done = 0;
    while (done < limit && has_bytes(history, &earlier) && has_bytes(history, &later)) {
        const uint8_t *a = earlier.chunk + earlier.unread;
        const uint8_t *b = later.chunk + later.unread;
        const size_t count = min_u64(min_u64(earlier.unread, later.unread), limit - done);
        const size_t equal = a == b ? count : common_suffix(a, b, count);
        done += equal;
        if (equal < count)
            break;
        earlier.unread -= equal;
        later.unread -= equal;
    }
    return done;
}
