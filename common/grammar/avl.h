/* Builds Rytter's AVL grammar (the paper's Theorem 6.1) in one pass over a parse, in O(log n) steps
 * per phrase. A rule's level is its height, and no two rules have the same children. */
#ifndef LZBWT_AVL_H
#define LZBWT_AVL_H

#include "common/grammar/grammar.h"

typedef struct AvlBuilder AvlBuilder;

AvlBuilder *avl_create(void);

/* Takes the valid phrases of a text, the terminator excepted. */
PhraseSink avl_sink(AvlBuilder *builder);

/* Adds the terminator, and frees the builder. */
Grammar avl_finish(AvlBuilder *builder, Order order);

/* Appends a *slice*, in place of literals: one leaf for `length` symbols that need not be known. */
void avl_add_slice(AvlBuilder *builder, uint64_t length);

/* Emits a text built from slices as a parse whose chains of copies are O(log n) long, and frees the
 * builder. Each slice that was added comes as a copy of its own position. */
void avl_finish_slices(AvlBuilder *builder, PhraseSink sink);

#endif
