/* A segment tree of *tallies*: occurrence counts with first positions. O(log n) per range. */
#ifndef LZBWT_TALLY_TREE_H
#define LZBWT_TALLY_TREE_H

#include "common/base/memory.h"
#include "common/base/numbers.h"

typedef struct {
    uint64_t count, first;
} Tally;

#define EMPTY_TALLY ((Tally){0, UINT64_MAX})

static inline Tally tally_sum(Tally a, Tally b)
{
    return (Tally){a.count + b.count, min_u64(a.first, b.first)};
}

/* All zero is a valid tree. */
typedef ARRAY(Tally) TallyTree;

/* Makes it `count` empty entries. */
static inline void tally_tree_reset(TallyTree *tree, size_t count)
{
    ARRAY_RESIZE(*tree, 2 * count);
    for (size_t i = 0; i < tree->count; i++)
        tree->at[i] = EMPTY_TALLY;
}

static inline void tally_tree_add(TallyTree *tree, size_t index, Tally tally)
{
    for (size_t node = tree->count / 2 + index; node; node /= 2)
        tree->at[node] = tally_sum(tree->at[node], tally);
}

/* To change many entries, set them here and then build the tree again, in O(n). */
static inline Tally *tally_tree_leaves(TallyTree *tree)
{
    return tree->at + tree->count / 2;
}

static inline void tally_tree_build(TallyTree *tree)
{
    for (size_t node = tree->count / 2; node-- > 1;)
        tree->at[node] = tally_sum(tree->at[2 * node], tree->at[2 * node + 1]);
}

/* Clears an entry and its ancestors. Calling it for every entry in use empties the tree. */
static inline void tally_tree_clear(TallyTree *tree, size_t index)
{
    for (size_t node = tree->count / 2 + index; node && tree->at[node].count; node /= 2)
        tree->at[node] = EMPTY_TALLY;
}

static inline Tally tally_tree_sum(const TallyTree *tree, size_t from, size_t to)
{
    Tally sum = EMPTY_TALLY;
    for (from += tree->count / 2, to += tree->count / 2; from < to; from /= 2, to /= 2) {
        if (from % 2)
            sum = tally_sum(sum, tree->at[from++]);
        if (to % 2)
            sum = tally_sum(sum, tree->at[--to]);
    }
    return sum;
}

#endif
