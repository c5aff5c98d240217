/* How many of a pattern's letters each file covers with exact matches of the minimum length. Only
 * rows that enter a sliding window are located, so time follows the letters and maximal matches. */
#ifndef LZBWT_COVERAGE_H
#define LZBWT_COVERAGE_H

#include "common/search/job.h"

/* For each pattern and each file that covers any of it, the count of those letters: by file, or for
 * the top files, best first. */
void answer_coverage(const SearchJob *job);

#endif
