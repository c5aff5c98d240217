/* The result of a round, or of one shard of it: the .patch format; see patch.md. */
#ifndef LZBWT_PATCH_FORMAT_H
#define LZBWT_PATCH_FORMAT_H

#include "common/round/round.h"
#include "formats/container.h"

void patch_write(Output *output, const TextIdentity *text, Shard shard, const Patch *patch);

typedef struct {
    Reader *reader;
    uint64_t row; /* where `run` begins; UINT64_MAX at the end */
    Run run;
    uint64_t open;
} PatchReader;

/* Checks the header and moves to the first run. */
PatchReader patch_reader_start(Reader *reader);

/* Moves to the next run. At the end it checks the whole file. */
void patch_advance(PatchReader *patch);

static inline bool patch_has_run(const PatchReader *patch)
{
    return patch->row != UINT64_MAX;
}

#endif
