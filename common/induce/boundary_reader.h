/* Reads a phrase from one end, up to the first LMS position that does not depend on its neighbours.
 * The symbols of a copy are at its source, which may be a copy again. Each step along such a chain
 * is a cache miss, so many readers are interleaved. */
#ifndef LZBWT_BOUNDARY_READER_H
#define LZBWT_BOUNDARY_READER_H

#include "common/induce/level.h"

enum { MOST_READERS = 512 };

/* The unread symbols are equal to those from `position` on, for `room` positions. */
typedef struct {
    uint64_t position, room;
} Extent;

/* All zero is valid. It keeps its memory from one use to the next. */
typedef struct {
    RunArray runs; /* as read; with `has_lms`, the last but one begins at an LMS position */
    bool has_lms;
    uint64_t width;     /* of all that was read */
    uint64_t starts[2]; /* how much of that lies before the last run but one, and the last */

    HeldPhrase *phrase;
    bool backward;
    uint64_t phrase_start; /* `width` when it entered the phrase */
    Extent next;           /* where the unread symbols begin */
    Extent resume; /* the farthest point on the chain that probably holds all it still needs */
} BoundaryReader;

void reader_reset(BoundaryReader *reader);

/* Makes it continue in `phrase`, keeping what it has read. */
void reader_enter(BoundaryReader *reader, HeldPhrase *phrase, bool backward);

/* Runs each until it finds an LMS position or its phrase ends. A copy that proves to be one run
 * becomes a HELD_RUN, so that a run made of copies of itself costs only a step for each copy. */
void readers_run(const Level *shared, BoundaryReader *readers, size_t count);

#endif
