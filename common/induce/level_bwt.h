/* Stores a level's BWT in blocks of runs, a few bytes a run, which may spill to disk. Runs need not
 * be maximal. A run's value is a label (see alphabet.h); its samples count the terminator first. */
#ifndef LZBWT_LEVEL_BWT_H
#define LZBWT_LEVEL_BWT_H

#include "common/base/packed.h"
#include "common/base/text.h"
#include "common/io/spill_buffer.h"

/* Unpacked runs, and their samples if there are any. */
typedef struct {
    RunArray runs;
    SamplesArray samples;
} Rows;

typedef struct {
    SpillBuffer spill;
    size_t runs;
    uint64_t rows;
    U64Array sampled; /* the values of one run in `sampling_gap`, at random */
} RunBlock;

typedef struct {
    RunBlock *blocks;
    size_t count;
    bool has_samples;
    uint64_t sampling_gap; /* 0 to sample none */
    Packed sample;         /* the width of a stored SA sample */
} LevelBwt;

/* Samples lie anywhere in the text, so they have a fixed width. A single row stores only one. */
static inline uint8_t *put_samples(uint8_t *bytes, Packed shape, uint64_t rows, Samples samples)
{
    store_u64(bytes, samples.first);
    store_u64(bytes + shape.width, samples.last);
    return bytes + (shape.width << (rows > 1));
}

static inline Samples take_samples(const uint8_t **bytes, Packed shape, uint64_t rows)
{
    const uint8_t *first = *bytes;
    *bytes += shape.width << (rows > 1);
    return (Samples){load_u64(first) & shape.mask, load_u64(*bytes - shape.width) & shape.mask};
}

/* Room for `count` runs in all. */
static inline void rows_reserve(Rows *rows, size_t count, bool has_samples)
{
    ARRAY_RESERVE(rows->runs, count);
    if (has_samples)
        ARRAY_RESERVE(rows->samples, count);
}

void rows_free(Rows *rows);

/* Joins equal neighbours. */
void rows_join(Rows *rows, bool has_samples);

void run_block_pack(const LevelBwt *bwt, size_t index, const Rows *rows, ByteArray *buffer);

/* Appends the block's runs. */
void run_block_unpack(const LevelBwt *bwt, size_t index, Rows *rows, ByteArray *buffer);

void level_bwt_free(LevelBwt *bwt);

#endif
