/* Reads a text from left to right out of its RLBWT, in O(r) memory. */
#ifndef LZBWT_INVERSE_H
#define LZBWT_INVERSE_H

#include "common/base/text.h"

/* The rows of the first column that one run of the BWT maps to. */
typedef struct {
    uint64_t row;
    uint64_t next_row; /* the row of the suffix after that of `row`: the run's start */
    uint32_t next;     /* the interval that holds it */
    Symbol symbol;
} Interval;

typedef struct {
    Interval *intervals; /* by row, with one more at the end */
    uint32_t count, current;
    uint64_t row;
} Inverter;

/* Requires at least one run, and none open. */
Inverter inverter_create(const RunArray *runs);
void inverter_free(Inverter *inverter);

/* T[0], T[1], ..., one a call. */
Symbol inverter_next(Inverter *inverter);

#endif
