/* A parse in memory, laid out so that any part of its text can be read. Each *tile* is a string of
 * letters, a copy, or a *solid*: one symbol repeated.
 *
 *     the text    $ G A T T A C A … $1 G A T T A C A … T $2
 *     its tiles   │ └── string ───┘ │  └──── copy ───┘ │ └ solid
 *
 * The terminator is put first, so a tile's position is one more than in the text. A copy never
 * overlaps its source. A letter of a string takes one byte, and a tile 16. */
#ifndef LZBWT_MOSAIC_H
#define LZBWT_MOSAIC_H

#include <stdatomic.h>

#include "common/base/numbers.h"
#include "common/base/text.h"

typedef enum { TILE_STRING, TILE_COPY, TILE_SOLID } TileKind;

/* It ends where the next tile starts. The content is the kind, above a copy's distance, a solid's
 * symbol, or the index and the count of a string's symbols. */
typedef struct {
    uint64_t start;
    _Atomic uint64_t content;
} Tile;

typedef ARRAY(Tile) TileArray;

enum { TILE_KIND_SHIFT = 62, STRING_COUNT_BITS = 16, LONGEST_STRING = (1 << 16) - 1 };

static inline uint64_t tile_content(TileKind kind, uint64_t value)
{
    return (uint64_t)kind << TILE_KIND_SHIFT | value;
}

static inline uint64_t string_content(uint64_t index, uint64_t count)
{
    return tile_content(TILE_STRING, index << STRING_COUNT_BITS | count);
}

static inline uint64_t content_of(const Tile *tile)
{
    return atomic_load_explicit(&tile->content, memory_order_relaxed);
}

static inline void set_content(Tile *tile, uint64_t content)
{
    atomic_store_explicit(&tile->content, content, memory_order_relaxed);
}

static inline TileKind content_kind(uint64_t content)
{
    return (TileKind)(content >> TILE_KIND_SHIFT);
}

static inline uint64_t content_value(uint64_t content)
{
    return content & ((UINT64_C(1) << TILE_KIND_SHIFT) - 1);
}

static inline uint64_t string_index(uint64_t content)
{
    return content >> STRING_COUNT_BITS;
}

static inline uint64_t string_count(uint64_t content)
{
    return content & LONGEST_STRING;
}

/* The last of the `count` tiles from `first` on that starts at or before `position`. */
static inline const Tile *tile_holding(const Tile *first, size_t count, uint64_t position)
{
    for (; count > 1; count -= count / 2)
        first += first[count / 2].start <= position ? count / 2 : 0;
    return first;
}

typedef struct {
    TileArray tiles;   /* past the count stands one more, which starts at `n` */
    ByteArray letters; /* their ranks */
    uint64_t n;        /* the symbols so far, with the terminator */
    uint64_t separators;
    U64Array pending; /* the stack of mosaic_spell() */
} Mosaic;

/* The position counts the terminator, as a tile's does. */
static inline const Tile *mosaic_tile_at(const Mosaic *mosaic, uint64_t position)
{
    return tile_holding(mosaic->tiles.at, mosaic->tiles.count, position);
}

Mosaic mosaic_create(void);
void mosaic_free(Mosaic *mosaic);

/* Takes valid phrases. A short copy becomes letters, unless its source is many copies deep. */
PhraseSink mosaic_sink(Mosaic *mosaic);

/* Adds a tile of `length` symbols as it is. */
void mosaic_add_tile(Mosaic *mosaic, uint64_t content, uint64_t length);

/* Writes the ranks of T[from..from + count), which must all be letters. The time is `count` plus
 * the tiles on the way to them. */
void mosaic_spell(Mosaic *mosaic, uint64_t from, size_t count, uint8_t *ranks);

/* Their positions in the text. */
U64Array mosaic_separators(const Mosaic *mosaic);

/* Passes on the text's phrases, the terminator excepted. */
void mosaic_replay(const Mosaic *mosaic, PhraseSink sink);
void mosaic_replay_tiles(const Mosaic *mosaic, Range tiles, PhraseSink sink);

#endif
