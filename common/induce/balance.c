#include "common/induce/balance.h"

#include "common/base/budget.h"
#include "common/base/hash.h"
#include "common/base/message.h"
#include "common/base/packed.h"
#include "common/base/progress.h"
#include "common/grammar/avl.h"

/* The sample has one tile in SAMPLE_GAP. Balancing costs as much as chains of LONG_CHAIN steps. */
enum { SAMPLE_GAP = TUNED(65, 1), LONG_CHAIN = TUNED(132, 4) };

enum { TILES_A_CHECK = 1 << 12 };

static uint64_t chain_length(const Mosaic *mosaic, uint64_t position)
{
    for (uint64_t steps = 0;; steps++) {
        const uint64_t content = content_of(mosaic_tile_at(mosaic, position));
        if (content_kind(content) != TILE_COPY)
            return steps;
        position -= content_value(content);
    }
}

static bool has_long_chains(const Mosaic *mosaic)
{
    uint64_t copies = 0;
    for (size_t i = 0; i < mosaic->tiles.count; i++)
        copies += content_kind(content_of(&mosaic->tiles.at[i])) == TILE_COPY;
    const uint64_t most = 2 * (copies / SAMPLE_GAP + 1) * LONG_CHAIN;
    uint64_t steps = 0;
    for (size_t first = 0; first < mosaic->tiles.count && steps <= most; first += SAMPLE_GAP) {
        const size_t i = min_u64(first + hash_mix(first) % SAMPLE_GAP, mosaic->tiles.count - 1);
        steps += chain_length(mosaic, mosaic->tiles.at[i].start) +
                 chain_length(mosaic, mosaic->tiles.at[i + 1].start - 1);
    }
    return steps > most;
}

typedef struct {
    Mosaic mosaic;
    const Mosaic *old;
} Relaying;

/* What is no copy is one of the old tiles, at its old position. */
static void lay_tile(void *state, Phrase part)
{
    Relaying *relaying = state;
    const uint64_t position = relaying->mosaic.n;
    const Mosaic *old = relaying->old;
    mosaic_add_tile(&relaying->mosaic,
                    part.source < position ? tile_content(TILE_COPY, position - part.source)
                                           : content_of(mosaic_tile_at(old, position)),
                    part.length);
}

static void balance(Mosaic *old)
{
    AvlBuilder *builder = avl_create();
    const PhraseSink sink = avl_sink(builder);
    for (const Tile *tile = old->tiles.at; tile < old->tiles.at + old->tiles.count; tile++) {
        const uint64_t content = content_of(tile);
        const uint64_t length = tile[1].start - tile->start;
        if ((tile - old->tiles.at) % TILES_A_CHECK == 0)
            budget_require(budget_resident() / 2); /* its table may double */
        if (content_kind(content) == TILE_COPY)
            sink.put(sink.state, (Phrase){tile->start - content_value(content), length});
        else
            avl_add_slice(builder, length);
    }
    Relaying relaying = {.old = old};
    avl_finish_slices(builder, (PhraseSink){lay_tile, &relaying, NULL});
    report("%zu tiles became %zu", old->tiles.count, relaying.mosaic.tiles.count);
    free(old->tiles.at);
    old->tiles = relaying.mosaic.tiles;
}

/* A copy from within one earlier copy takes that one's source. Equal records need no more. */
static void skip_middlemen(const Mosaic *mosaic)
{
    for (Tile *tile = mosaic->tiles.at; tile < mosaic->tiles.at + mosaic->tiles.count; tile++) {
        const uint64_t content = content_of(tile);
        if (content_kind(content) != TILE_COPY)
            continue;
        const Tile *source = mosaic_tile_at(mosaic, tile->start - content_value(content));
        if (content_kind(content_of(source)) == TILE_COPY &&
            tile[1].start - content_value(content) <= source[1].start)
            set_content(tile, content + content_value(content_of(source)));
    }
}

void shorten_chains(Mosaic *mosaic)
{
    if (!has_long_chains(mosaic))
        return;
    progress_phase("shortening chains of copies");
    skip_middlemen(mosaic);
    if (has_long_chains(mosaic))
        balance(mosaic);
}
