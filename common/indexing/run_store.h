/* The runs of a finished BWT, at two or three bytes each, until their number is known and tables
 * can be sized. They stand in *blocks*, which threads can read at once and which may be spilled.
 * Unlike the induction's bales, they know letters, and leave the samples to a sort by position. On
 * 250 gonococci a run takes 2.8 bytes here, and would take 3.8 in a bale. */
#ifndef LZBWT_RUN_STORE_H
#define LZBWT_RUN_STORE_H

#include "common/base/text.h"
#include "common/io/spill_sort.h"

typedef struct {
    SpillBuffer bytes;
    uint64_t first_run, count;
} RunBlock;

/* What a thread has gathered. */
typedef struct {
    ByteArray bytes;
    ARRAY(Symbol) specials;   /* the terminator and the separators */
    U64Array special_samples; /* with samples: the position after each */
    bool has_rank[256];
} RunGathering;

typedef struct {
    TextIdentity text;
    ARRAY(RunBlock *) blocks;
    uint64_t count;
    bool has_samples;

    /* With samples: an item for each run. The key is the position of its last row. The values are
     * twice its number, plus 1 if it is special; and the position of the next run's first row. */
    SpillSort samples;

    /* Once it is finished */
    bool has_rank[256];
    uint64_t
        *record_starts; /* with samples: the position after the terminator and each separator */

    /* Until then */
    RunGathering *gatherings;
    RunArray waiting; /* the runs of the next block; the last one may yet grow */
    SamplesArray waiting_samples;
    uint64_t first_sample; /* of row 0 */
} RunStore;

RunStore *run_store_create(const TextIdentity *text, bool has_samples);
RunSink run_store_sink(RunStore *store);

/* False unless the terminator and each separator have a run. Requires that they fill no more rows
 * than they are. */
bool run_store_finish(RunStore *store);

void run_store_free(RunStore *store);

static inline const uint8_t *view_runs(const RunBlock *block, ByteArray *buffer)
{
    return spill_buffer_view(&block->bytes, 0, block->bytes.size, buffer);
}

/* A letter's run is its length and its rank. Any other is a zero and its symbol. */
static inline Run take_run(const uint8_t **bytes)
{
    const uint64_t length = take_sized(bytes);
    return length ? (Run){FIRST_LETTER + *(*bytes)++, length} : (Run){take_sized(bytes), 1};
}

#endif
