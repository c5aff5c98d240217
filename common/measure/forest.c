#include "common/measure/forest.h"

#include <stdbool.h>

#include "common/base/memory.h"
#include "common/base/work.h"

enum { LOOKAHEAD = 16 };

static inline bool is_right_child(const ForestNode *nodes, uint32_t node)
{
    return nodes[nodes[node].parent].children[RIGHT_CHILD] == node;
}

/* Lifts the node above its parent. What is written to node 0 is never used. */
static inline void rotate(ForestNode *nodes, uint32_t node)
{
    const uint32_t parent = nodes[node].parent;
    const uint32_t grandparent = nodes[parent].parent;
    const bool side = is_right_child(nodes, node);
    const uint32_t inner = nodes[node].children[!side];
    const uint64_t offset = nodes[node].offset;
    nodes[grandparent].children[is_right_child(nodes, parent)] = node;
    nodes[node].parent = grandparent;
    nodes[node].offset += nodes[parent].offset;
    nodes[node].children[!side] = parent;
    nodes[parent].parent = node;
    nodes[parent].offset = -offset;
    nodes[parent].children[side] = inner;
    nodes[inner].parent = parent;
    nodes[inner].offset += offset;
}

void forest_splay(ForestNode *nodes, uint32_t node)
{
    for (uint32_t parent; (parent = nodes[node].parent); rotate(nodes, node)) {
        if (nodes[parent].parent)
            rotate(nodes,
                   is_right_child(nodes, node) == is_right_child(nodes, parent) ? parent : node);
        count_work(1);
    }
}

NodesAround forest_find(ForestNode *nodes, uint32_t member, uint64_t position)
{
    NodesAround found = {0};
    uint32_t deepest = member;
    uint64_t here = 0;
    forest_position(nodes, member);
    for (uint32_t node = member; node; node = nodes[node].children[here <= position]) {
        deepest = node;
        here += nodes[node].offset;
        if (here <= position) {
            found.before = node;
        } else {
            found.after = node;
            found.after_position = here;
        }
    }
    forest_position(nodes, deepest); /* the amortized bound needs this splay */
    if (found.before)
        forest_position(nodes, found.before);
    return found;
}

/* Breadth first, so that the cache misses overlap. */
uint32_t *forest_positions_below(const ForestNode *nodes, uint32_t count, uint32_t limit)
{
    uint32_t *positions = allocate((size_t)count + 1, sizeof *positions);
    uint32_t *queue = allocate((size_t)count + 1, sizeof *queue);
    size_t queued = 0;
    positions[0] = 0; /* the parent of the roots */
    for (uint32_t node = 1; node <= count; node++) {
        positions[node] = limit;
        queue[queued] = node;
        queued += !nodes[node].parent && nodes[node].offset < limit;
    }
    for (size_t i = 0; i < queued; i++) {
        if (i + LOOKAHEAD < queued)
            prefetch(&nodes[queue[i + LOOKAHEAD]]);
        const ForestNode *node = &nodes[queue[i]];
        positions[queue[i]] = positions[node->parent] + (uint32_t)node->offset;
        for (size_t side = 0; side < 2; side++) {
            queue[queued] = node->children[side];
            queued += node->children[side] != 0;
        }
    }
    free(queue);
    count_work(count);
    return positions;
}
