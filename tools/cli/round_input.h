/* The three files of a round, read and checked against each other. */
#ifndef LZBWT_ROUND_INPUT_H
#define LZBWT_ROUND_INPUT_H

#include "common/round/round.h"
#include "formats/container.h"

typedef struct {
    const char *rlbwt_name;
    Grammar grammar;
    SyncSet set;
    Patch patch;
} RoundInput;

/* `paths` are those of the .slp, the .rlbwt and the .sss file. */
RoundInput round_input_read(const char *const paths[3], Shard shard);

/* Reads all of an open .rlbwt file. The patch has no replacements yet. */
Patch read_open_runs(Reader *reader);

/* Runs the round, which fills `patch`. Fails if the open runs do not agree with the set. */
void round_input_refine(RoundInput *round, Shard shard);

void round_input_free(RoundInput *round);

#endif
