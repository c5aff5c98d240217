/* A finished BWT as other tools see it: runs of bytes, with one byte for all separators. */
#ifndef LZBWT_BYTE_RUNS_H
#define LZBWT_BYTE_RUNS_H

#include "formats/container.h"

/* What is read along with each run. */
typedef enum { EXTRA_NONE, EXTRA_SAMPLES, EXTRA_THRESHOLD_ROW, EXTRA_THRESHOLD_LCP } RunExtra;

typedef struct {
    const char *name;     /* of the file */
    RunArray runs;        /* maximal; each value is a byte */
    SamplesArray samples; /* of each run, if they were asked for */
    U64Array thresholds;  /* likewise: their rows or their LCP values */
    uint64_t rows, longest;
    bool is_collection;
    uint8_t terminator;
    uint8_t letters[UINT8_MAX + 1]; /* those that occur, in the order that sorted the rows */
    size_t letter_count;
} ByteRuns;

/* Reads the whole file. A collection loses row 0, the terminator's. With samples or thresholds, the
 * terminator stays a run of its own, even next to a letter that has the same byte. */
ByteRuns byte_runs_read(Reader *reader, uint8_t terminator, RunExtra extra);

void byte_runs_free(ByteRuns *bwt);

bool byte_runs_hold(const ByteRuns *bwt, uint8_t letter);

#endif
