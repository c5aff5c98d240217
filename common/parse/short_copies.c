#include "common/parse/short_copies.h"

#include "common/base/numbers.h"
#include "common/parse/bytes.h"
#include "common/parse/near_copies.h"

enum {
    FILED_TAIL = 6, /* what begins earlier in a phrase is mostly on file from its source */
    BYTES_PER_SEARCH = 256,
    MOST_ADVANCE = BYTES_PER_SEARCH << 20, /* a text's first megabytes are always new */
};

/* A part of a gap, spelled out. */
typedef struct {
    const History *history;
    uint64_t start, end;
    const uint8_t *bytes; /* from `start` on; LONGEST_PREFIX more can be read after `end` */
    uint64_t index;       /* of the chunk that holds the last position filed */
} Block;

ShortCopies short_copies_create(PhraseSink phrases)
{
    return (ShortCopies){.phrases = phrases, .index = prefix_index_create()};
}

void short_copies_free(ShortCopies *copies)
{
    prefix_index_free(&copies->index);
    ARRAY_FREE(copies->bytes);
}

static Block spell_block(ByteArray *bytes, const History *history, uint64_t start, uint64_t end,
                         uint64_t near)
{
    const Chunks *chunks = &history->chunks;
    const uint64_t first = recent_index(history, start, near);
    const uint64_t wanted = min_u64(end + LONGEST_PREFIX, chunks->position);
    ARRAY_RESERVE(*bytes, MAX_BLOCK_BYTES + 2 * MAX_CHUNK_SIZE + 2 * LONGEST_PREFIX);
    uint8_t *next = bytes->at;
    for (uint64_t i = first; recent_position(history, i) < wanted; i++) {
        const Name name = recent_name(history, i);
        next = mempcpy(next, chunk_bytes(chunks, name), chunk_size(chunks, name));
    }
    memset(next, 0, LONGEST_PREFIX);
    return (Block){history, start, end, bytes->at + (start - recent_position(history, first)),
                   first};
}

static const uint8_t *string_at(const Block *block, uint64_t position)
{
    return block->bytes + (position - block->start);
}

/* Requires that `position` does not fall from call to call. */
static uint64_t store_offset(Block *block, uint64_t position)
{
    const History *history = block->history;
    while (recent_position(history, block->index + 1) <= position)
        block->index++;
    return chunk_offset(&history->chunks, recent_name(history, block->index)) +
           (position - recent_position(history, block->index));
}

/* Prefixes cannot tell a long run of one byte from a longer one, so runs have their own sources. */
static Phrase copy_of_run(ShortCopies *copies, const Block *block, uint64_t position)
{
    const uint8_t *string = string_at(block, position);
    if (block->end - position < 4 || memcmp(string, string + 1, 3) != 0)
        return (Phrase){0, 0};
    const Phrase run = {position, 1 + common_prefix(string, string + 1, block->end - position - 1)};
    const Phrase longest = copies->longest_runs[*string];
    if (run.length > longest.length)
        copies->longest_runs[*string] = run;
    if (position > block->start && string[-1] == *string)
        return (Phrase){position - 1, run.length};
    return (Phrase){longest.source, min_u64(longest.length, run.length)};
}

static Phrase copy_from_store(const Block *block, uint64_t position, const uint64_t *offsets,
                              size_t count)
{
    const Chunks *chunks = &block->history->chunks;
    uint64_t best_offset = 0;
    uint64_t best_length = 0;
    for (size_t i = 0; i < count; i++)
        chunks_prefetch(chunks, offsets[i]);
    for (size_t i = 0; i < count; i++) {
        const uint64_t length =
            common_prefix(chunks->store.at + offsets[i], string_at(block, position),
                          min_u64(block->end - position, chunks->store.count - offsets[i]));
        best_offset = length > best_length ? offsets[i] : best_offset;
        best_length = max_u64(length, best_length);
    }
    const Origin origin = chunks_origin(chunks, best_offset);
    return (Phrase){origin.position,
                    origin.position < position ? min_u64(best_length, origin.size) : 0};
}

static Phrase literal_at(const Block *block, uint64_t position)
{
    return (Phrase){FIRST_LETTER + *string_at(block, position), 0};
}

static Phrase longest_phrase(ShortCopies *copies, const Block *block, uint64_t position,
                             const PrefixKey *key)
{
    uint64_t offsets[MAX_PREFIX_PROPOSALS];
    const size_t count =
        prefix_index_propose(&copies->index, key, block->history->chunks.store.count, offsets);
    const Phrase stored = copy_from_store(block, position, offsets, count);
    const Phrase run = copy_of_run(copies, block, position);
    const Phrase best = run.length > stored.length ? run : stored;
    return best.length > 1 ? best : literal_at(block, position);
}

/* Files each phrase's start and its last few positions. */
static void search_block(ShortCopies *copies, Block *block)
{
    PrefixIndex *index = &copies->index;
    PrefixKey keys[FILED_TAIL + 1];
    PrefixKey *next_key = keys;
    prefix_index_prepare(index, block->bytes, next_key);
    for (uint64_t position = block->start; position < block->end;) {
        const Phrase phrase = longest_phrase(copies, block, position, next_key);
        prefix_index_add(index, next_key, store_offset(block, position));
        position += phrase_span(phrase);
        const uint64_t filed = min_u64(FILED_TAIL, phrase_span(phrase) - 1);
        for (size_t i = 0; i <= filed; i++)
            prefix_index_prepare(index, string_at(block, position - filed + i), keys + i);
        copies->phrases.put(copies->phrases.state, phrase);
        for (size_t i = 0; i < filed; i++)
            prefix_index_add(index, keys + i, store_offset(block, position - filed + i));
        next_key = keys + filed;
        copies->paid_until += BYTES_PER_SEARCH;
    }
}

static void parse_block(ShortCopies *copies, Block *block)
{
    const uint64_t size = block->end - block->start;
    copies->paid_until = max_u64(copies->paid_until, block->start);
    if (copies->paid_until - block->start < MOST_ADVANCE)
        search_block(copies, block);
    else
        near_copies_parse(block->bytes, size, block->start, copies->phrases);
}

void short_copies_parse(ShortCopies *copies, const History *history, uint64_t start, uint64_t end,
                        uint64_t near)
{
    for (; start < end; start += MAX_BLOCK_BYTES) {
        Block block = spell_block(&copies->bytes, history, start,
                                  min_u64(end, start + MAX_BLOCK_BYTES), near);
        parse_block(copies, &block);
    }
}
