/* A growing sequence of chunk names, in space that follows its distinct content. The names are cut
 * into groups by content, equal groups are kept once, and so on upwards with the groups. */
#ifndef LZBWT_ROPE_H
#define LZBWT_ROPE_H

#include "common/parse/chunks.h"

enum { ROPE_LEVELS = 20 }; /* enough for 2^60 names */

typedef struct {
    uint64_t names, bytes;
} Extent;

typedef struct {
    U32Array members;   /* of each distinct group, and then of the open one */
    ARRAY(Extent) ends; /* above the lowest level: where each member ends in its group */
    U64Array firsts;    /* each group's first member; the last is the open group's */
    Table groups;
    Extent open;
} RopeLevel;

/* All zero is the empty rope. */
typedef struct {
    RopeLevel levels[ROPE_LEVELS];
    size_t height;
} Rope;

/* Consecutive names of the sequence, and what comes before them. */
typedef struct {
    const Name *names;
    size_t count;
    Extent before;
} Strand;

void rope_free(Rope *rope);

/* `positions` are the count + 1 ends of the chunks in the text. */
void rope_append(Rope *rope, const Name *names, const uint64_t *positions, size_t count);

/* A strand that holds the name at `index`. It is valid until the next append. */
Strand rope_strand(const Rope *rope, uint64_t index);

#endif
