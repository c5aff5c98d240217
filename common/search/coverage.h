/* How much of a pattern each file has, in stretches of the least length. Only the rows that enter a
 * sliding window are located, so the time follows the pattern's letters and its maximal matches. */
#ifndef LZBWT_COVERAGE_H
#define LZBWT_COVERAGE_H

#include "common/search/question.h"

/* For each pattern and each file that covers any of it, the count of those letters: by file, or for
 * the top files, best first. */
void answer_coverage(const Question *question);

#endif
