/* A growing sequence of chunk names, in little more space than its distinct content. It is a rope
 * of two levels, leaves and branches, each cut by content, so that equal nodes are stored once. */
#ifndef LZBWT_ROPE_H
#define LZBWT_ROPE_H

#include "common/parse/chunks.h"

typedef struct {
    uint64_t names, bytes;
} Extent;

typedef struct {
    uint32_t first;        /* in the rope's names */
    uint32_t bytes_before; /* in its branch, as are the names before */
    uint16_t names_before, count;
} Leaf;

typedef struct {
    Extent before;
    uint32_t first; /* in the rope's leaves */
    uint16_t count, names;
} Branch;

/* The last branch is open: it still grows, and is not shared. */
typedef struct {
    U32Array names;
    ARRAY(Leaf) leaves;
    ARRAY(Branch) branches;
    U32Array page_branches; /* the branch in which each page of the sequence begins */
    Table known_leaves, known_branches;
} Rope;

/* Consecutive names of the sequence, and what comes before them. */
typedef struct {
    const ChunkName *names;
    size_t count;
    Extent before;
} RopeSlice;

/* The first chunk begins at `position` in the text. */
Rope rope_create(uint64_t position);
void rope_free(Rope *rope);

/* The memory in use, in bytes, with what the tables need while they grow. */
uint64_t rope_footprint(const Rope *rope);

/* `positions` are those in the text of each chunk and of the end. An append also ends a leaf. */
void rope_append(Rope *rope, const ChunkName *names, const uint64_t *positions, size_t count);

/* The leaf that holds the name at `index`. It is valid until the next append. */
RopeSlice rope_slice(const Rope *rope, uint64_t index);

#endif
