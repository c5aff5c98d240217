/* Online recompression: the text passes through all levels in batches. Each level holds back at
 * most one run of nodes, which may yet join the next symbol. So between two batches, the text so
 * far is the concatenation of these *waiting* runs, from the top level down. */
#ifndef LZBWT_PIPELINE_H
#define LZBWT_PIPELINE_H

#include "common/grammar/levels.h"
#include "common/grammar/node.h"

/* A node that is too long for any level, so that nothing is joined across it. */
enum { BARRIER = 0 };

/* `count` copies of a node; none if 0. */
typedef struct {
    RuleId node;
    uint64_t count;
} NodeRun;

typedef ARRAY(NodeRun) NodeRunArray;

typedef struct {
    uint32_t slot; /* of the left node in the batch */
    RuleId right;
    uint64_t hash;
} Join;

typedef struct {
    uint64_t seed;
    ARRAY(Node) nodes;
    Table table;
    RuleId letters[256];
    uint64_t limits[MAX_LEVEL + 1];
    NodeRun waiting[MAX_LEVEL + 1];
    uint64_t received[MAX_LEVEL + 2]; /* how much of the text has reached each level */
    uint32_t top;                     /* the highest level reached so far */
    NodeRunArray batch, spare;
    ARRAY(Join) joins;
} Pipeline;

/* Requires a zeroed struct. */
void pipeline_start(Pipeline *pipeline, uint64_t seed);

/* Frees all but the nodes. */
void pipeline_stop(Pipeline *pipeline);

/* Appends a leaf to the batch. */
void pipeline_put(Pipeline *pipeline, Symbol symbol);

/* Applies `level` to the batch, which holds the output of the level below. Counts above 1 are
 * allowed only at a power level. */
void pipeline_join(Pipeline *pipeline, uint32_t level);

/* The level whose waiting run holds a position of the text before the batch. */
static inline uint32_t pipeline_level_at(const Pipeline *pipeline, uint64_t position)
{
    uint32_t level = 1;
    for (uint32_t step = 512; step; step /= 2)
        level +=
            level + step <= MAX_LEVEL && pipeline->received[level + step] > position ? step : 0;
    return level;
}

/* Makes the first `count` runs of `spare` the batch. */
static inline void pipeline_swap(Pipeline *pipeline, size_t count)
{
    const NodeRunArray batch = {pipeline->spare.at, count, pipeline->spare.capacity};
    pipeline->spare = pipeline->batch;
    pipeline->batch = batch;
}

#endif
