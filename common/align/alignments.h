/* Each query's local alignments in all genomes, on both strands. Unlike the searches, it may miss
 * some; rlbwt-align(1) says which. */
#ifndef LZBWT_ALIGNMENTS_H
#define LZBWT_ALIGNMENTS_H

#include "common/search/job.h"

/* A shorter query has no room for a seed and an error. */
enum { SHORTEST_QUERY = 16 };

/* A query's alignments come by record and start. */
void answer_alignments(const SearchJob *job);

#endif
