/* A rule under construction, with the hash from which recompression draws its random partition into
 * left and right symbols. The hash depends on the rule's parse tree and the seed, not on its id. */
#ifndef LZBWT_NODE_H
#define LZBWT_NODE_H

#include "common/grammar/grammar.h"

enum { LEVEL_BITS = 16 };

typedef struct {
    Rule rule;
    uint64_t tag; /* the hash in the high bits, the level in the low LEVEL_BITS */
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
