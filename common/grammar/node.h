/* The random choices of recompression. They depend on a rule's content, not on its number. */
#ifndef LZBWT_NODE_H
#define LZBWT_NODE_H

#include "common/grammar/grammar.h"

enum { LEVEL_BITS = 16 };

typedef struct {
    Rule rule;
    uint64_t tag; /* a hash of the content, above the level */
} Node;

static inline Node node_at_level(Rule rule, uint64_t hash, uint32_t level)
{
    return (Node){rule, hash << LEVEL_BITS | level};
}

static inline uint32_t level_of(const Node *node)
{
    return (uint16_t)node->tag;
}

static inline uint64_t hash_of_leaf(uint64_t seed, Symbol symbol)
{
    return hash_pair(seed, symbol);
}

static inline uint64_t hash_of_pair(const Node *left, const Node *right)
{
    return hash_pair(left->tag, right->tag);
}

static inline uint64_t hash_of_power(const Node *base, uint64_t exponent)
{
    return hash_pair(~base->tag, exponent);
}

/* Whether the node is on the left in the pairs of `level`. */
static inline bool goes_left(const Node *node, uint32_t level)
{
    const uint64_t mixed = (node->tag + level) * UINT64_C(0x9e3779b97f4a7c15);
    return ((mixed ^ mixed >> 31) * UINT64_C(0xd6e8feb86659fd93)) >> 63;
}

#endif
