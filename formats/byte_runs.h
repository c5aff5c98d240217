/* A finished BWT as other tools see it: runs of bytes, with one byte for all separators. */
#ifndef LZBWT_BYTE_RUNS_H
#define LZBWT_BYTE_RUNS_H

#include "formats/container.h"

typedef struct {
    const char *name;     /* of the file */
    RunArray runs;        /* maximal; each value is a byte */
    SamplesArray samples; /* of each run, if they were asked for */
    uint64_t rows, longest;
    uint8_t terminator;
    uint8_t letters[UINT8_MAX + 1]; /* those that occur, in the order that sorted the rows */
    size_t letter_count;
} ByteRuns;

/* Reads the whole file. A collection loses row 0, which is the terminator's. With samples,
 * the terminator never joins a run of a letter that has its byte. */
ByteRuns byte_runs_read(Reader *reader, uint8_t terminator, bool with_samples);

bool byte_runs_hold(const ByteRuns *bwt, uint8_t letter);

#endif
