/* Runs the schedule in a folder that has the grammar, and makes only the files that it lacks (the
 * paper's Theorem 5.35). */
#ifndef LZBWT_ROUNDS_H
#define LZBWT_ROUNDS_H

#include "tools/lzbwt/round_table.h"

/* Up to `jobs` stages run at once. Sets the costs of the steps that it takes, and returns the path
 * of the finished file. */
const char *run_rounds(const Folder *folder, uint64_t jobs, StepCost costs[STEP_COUNT]);

/* Fails unless the open file `induced` has the runs of the finished file at `path`. */
void require_same_runs(int induced, const char *path);

/* Rounds that an earlier release began do not state the strands. If the grammar does, this writes
 * the output with those; otherwise it returns false. */
bool publish_with_strands(const Folder *folder, const char *finished);

#endif
