/* From matches to results: counts, hits in the order of the text, and counts by file. */
#ifndef LZBWT_ANSWERS_H
#define LZBWT_ANSWERS_H

#include "common/search/job.h"

/* A count for each pattern. */
void answer_counts(const SearchJob *job);

/* Each pattern's hits, by record, start and strand; or that it is left out, since it has too many.
 * Those of one pattern are held at once, in 32 bytes each. */
void answer_hits(const SearchJob *job);

/* A count for each pattern and each file that has it. */
void answer_files(const SearchJob *job);

/* Each SMEM, and after it some of its hits. */
void answer_smems(const SearchJob *job);

#endif
