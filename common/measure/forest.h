/* Points on a line in splay trees (Sleator and Tarjan), so that a range of them can move at once.
 *
 * A node stores its position relative to its parent's, so one addition at a root moves a tree.
 * Each function takes O(log r) amortized time for r nodes. Node 0 stands for none. */
#ifndef LZBWT_FOREST_H
#define LZBWT_FOREST_H

#include <stdint.h>

typedef enum { LEFT_CHILD, RIGHT_CHILD } ChildSide;

typedef struct {
    uint64_t offset; /* modulo 2^64; a root's is its position */
    uint32_t children[2], parent;
    uint32_t twin; /* for the caller */
} ForestNode;

/* For forest_position(). */
void forest_splay(ForestNode *nodes, uint32_t node);

/* Returns the node's position, and splays it to the root of its tree. */
static inline uint64_t forest_position(ForestNode *nodes, uint32_t node)
{
    if (nodes[node].parent)
        forest_splay(nodes, node);
    return nodes[node].offset;
}

/* The predecessor and the successor of a position in a tree. */
typedef struct {
    uint32_t before, after; /* the last at or before it, and the first after it */
    uint64_t after_position;
} NodesAround;

/* Searches the tree that holds `member`. Its root is then `before`, or `after` if that is none. */
NodesAround forest_find(ForestNode *nodes, uint32_t member, uint64_t position);

/* The positions of the nodes 1 .. count, in an array by node, with `limit` for those in trees whose
 * root is not below it. It changes no tree, and takes O(count) time. */
uint32_t *forest_positions_below(const ForestNode *nodes, uint32_t count, uint32_t limit);

/* Makes a root's subtree a tree of its own, and returns that. */
static inline uint32_t forest_detach(ForestNode *nodes, uint32_t root, ChildSide side)
{
    const uint32_t child = nodes[root].children[side];
    nodes[root].children[side] = 0;
    nodes[child].parent = 0;
    nodes[child].offset += nodes[root].offset;
    return child;
}

/* The inverse. Requires that `root` has no child on that side, and that `child` is a root or 0. */
static inline void forest_attach(ForestNode *nodes, uint32_t root, ChildSide side, uint32_t child)
{
    nodes[root].children[side] = child;
    nodes[child].parent = root;
    nodes[child].offset -= nodes[root].offset;
}

#endif
