/* Induces a level's run-length BWT from that of the level above, as in grlBWT (Díaz-Domínguez and
 * Navarro).
 *
 * Two rows compare as the rests of their LMS substrings do, and if those are equal, as the rows of
 * the upper level that follow. The work is the upper runs times their substrings' lengths. Only the
 * dictionary is read at random; all else is written once and read once, and may spill to disk. */
#ifndef LZBWT_DESCENT_H
#define LZBWT_DESCENT_H

#include "common/induce/dictionary.h"
#include "common/induce/level_bwt.h"

/* The BWT of the top level, which has one symbol. */
LevelBwt top_bwt(bool has_samples, uint64_t n);

/* Replaces the BWT of the level above the dictionary's by that of its own level, and frees the
 * dictionary. The lowest level's goes to `sink` instead, in maximal runs. */
void descend(Dictionary *dictionary, LevelBwt *bwt, uint64_t n, RunSink sink);

#endif
