/* bwtround --trace: what a round does with one open run, in words. */
#ifndef LZBWT_TRACE_H
#define LZBWT_TRACE_H

#include "common/io/output.h"
#include "tools/cli/round_input.h"

/* Fails if there is no open run @position. It drops the round's other open runs. */
void trace_open_run(RoundInput *round, uint64_t position, Output *output);

#endif
