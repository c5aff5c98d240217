/* Builds the AVL grammar (Theorem 6.1 of the paper) in one pass over a parse, in
 * O(log n) steps a phrase. A rule's level is its height, and no two rules have the same children.
 */
#ifndef LZBWT_AVL_H
#define LZBWT_AVL_H

#include "common/grammar/grammar.h"

typedef struct AvlBuilder AvlBuilder;

AvlBuilder *avl_create(void);

/* Takes the valid phrases of a text, the terminator excepted. */
PhraseSink avl_sink(AvlBuilder *builder);

/* Adds the terminator, and frees the builder. */
Grammar avl_finish(AvlBuilder *builder, Order order);

/* Gives up a builder without finishing it. */
void avl_free(AvlBuilder *builder);

#endif
