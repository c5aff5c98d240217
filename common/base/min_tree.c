#include "common/base/min_tree.h"

#include "common/base/numbers.h"

uint64_t *min_tree_reset(MinTree *tree, size_t count)
{
    tree->count = count;
    tree->leaves = (size_t)1 << bit_width(count); /* spare leaves hold 0 and stop each search */
    ARRAY_RESIZE(tree->nodes, 2 * tree->leaves);
    return tree->nodes.at + tree->leaves;
}

void min_tree_build(MinTree *tree)
{
    uint64_t *nodes = tree->nodes.at;
    for (size_t i = tree->count; i < tree->leaves; i++)
        nodes[tree->leaves + i] = 0;
    for (size_t i = tree->leaves - 1; i > 0; i--)
        nodes[i] = min_u64(nodes[2 * i], nodes[2 * i + 1]);
}

void min_tree_free(MinTree *tree)
{
    ARRAY_FREE(tree->nodes);
}

uint64_t min_tree_least(const MinTree *tree, size_t from, size_t to)
{
    const uint64_t *nodes = tree->nodes.at;
    uint64_t least = UINT64_MAX;
    for (from += tree->leaves, to += tree->leaves; from < to; from = (from + 1) / 2, to /= 2)
        least = min_u64(least, min_u64(nodes[from], nodes[to - 1]));
    return least;
}

size_t min_tree_next_below(const MinTree *tree, size_t from, uint64_t bound)
{
    if (!bound)
        return tree->count;
    const uint64_t *nodes = tree->nodes.at;
    size_t node = tree->leaves + from;
    while (nodes[node] >= bound)
        node = node % 2 ? node / 2 + 1 : node + 1;
    while (node < tree->leaves)
        node = 2 * node + (nodes[2 * node] >= bound);
    return node - tree->leaves;
}

/* The last index up to `last` whose value is below `bound`, or 0. */
static size_t previous_below(const MinTree *tree, size_t last, uint64_t bound)
{
    const uint64_t *nodes = tree->nodes.at;
    size_t node = tree->leaves + last;
    while (nodes[node] >= bound) {
        if (!(node & (node - 1)))
            return 0;
        node = node % 2 ? node - 1 : node / 2 - 1;
    }
    while (node < tree->leaves)
        node = 2 * node + (nodes[2 * node + 1] < bound);
    return node - tree->leaves;
}

Range min_tree_lcp_interval(const MinTree *tree, size_t index, uint64_t depth)
{
    return (Range){previous_below(tree, index, depth), min_tree_next_below(tree, index + 1, depth)};
}
