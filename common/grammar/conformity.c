/* By induction on the levels, a grammar conforms if no two rules are alike, each pair joins a left
 * rule with a right one, and no lower level could have joined anything across a rule's seam. */
#include "common/grammar/conformity.h"

#include "common/base/work.h"
#include "common/grammar/levels.h"
#include "common/grammar/node.h"

enum { LOOKAHEAD = 16 };

static uint64_t content_hash(const Node *nodes, const Rule *rule, uint64_t seed)
{
    if (is_leaf(rule))
        return hash_of_leaf(seed, rule->left);
    const Node *left = &nodes[rule->left];
    return is_pair(rule) ? hash_of_pair(left, &nodes[rule->right])
                         : hash_of_power(left, rule->length / left->rule.length);
}

static bool has_duplicates(const Grammar *grammar)
{
    const Rule *rules = grammar->rules.at;
    Table table = table_create(grammar->rules.count);
    bool found = false;
    for (RuleId id = 0; id <= grammar->root && !found; id++) {
        table_prefetch(&table, hash_of_rule(&rules[min_u64(id + LOOKAHEAD, grammar->root)]));
        Probe probe = table_probe(&table, hash_of_rule(&rules[id]));
        while (table_next(&table, &probe))
            found |= same_rule(&rules[probe.id], &rules[id]);
        table_insert(&table, &probe, id);
    }
    table_free(&table);
    return found;
}

static inline bool would_join(const Node *left, const Node *right, uint32_t level)
{
    return is_power_level(level) ? left == right
                                 : goes_left(left, level) && !goes_left(right, level);
}

/* Whether the node's level joins its children, and no lower level joins across its seam. */
static bool joins_first(const Node *nodes, const Node *node, const uint64_t *limits,
                        uint64_t *steps)
{
    const Node *left = &nodes[node->rule.left];
    const Node *right = is_pair(&node->rule) ? &nodes[node->rule.right] : left;
    if (!would_join(left, right, level_of(node)))
        return false;
    for (uint32_t level = level_of(node) - 1; level; ++*steps) {
        if (level_of(left) >= level)
            left = &nodes[nearest_child(&left->rule, BACKWARD)];
        if (level_of(right) >= level)
            right = &nodes[nearest_child(&right->rule, FORWARD)];
        const uint32_t next_split = (uint32_t)max_u64(level_of(left), level_of(right));
        const uint64_t longer = max_u64(left->rule.length, right->rule.length);
        for (; level > next_split && longer <= limits[level]; level--, ++*steps)
            if (would_join(left, right, level))
                return false;
        level = next_split;
    }
    return true;
}

bool grammar_conforms(const Grammar *grammar)
{
    bool conforms = !has_duplicates(grammar);
    uint64_t limits[MAX_LEVEL + 1];
    level_limits(limits);
    uint64_t steps = grammar->rules.count;
    Node *nodes = allocate(grammar->rules.count, sizeof *nodes);
    for (RuleId id = 0; id <= grammar->root && conforms; id++) {
        const Rule *rule = &grammar->rules.at[id];
        nodes[id] =
            node_at_level(*rule, content_hash(nodes, rule, grammar->seed), grammar->levels.at[id]);
        conforms = is_leaf(rule) || joins_first(nodes, &nodes[id], limits, &steps);
    }
    count_work(steps);
    free(nodes);
    return conforms;
}
