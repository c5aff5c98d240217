/* The runs of a finished BWT with their samples, kept for several passes. Each *batch* is one run
 * block of induce/level_bwt.h, and threads can read different ones at once. */
#ifndef LZBWT_RUN_BATCHES_H
#define LZBWT_RUN_BATCHES_H

#include "common/induce/level_bwt.h"

enum { RUNS_A_BATCH = TASK_SIZE / 4 };

typedef struct {
    LevelBwt bwt;
    U64Array above; /* the position of the row before each batch; row 0 follows the last row */
    uint64_t count;
    U64Array sampled; /* the last samples of a few runs, at random */
    Rows waiting;
    ByteArray bytes;
} RunBatches;

/* Begins the store, for a text of n symbols. The sink joins equal neighbours. */
RunSink run_batches_sink(RunBatches *store, uint64_t n);

/* Call it after the last run. */
void run_batches_close(RunBatches *store);

/* Replaces the rows by those of a batch. */
void batch_read(const RunBatches *store, size_t batch, Rows *rows, ByteArray *buffer);

void run_batches_free(RunBatches *store);

#endif
