/* Buffers the runs of a finished BWT, at two or three bytes each, until their number is known and
 * tables can be sized. Threads can read its blocks in parallel, and blocks may be spilled. Unlike
 * the run blocks of induce/, these store a letter in a byte and leave the samples to a sort by
 * position. On 250 gonococci a run takes 2.8 bytes here, and would take 3.8 there. */
#ifndef LZBWT_RUN_STORE_H
#define LZBWT_RUN_STORE_H

#include "common/base/text.h"
#include "common/io/spill_sort.h"

typedef struct {
    SpillBuffer bytes;
    uint64_t first_run, count;
} RunBlock;

/* One thread's buffer, and what it has seen in the blocks that it filled. */
typedef struct {
    ByteArray bytes;
    ARRAY(Symbol) specials;   /* the terminator and the separators */
    U64Array special_samples; /* with samples: the position after each */
    bool has_rank[256];
} ThreadRuns;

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
    uint64_t *record_starts; /* with samples: the position after each special symbol */

    /* Until then */
    ThreadRuns *threads;
    RunArray pending; /* the runs of the next block; the last one may yet grow */
    SamplesArray pending_samples;
    uint64_t first_sample; /* of row 0 */
} RunStore;

RunStore *run_store_create(const TextIdentity *text, bool has_samples);
RunSink run_store_sink(RunStore *store);

/* False unless the terminator and each separator have a run. Requires that special symbols fill at
 * most separators + 1 rows. */
bool run_store_finish(RunStore *store);

void run_store_free(RunStore *store);

static inline const uint8_t *view_runs(const RunBlock *block, ByteArray *buffer)
{
    return spill_buffer_view(&block->bytes, 0, block->bytes.size, buffer);
}

/* Decodes one run: a length and a letter's rank, or a zero and a special symbol. */
static inline Run take_run(const uint8_t **bytes)
{
    const uint64_t length = take_sized(bytes);
    return length ? (Run){FIRST_LETTER + *(*bytes)++, length} : (Run){take_sized(bytes), 1};
}

#endif
