#include "common/round/wavelet.h"

#include "common/base/work.h"

void wavelet_load(WaveletTree *tree, const Context *entries, uint32_t count)
{
    count_work(count);
    tree->entries = entries;
    ARRAY_RESIZE(tree->by_string, count);
    ARRAY_RESIZE(tree->rank_starts, count + 2);
    uint32_t *starts = memset(tree->rank_starts.at, 0, (count + 2) * sizeof *starts);
    for (uint32_t i = 0; i < count; i++)
        starts[entries[i].left_rank + 2]++;
    for (uint32_t rank = 2; rank <= count; rank++)
        starts[rank] += starts[rank - 1];
    uint64_t *lcp = min_tree_reset(&tree->lcp, count);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t slot = starts[entries[i].left_rank + 1]++;
        tree->by_string.at[slot] = i;
        lcp[slot] = UINT64_MAX;
    }
    for (uint32_t i = 0; i < count; i++)
        lcp[starts[entries[i].left_rank]] = entries[i].left_shared;
    min_tree_build(&tree->lcp);
    tally_tree_reset(&tree->heavy, count);
    tree->held = (Range){0, 0};
}

void wavelet_free(WaveletTree *tree)
{
    ARRAY_FREE(tree->by_string);
    ARRAY_FREE(tree->rank_starts);
    min_tree_free(&tree->lcp);
    ARRAY_FREE(tree->heavy);
    ARRAY_FREE(tree->children);
    ARRAY_FREE(tree->light);
    ARRAY_FREE(tree->scratch);
}

WaveletNode wavelet_node(const WaveletTree *tree, uint32_t entry, uint64_t depth)
{
    const uint32_t slot = tree->rank_starts.at[tree->entries[entry].left_rank];
    count_searches(1, tree->by_string.count);
    const Range range = min_tree_lcp_interval(&tree->lcp, slot, depth);
    return (WaveletNode){(uint32_t)range.from, (uint32_t)range.to, depth};
}

/* A node is heavy here if it has more than half the entries of its nearest scheduled ancestor. Each
 * heavy path is visited from the bottom up, so an entry is added to the sums only once on it. */
void wavelet_schedule(WaveletTree *tree, const WaveletNode *nodes, uint32_t count, uint32_t *order)
{
    ARRAY_RESERVE(tree->children, count);
    uint32_t *path = tree->children.at; /* the ancestors of the current node */
    ARRAY_RESIZE(tree->light, count);
    Keyed *keys = tree->light.at; /* the top of the node's heavy path, then the deepest first */
    for (uint32_t i = 0, depth = 0; i < count; i++) {
        while (depth && nodes[path[depth - 1]].to <= nodes[i].from)
            depth--;
        const WaveletNode *parent = depth ? &nodes[path[depth - 1]] : NULL;
        const bool heavy = parent && nodes[i].to - nodes[i].from > (parent->to - parent->from) / 2;
        const uint64_t top = heavy ? keys[path[depth - 1]].key >> 32 : i;
        keys[i] = (Keyed){top << 32 | (count - i), i};
        path[depth++] = i;
    }
    count_searches(count, count);
    sort_keyed(keys, count, &tree->scratch);
    for (uint32_t i = 0; i < count; i++)
        order[i] = keys[i].id;
}

static void hold(WaveletTree *tree, size_t from, size_t to)
{
    const size_t all = tree->by_string.count;
    const bool rebuilds = (to - from) * bit_width(all) > all;
    count_searches(to - from, all); /* removing them later costs no more */
    for (size_t slot = from; slot < to; slot++) {
        const uint32_t entry = tree->by_string.at[slot];
        const Tally tally = {tree->entries[entry].count, tree->entries[entry].position};
        if (rebuilds)
            tally_tree_leaves(&tree->heavy)[entry] = tally;
        else
            tally_tree_add(&tree->heavy, entry, tally);
    }
    if (rebuilds)
        tally_tree_build(&tree->heavy);
}

static void hold_exactly(WaveletTree *tree, Range wanted)
{
    if (tree->held.from < wanted.from || tree->held.to > wanted.to) {
        for (size_t slot = tree->held.from; slot < tree->held.to; slot++)
            tally_tree_clear(&tree->heavy, tree->by_string.at[slot]);
        tree->held = (Range){wanted.from, wanted.from};
    }
    hold(tree, wanted.from, tree->held.from);
    hold(tree, tree->held.to, wanted.to);
    tree->held = wanted;
}

static void add_light(WaveletTree *tree, Range range, uint32_t child)
{
    for (size_t slot = range.from; slot < range.to; slot++)
        ARRAY_PUSH(tree->light, (Keyed){tree->by_string.at[slot], child});
}

void wavelet_visit(WaveletTree *tree, WaveletNode node)
{
    tree->children.count = tree->light.count = 0;
    Range heavy = {node.from, node.from};
    for (Range child = heavy; child.to < node.to;) {
        child = (Range){child.to, min_tree_next_below(&tree->lcp, child.to + 1, node.depth + 1)};
        const uint32_t number = (uint32_t)tree->children.count;
        ARRAY_PUSH(tree->children, tree->by_string.at[child.from]);
        if (child.to - child.from > heavy.to - heavy.from) {
            add_light(tree, heavy, tree->heavy_child);
            heavy = child;
            tree->heavy_child = number;
        } else {
            add_light(tree, child, number);
        }
    }
    count_searches(tree->children.count + tree->light.count, tree->by_string.count);
    sort_keyed(tree->light.at, tree->light.count, &tree->scratch);
    hold_exactly(tree, heavy);
}
