/* Range minimum queries (RMQ) and next smaller values, on a static segment tree. O(log n) each. */
#ifndef LZBWT_MIN_TREE_H
#define LZBWT_MIN_TREE_H

#include "common/base/memory.h"
#include "common/base/numbers.h"

/* All zero is an empty tree; it can be filled many times. */
typedef struct {
    U64Array nodes;
    size_t leaves, count;
} MinTree;

/* Returns room for `count` values. Fill it, then call min_tree_build(). */
uint64_t *min_tree_reset(MinTree *tree, size_t count);
void min_tree_build(MinTree *tree);
void min_tree_free(MinTree *tree);

/* The least value in [from, to); UINT64_MAX if that is empty. */
uint64_t min_tree_least(const MinTree *tree, size_t from, size_t to);

/* The first index from `from` on whose value is below `bound`, or the count. */
size_t min_tree_next_below(const MinTree *tree, size_t from, uint64_t bound);

/* If the values are an LCP array: the strings that share `depth` symbols with string `index`. */
Range min_tree_lcp_interval(const MinTree *tree, size_t index, uint64_t depth);

#endif
