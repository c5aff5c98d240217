/* Joins parses that were made apart, each of which has the material they share as literal strings.
 * So only strings are looked up, by sampled k-mers, in the strings that went before:
 *
 *     in     GATTACAGATTACA…CAT (copy) $1 GATTACAGATTACA…CTT (copy) $2
 *     out    GATTACAGATTACA…CAT (copy) $1 (copy of 0)     TT (copy) $2
 *
 * The time follows the phrases and the strings' letters, however long the copies are. */
#ifndef LZBWT_JOINER_H
#define LZBWT_JOINER_H

#include "common/base/text.h"

typedef struct Joiner Joiner;

/* It keeps letters, at about 1.5 bytes each, until they take `allowance` bytes. Later strings are
 * still looked up, but are no sources. */
Joiner *joiner_create(uint64_t allowance, PhraseSink out);

/* Takes the valid phrases of the whole text. How its strings are cut does not matter. */
PhraseSink joiner_sink(Joiner *joiner);

/* Passes on the last phrases, and frees the joiner. */
void joiner_finish(Joiner *joiner);

#endif
