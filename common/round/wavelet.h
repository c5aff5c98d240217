/* The compressed wavelet tree (the paper's Lemma 5.11 and Theorem 5.14) of a sequence W of equally
 * long strings.
 *
 * Node X has the entries of W that begin with X, and B_X lists their next symbols. Here W is given
 * as weighted entries, and nodes are visited one at a time instead of being stored: a visit lists
 * the entries of the node's light children, and sums over any range those of its heavy child. That
 * is B_X with its runs of the heavy symbol left implicit. Visiting any m nodes in the order of
 * wavelet_schedule() takes O((|W| log |W| + m) log |W|) time. */
#ifndef LZBWT_WAVELET_H
#define LZBWT_WAVELET_H

#include "common/base/min_tree.h"
#include "common/base/sort.h"
#include "common/base/tally_tree.h"
#include "common/sync/sync_set.h"

/* The entries by_string[from..to), which share `depth` symbols. */
typedef struct {
    uint32_t from, to;
    uint64_t depth;
} WaveletNode;

/* All zero is valid, and a tree can be loaded many times. */
typedef struct {
    const Context *entries;
    U32Array by_string, rank_starts; /* the entries in the order of their strings */
    MinTree lcp;                     /* between neighbours in that order */
    TallyTree heavy;                 /* by entry; it holds by_string[held.from..held.to) */
    Range held;

    U32Array children;    /* of the visited node: an entry of each child, by rising symbol */
    uint32_t heavy_child; /* an index into `children` */
    KeyedArray light;     /* the other children's entries (key), ascending, with their child (id) */
    KeyedArray scratch;
} WaveletTree;

/* W is the reversed left parts of one group of contexts, each repeated by its count. */
void wavelet_load(WaveletTree *tree, const Context *entries, uint32_t count);
void wavelet_free(WaveletTree *tree);

/* The node of the first `depth` symbols of an entry's string. */
WaveletNode wavelet_node(const WaveletTree *tree, uint32_t entry, uint64_t depth);

/* Preorder: an ancestor comes before its descendants. */
static inline bool wavelet_node_precedes(const WaveletNode *a, const WaveletNode *b)
{
    return a->from != b->from ? a->from < b->from : a->depth < b->depth;
}

/* For distinct nodes in preorder, fills `order` with their indices, heavy path by heavy path. */
void wavelet_schedule(WaveletTree *tree, const WaveletNode *nodes, uint32_t count, uint32_t *order);

/* Sets `children`, `heavy_child` and `light` for the node. */
void wavelet_visit(WaveletTree *tree, WaveletNode node);

/* The entries in [from, to) that belong to the visited node's heavy child. */
static inline Tally wavelet_heavy(const WaveletTree *tree, size_t from, size_t to)
{
    return tally_tree_sum(&tree->heavy, from, to);
}

#endif
