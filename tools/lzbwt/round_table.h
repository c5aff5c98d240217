/* The table that ends the log of --rounds: each round's open runs, contexts, time and memory. */
#ifndef LZBWT_ROUND_TABLE_H
#define LZBWT_ROUND_TABLE_H

#include "tools/lzbwt/folder.h"

/* Both are 0 if the folder had the step's file. */
typedef struct {
    double seconds; /* that the rounds waited for it */
    uint64_t peak;  /* in bytes */
} StepCost;

/* For a folder whose rounds are finished. It prints only under -v. */
void report_rounds(const Folder *folder, const StepCost costs[STEP_COUNT]);

#endif
