/* The runs of a BWT with their samples, kept for several passes in about 11 bytes each.
 * They are cut into *batches*, which threads read apart and which may wait in the scratch file. */
#ifndef LZBWT_RUN_BATCHES_H
#define LZBWT_RUN_BATCHES_H

#include "common/base/packed.h"
#include "common/base/text.h"
#include "common/io/parcel.h"

enum { RUNS_A_BATCH = TASK_SIZE / 4 };

typedef struct {
    Run run;
    Samples samples;
} SampledRun;

typedef struct {
    Parcel parcel;
    size_t count;
    uint64_t above; /* the position of the row before its first; row 0 follows the last row */
} Batch;

/* Starts as zero. */
typedef struct {
    ARRAY(Batch) batches;
    uint64_t count;
    U64Array picks; /* the last samples of a few runs, at random */
    SampledRun pending;
    ByteArray bytes;
} RunBatches;

/* It joins equal neighbours. */
RunSink run_batches_sink(RunBatches *store);

/* Call it after the last run. */
void run_batches_close(RunBatches *store);

/* What a thread reads batches with. Starts as zero. */
typedef struct {
    ARRAY(SampledRun) runs;
    ByteArray buffer;
} BatchReader;

void batch_read(const Batch *batch, BatchReader *reader);
void batch_reader_free(BatchReader *reader);

void run_batches_free(RunBatches *store);

#endif
