#include "common/parse/history.h"

History history_create(size_t capacity, uint64_t origin)
{
    uint64_t *batch = allocate(capacity + 1, sizeof(uint64_t) + sizeof(ChunkName));
    batch[0] = origin;
    return (History){.chunks = chunks_create(),
                     .rope = rope_create(origin),
                     .origin = origin,
                     .positions = batch,
                     .names = (ChunkName *)(batch + capacity + 1)};
}

void history_free(History *history)
{
    chunks_free(&history->chunks);
    rope_free(&history->rope);
    free(history->positions);
}

void history_keep_batch(History *history)
{
    rope_append(&history->rope, history->names, history->positions, history->end - history->first);
}

void history_begin_batch(History *history)
{
    history->positions[0] = recent_position(history, history->end);
    history->first = history->end;
}

static RopeSlice slice_at(const History *history, uint64_t index)
{
    if (index < history->first)
        return rope_slice(&history->rope, index);
    return (RopeSlice){
        history->names, history->end - history->first, {history->first, history->positions[0]}};
}

/* `slice` starts as zero, and saves a search if the last index was near. */
static inline ChunkName name_at(const History *history, RopeSlice *slice, uint64_t index)
{
    if (index - slice->before.names >= slice->count)
        *slice = slice_at(history, index);
    return slice->names[index - slice->before.names];
}

ChunkName history_name(const History *history, uint64_t index)
{
    return name_at(history, &(RopeSlice){0}, index);
}

uint64_t history_position(const History *history, uint64_t index)
{
    if (index >= history->first)
        return recent_position(history, index);
    const RopeSlice slice = rope_slice(&history->rope, index);
    uint64_t position = slice.before.bytes;
    for (size_t i = 0; i < index - slice.before.names; i++)
        position += chunk_size(&history->chunks, slice.names[i]);
    return position;
}

ChunkStart history_spell(const History *history, ChunkStart near, uint64_t from, uint64_t to,
                         uint8_t *bytes)
{
    const Chunks *chunks = &history->chunks;
    RopeSlice slice = {0};
    while (near.position > from)
        near.position -= chunk_size(chunks, name_at(history, &slice, --near.index));
    for (;; near.index++) {
        const ChunkName name = name_at(history, &slice, near.index);
        const uint64_t end = min_u64(near.position + chunk_size(chunks, name), to);
        uint8_t room[MAX_CHUNK_SIZE];
        if (from < end) {
            const uint8_t *chunk = chunk_bytes(chunks, name, room);
            bytes = mempcpy(bytes, chunk + (from - near.position), end - from);
            from = end;
        }
        if (end == to)
            return near;
        near.position = end;
    }
}

uint64_t names_agree_forwards(const History *history, uint64_t source, uint64_t target,
                              uint64_t limit)
{
    const ChunkName *later = history->names + (target - history->first);
    uint64_t done = 0;
    for (bool agree = true; agree && done < limit;) {
        const RopeSlice slice = slice_at(history, source + done);
        const size_t skipped = source + done - slice.before.names;
        const size_t count = min_u64(slice.count - skipped, limit - done);
        const size_t equal =
            common_prefix((const uint8_t *)(slice.names + skipped), (const uint8_t *)(later + done),
                          count * sizeof(ChunkName)) /
            sizeof(ChunkName);
        done += equal;
        agree = equal == count;
    }
    return done;
}

uint64_t names_agree_backwards(const History *history, uint64_t source, uint64_t target,
                               uint64_t limit)
{
    RopeSlice slice = {0};
    uint64_t done = 0;
    while (done < min_u64(limit, source) &&
           name_at(history, &slice, source - done - 1) == recent_name(history, target - done - 1))
        done++;
    return done;
}

uint64_t bytes_agree_forwards(const History *history, uint64_t source, uint64_t target)
{
    const Chunks *chunks = &history->chunks;
    const ChunkName earlier = history_name(history, source);
    const ChunkName later = recent_name(history, target);
    uint8_t rooms[2][MAX_CHUNK_SIZE];
    return common_prefix(chunk_bytes(chunks, earlier, rooms[0]),
                         chunk_bytes(chunks, later, rooms[1]),
                         min_u64(chunk_size(chunks, earlier), chunk_size(chunks, later)));
}

/* Reads the text from right to left. The two sides of a comparison may be cut differently. */
typedef struct {
    uint64_t index;
    RopeSlice slice;
    const uint8_t *chunk;
    size_t unread; /* the first bytes of that chunk */
} Backwards;

static bool has_bytes(const History *history, Backwards *reader, uint8_t room[MAX_CHUNK_SIZE])
{
    if (reader->unread || !reader->index)
        return reader->unread > 0;
    const ChunkName name = name_at(history, &reader->slice, --reader->index);
    reader->chunk = chunk_bytes(&history->chunks, name, room);
    reader->unread = chunk_size(&history->chunks, name);
    return true;
}

uint64_t bytes_agree_backwards(const History *history, uint64_t source, uint64_t target,
                               uint64_t limit)
{
    Backwards earlier = {.index = source};
    Backwards later = {.index = target};
    uint8_t rooms[2][MAX_CHUNK_SIZE];
    uint64_t done = 0;
    while (done < limit && has_bytes(history, &earlier, rooms[0]) &&
           has_bytes(history, &later, rooms[1])) {
        const size_t count = min_u64(min_u64(earlier.unread, later.unread), limit - done);
        const size_t equal =
            common_suffix(earlier.chunk + earlier.unread, later.chunk + later.unread, count);
        done += equal;
        if (equal < count)
            break;
        earlier.unread -= equal;
        later.unread -= equal;
    }
    return done;
}
