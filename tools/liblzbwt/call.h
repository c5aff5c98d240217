/* The wrapper of every library call that reads an index: it turns failures into a status. */
#ifndef LZBWT_CALL_H
#define LZBWT_CALL_H

#include "formats/rlx.h"
#include "tools/liblzbwt/lzbwt.h"

/* Runs the job in a workspace of at most `memory` bytes, unless the index's file has been cut
 * short. */
lzbwt_status call_on_index(const OpenIndex *open, uint64_t memory,
                           void (*job)(Workspace *work, void *state), void *state);

#endif
