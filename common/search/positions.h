/* Locates matches as the r-index does: the toehold gives the last row's position, and phi those of
 * the rows above; see index/samples.h. Many phi walks are interleaved, to overlap cache misses. */
#ifndef LZBWT_POSITIONS_H
#define LZBWT_POSITIONS_H

#include "common/search/matches.h"

/* A phi walk, which stores the positions of `count` more rows at `to`, going upward. */
typedef struct {
    uint64_t position; /* of the current row; while it is sought, what to add to a sample's */
    uint64_t count;
    uint64_t *to;
    MovePosition base; /* a row ... */
    uint64_t above;    /* ... and how far above it the current one is */
    MovePosition walker;
    uint64_t steps; /* that the walker has taken towards a sample */
} PhiWalk;

/* Gives the positions of the matches in their order, in portions of bounded size. Set the first
 * five members; the rest start as zero. */
typedef struct {
    Workspace *work;
    const Index *index;
    const Match *matches;
    size_t count;
    uint64_t most; /* positions of one match */

    size_t begun;     /* the matches whose walks have begun */
    uint64_t pending; /* positions of the last of those that are left for later portions */
    PhiWalk last_walk;
    ARRAY(PhiWalk) walks;
    U64Array positions;
    size_t portion, taken;
} PositionReader;

/* Points at the next positions, and returns how many: at least 1 and at most `wanted`. Requires
 * that the matches have so many left. Even a damaged index gives positions below n. */
size_t next_positions(PositionReader *reader, uint64_t wanted, const uint64_t **positions);

/* Forgets what is left, and turns to other matches. */
void restart_positions(PositionReader *reader, const Match *matches, size_t count);

/* Stores the positions of the `count` rows above one whose position is known, going upward. */
void positions_above(Workspace *work, const Index *index, MovePosition row, uint64_t position,
                     uint64_t count, uint64_t *to);

#endif
