/* Reads a mapped index as if it were a .rlbwt or a .lz file: as runs, or as phrases. */
#ifndef LZBWT_RLX_RUNS_H
#define LZBWT_RLX_RUNS_H

#include "formats/container.h"

/* Checks the whole file, sends all phrases but the terminator, and marks the reader as ended. */
void rlx_read_phrases(Reader *reader, PhraseSink sink);

typedef struct RlxRuns RlxRuns;

/* Checks all of the file. The index keeps only some samples, so if they are wanted, it first builds
 * the BWT again from the parse. */
RlxRuns *rlx_runs_open(Reader *reader, bool with_samples);

/* False at the end, where it frees `runs`. */
bool rlx_runs_next(RlxRuns *runs, Run *run, Samples *samples);

#endif
