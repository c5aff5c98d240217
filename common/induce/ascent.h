/* One level up: cuts the text into words, and writes it anew with their ranks.
 *
 * There is a cut before each token that is less than both its neighbours. There is one too before
 * each *trigger*, a symbol chosen by a hash, so that no word is long even where the text only rises
 * or only falls. The symbol 0 is always a trigger. */
#ifndef LZBWT_ASCENT_H
#define LZBWT_ASCENT_H

#include "common/induce/dictionary.h"
#include "common/induce/level.h"

/* Replaces the level by the next, which is about a third as long. `height` varies the triggers.
 * Requires two or more symbols in the alphabet. */
Dictionary ascend(Level *level, uint32_t height);

#endif
