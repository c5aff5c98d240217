/* A *scout* reads a tile from one end, up to the first cut that the tile itself settles.
 *
 * The symbols of a copy are at its source, which may be a copy again. Each step along such a chain
 * waits for memory, so many scouts take their steps together. */
#ifndef LZBWT_SCOUT_H
#define LZBWT_SCOUT_H

#include "common/induce/level.h"

enum { MOST_SCOUTS = 512 };

/* The unread symbols are equal to those from `position` on, for `room` positions. */
typedef struct {
    uint64_t position, room;
} Spot;

/* All zero is valid. It keeps its memory from one use to the next. */
typedef struct {
    RunArray runs; /* in the order of reading; if it has a cut, that is before the last but one */
    bool has_cut;
    uint64_t width;     /* of all that was read */
    uint64_t starts[2]; /* how much of that lies before the last run but one, and the last */

    HeldPhrase *phrase;
    bool backward;
    uint64_t phrase_start; /* the width when it was aimed there */
    Spot next;             /* in the tile */
    Spot resume;           /* the farthest along the chain that probably has room for the rest */
} Scout;

/* Forgets what it has read. */
void scout_reset(Scout *scout);

/* Lets it read on in `tile`. */
void scout_aim(Scout *scout, HeldPhrase *phrase, bool backward);

/* Runs each until it has a cut or its tile has ended. A copy that turns out to be one run becomes a
 * solid, so that a run which is made of copies of itself takes no longer than they are many. */
void scouts_run(const Level *shared, Scout *scouts, size_t count);

#endif
