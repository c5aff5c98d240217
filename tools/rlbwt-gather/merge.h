/* Merges partial answers, a query at a time.
 *
 * A single index of all files would have the parts' records and files in the parts' order, and sort
 * a query's lines by those. So a query's lines are those of each part in turn. */
#ifndef LZBWT_GATHER_MERGE_H
#define LZBWT_GATHER_MERGE_H

#include "tools/rlbwt-gather/headers.h"

/* Reads the parts up to their last lines. False if a query was left out. */
bool merge_answers(const Parts *parts, Output *output);

#endif
