/* In-silico PCR: the products of pairs of primers. */
#ifndef LZBWT_AMPLICONS_H
#define LZBWT_AMPLICONS_H

#include "common/search/job.h"

/* Requires an even number of patterns. A product runs from a hit of one primer on the given strand
 * to a hit of the other on the reverse strand, which neither starts nor ends before it. They come
 * by record, start, end and strand, as hits of the pair's first pattern. */
void answer_amplicons(const SearchJob *job);

#endif
