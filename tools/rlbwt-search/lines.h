/* The lines that rlbwt-search prints for the library's results. */
#ifndef LZBWT_LINES_H
#define LZBWT_LINES_H

#include "tools/rlbwt-search/request.h"

/* For a QueryJob, whose state is the request. */
void print_answers(void *state, const QuerySlice *slice, TaskText *text);

#endif
