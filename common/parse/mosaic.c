#include "common/parse/mosaic.h"

#include <string.h>

#include "common/base/budget.h"
#include "common/base/numbers.h"

enum { SHORT_COPY = 48, MOST_STEPS = 2 * SHORT_COPY };

static void lengthen(Mosaic *mosaic, uint64_t length)
{
    mosaic->tiles.at[mosaic->tiles.count].start = mosaic->n += length;
}

void mosaic_add_tile(Mosaic *mosaic, uint64_t content, uint64_t length)
{
    TileArray *tiles = &mosaic->tiles;
    const bool goes_on = tiles->count && content_kind(content) == TILE_COPY &&
                         content == content_of(&ARRAY_LAST(*tiles)) &&
                         mosaic->n + length - ARRAY_LAST(*tiles).start <= content_value(content);
    if (!goes_on) {
        budget_spend(sizeof(Tile));
        ARRAY_RESERVE(*tiles, tiles->count + 2);
        tiles->at[tiles->count].start = mosaic->n;
        set_content(&tiles->at[tiles->count++], content);
    }
    lengthen(mosaic, length);
}

Mosaic mosaic_create(void)
{
    Mosaic mosaic = {0};
    mosaic_add_tile(&mosaic, tile_content(TILE_SOLID, TERMINATOR), 1);
    return mosaic;
}

void mosaic_free(Mosaic *mosaic)
{
    ARRAY_FREE(mosaic->tiles);
    ARRAY_FREE(mosaic->letters);
    ARRAY_FREE(mosaic->pending);
}

static void put_string(void *state, const uint8_t *ranks, size_t count)
{
    Mosaic *mosaic = state;
    ByteArray *letters = &mosaic->letters;
    for (size_t size; count; ranks += size, count -= size) {
        const uint64_t last = content_of(&ARRAY_LAST(mosaic->tiles));
        if (content_kind(last) != TILE_STRING || string_count(last) == LONGEST_STRING)
            mosaic_add_tile(mosaic, string_content(letters->count, 0), 0);
        Tile *tile = &ARRAY_LAST(mosaic->tiles);
        size = min_u64(count, LONGEST_STRING - string_count(content_of(tile)));
        ARRAY_RESERVE(*letters, letters->count + size);
        memcpy(letters->at + letters->count, ranks, size);
        letters->count += size;
        budget_spend(size);
        set_content(tile, content_of(tile) + size);
        lengthen(mosaic, size);
    }
}

/* False if that would take more than `steps` tiles. The stack has ranges, the next on top. */
static bool spell(Mosaic *mosaic, uint64_t from, uint64_t to, uint8_t *ranks, uint64_t steps)
{
    U64Array *pending = &mosaic->pending;
    pending->count = 0;
    for (; from < to || pending->count; steps--) {
        if (!steps)
            return false;
        if (from == to) {
            to = pending->at[--pending->count];
            from = pending->at[--pending->count];
        }
        const Tile *tile = mosaic_tile_at(mosaic, from);
        const uint64_t content = content_of(tile);
        const uint64_t end = min_u64(to, tile[1].start);
        if (content_kind(content) == TILE_STRING) {
            const uint64_t index = string_index(content) + (from - tile->start);
            ranks = mempcpy(ranks, mosaic->letters.at + index, end - from);
            from = end;
            continue;
        }
        if (end < to) {
            ARRAY_PUSH(*pending, end);
            ARRAY_PUSH(*pending, to);
        }
        from -= content_value(content);
        to = end - content_value(content);
    }
    return true;
}

void mosaic_spell(Mosaic *mosaic, uint64_t from, size_t count, uint8_t *ranks)
{
    spell(mosaic, from + 1, from + 1 + count, ranks, UINT64_MAX);
}

static void put_copy(Mosaic *mosaic, uint64_t source, uint64_t length)
{
    uint8_t ranks[SHORT_COPY];
    if (length < SHORT_COPY && spell(mosaic, source, source + length, ranks, MOST_STEPS))
        put_string(mosaic, ranks, length);
    else
        mosaic_add_tile(mosaic, tile_content(TILE_COPY, mosaic->n - source), length);
}

static void put_separator(Mosaic *mosaic, uint64_t separator)
{
    mosaic->separators++;
    mosaic_add_tile(mosaic, tile_content(TILE_SOLID, separator), 1);
}

static void put_phrase(void *state, Phrase phrase)
{
    Mosaic *mosaic = state;
    if (!phrase.length && is_letter((Symbol)phrase.source))
        put_string(mosaic, &(uint8_t){(uint8_t)phrase.source}, 1);
    else if (!phrase.length)
        put_separator(mosaic, phrase.source);
    while (phrase.length) { /* a copy that overlaps itself doubles */
        const uint64_t length = min_u64(phrase.length, mosaic->n - 1 - phrase.source);
        put_copy(mosaic, phrase.source + 1, length);
        phrase.length -= length;
    }
}

PhraseSink mosaic_sink(Mosaic *mosaic)
{
    return (PhraseSink){put_phrase, mosaic, put_string};
}

void mosaic_replay(const Mosaic *mosaic, PhraseSink sink)
{
    mosaic_replay_tiles(mosaic, (Range){0, mosaic->tiles.count}, sink);
}

void mosaic_replay_tiles(const Mosaic *mosaic, Range tiles, PhraseSink sink)
{
    for (size_t i = max_u64(tiles.from, 1); i < tiles.to; i++) {
        const Tile *tile = &mosaic->tiles.at[i];
        const uint64_t content = content_of(tile);
        const uint64_t length = tile[1].start - tile->start;
        if (content_kind(content) == TILE_STRING)
            sink_string(sink, mosaic->letters.at + string_index(content), length);
        else if (content_kind(content) == TILE_COPY)
            sink.put(sink.state, (Phrase){tile->start - 1 - content_value(content), length});
        else
            sink.put(sink.state, (Phrase){content_value(content), 0});
    }
}

U64Array mosaic_separators(const Mosaic *mosaic)
{
    U64Array positions = {0};
    budget_require(mosaic->separators * sizeof(uint64_t));
    ARRAY_RESERVE(positions, mosaic->separators);
    for (size_t i = 1; i < mosaic->tiles.count; i++)
        if (content_kind(content_of(&mosaic->tiles.at[i])) == TILE_SOLID)
            ARRAY_PUSH(positions, mosaic->tiles.at[i].start - 1);
    return positions;
}
