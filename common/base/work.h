/* A count of a program's elementary steps, which -v reports. Unlike time it is the same on every
 * machine, so a stage can be checked against its bound. A step is a rule, a synchronizing position,
 * a run or a node that a loop touches. */
#ifndef LZBWT_WORK_H
#define LZBWT_WORK_H

#include "common/base/numbers.h"

extern _Thread_local uint64_t own_work;

static inline void count_work(uint64_t steps)
{
    own_work += steps;
}

/* For sorting, and for operations on a balanced tree, whose own loops do not count. */
static inline void count_searches(uint64_t searches, uint64_t among)
{
    count_work(searches * bit_width(among | 1));
}

/* Adds this thread's count to the total, and returns the total. */
uint64_t total_work(void);

#endif
