/* Sorts all suffixes of a dictionary's LMS substrings, and so ranks the substrings too. */
#ifndef LZBWT_RANKING_H
#define LZBWT_RANKING_H

#include "common/induce/dictionary.h"

/* Sets the links, `starts` and `long_groups`, which dictionary.h explains. */
void rank_suffixes(Dictionary *dictionary);

#endif
