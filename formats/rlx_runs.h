/* A mapped index as the files that it was made from: the runs of a BWT, and a parse. */
#ifndef LZBWT_RLX_RUNS_H
#define LZBWT_RLX_RUNS_H

#include "formats/container.h"

/* Checks all of an index's file, and passes on its phrases, the terminator excepted. That ends it.
 */
void rlx_read_phrases(Reader *reader, PhraseSink sink);

typedef struct RlxRuns RlxRuns;

/* Checks all of the file. The index keeps only some samples, so if they are wanted, it first builds
 * the BWT again from the parse. */
RlxRuns *rlx_runs_open(Reader *reader, bool with_samples);

/* False at the end, and then it is freed. */
bool rlx_runs_next(RlxRuns *runs, Run *run, Samples *samples);

#endif
