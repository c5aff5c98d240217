#include "common/grammar/pipeline.h"

#include <string.h>

#include "common/base/work.h"

static RuleId add_node(Pipeline *pipeline, Rule rule, uint64_t hash, uint32_t level)
{
    const RuleId id = next_id(pipeline->nodes.count);
    ARRAY_PUSH(pipeline->nodes, node_at_level(rule, hash, level));
    return id;
}

void pipeline_start(Pipeline *pipeline, uint64_t seed)
{
    pipeline->seed = seed;
    pipeline->table = table_create(0);
    memset(pipeline->letters, 0xff, sizeof pipeline->letters);
    level_limits(pipeline->limits);
    add_node(pipeline, (Rule){UINT64_MAX, 0, RULE_LEAF}, 0, 0); /* BARRIER */
}

void pipeline_stop(Pipeline *pipeline)
{
    table_free(&pipeline->table);
    ARRAY_FREE(pipeline->batch);
    ARRAY_FREE(pipeline->spare);
    ARRAY_FREE(pipeline->joins);
}

void pipeline_put(Pipeline *pipeline, Symbol symbol)
{
    RuleId leaf = is_letter(symbol) ? pipeline->letters[symbol - FIRST_LETTER] : NO_ID;
    if (leaf == NO_ID)
        leaf = add_node(pipeline, (Rule){1, symbol, RULE_LEAF},
                        hash_of_leaf(pipeline->seed, symbol), 0);
    if (is_letter(symbol))
        pipeline->letters[symbol - FIRST_LETTER] = leaf;
    ARRAY_PUSH(pipeline->batch, (NodeRun){leaf, 1});
}

SPECIALISED RuleId intern(Pipeline *pipeline, Rule rule, uint64_t hash, uint32_t level)
{
    Probe probe = table_probe(&pipeline->table, hash);
    while (table_next(&pipeline->table, &probe))
        if (same_rule(&pipeline->nodes.at[probe.id].rule, &rule))
            return probe.id;
    const RuleId id = add_node(pipeline, rule, hash, level);
    table_insert(&pipeline->table, &probe, id);
    return id;
}

static RuleId power_of(Pipeline *pipeline, NodeRun run, uint32_t level)
{
    const Node *base = &pipeline->nodes.at[run.node];
    const Rule power = {base->rule.length * run.count, run.node, RULE_POWER};
    return intern(pipeline, power, hash_of_power(base, run.count), level);
}

static size_t join_runs(Pipeline *pipeline, uint32_t level, NodeRun *out)
{
    const uint64_t limit = pipeline->limits[level];
    const NodeRun *const end = pipeline->batch.at + pipeline->batch.count;
    NodeRun run = pipeline->waiting[level];
    size_t passed = 0;
    for (const NodeRun *item = pipeline->batch.at; item < end; item++) {
        if (item->node == run.node && pipeline->nodes.at[run.node].rule.length <= limit) {
            run.count += item->count;
            continue;
        }
        if (run.count)
            out[passed++] = (NodeRun){run.count > 1 ? power_of(pipeline, run, level) : run.node, 1};
        run = *item;
    }
    if (pipeline->nodes.at[run.node].rule.length > limit) {
        out[passed++] = run;
        run.count = 0;
    }
    pipeline->waiting[level] = run;
    return passed;
}

/* Finds or adds each pair's node, in three passes so that the cache misses overlap. */
static void intern_pairs(Pipeline *pipeline, uint32_t level, const Join *end, NodeRun *out)
{
    const Node *nodes = pipeline->nodes.at;
    for (Join *join = pipeline->joins.at; join < end; join++) {
        join->hash = hash_of_pair(&nodes[out[join->slot].node], &nodes[join->right]);
        table_prefetch(&pipeline->table, join->hash);
    }
    for (const Join *join = pipeline->joins.at; join < end; join++) {
        Probe probe = table_probe(&pipeline->table, join->hash);
        if (table_next(&pipeline->table, &probe))
            prefetch(&nodes[probe.id]);
    }
    for (const Join *join = pipeline->joins.at; join < end; join++) {
        nodes = pipeline->nodes.at;
        const RuleId left = out[join->slot].node;
        const Rule pair = {nodes[left].rule.length + nodes[join->right].rule.length, left,
                           join->right};
        out[join->slot].node = intern(pipeline, pair, join->hash, level);
    }
}

/* Left and right are random, so a branch on them would be mispredicted; the loop has none. */
static size_t join_pairs(Pipeline *pipeline, uint32_t level, NodeRun *out)
{
    const uint64_t limit = pipeline->limits[level];
    const Node *const nodes = pipeline->nodes.at;
    const NodeRun *const end = pipeline->batch.at + pipeline->batch.count;
    ARRAY_RESERVE(pipeline->joins, pipeline->batch.count);
    Join *join = pipeline->joins.at;
    out[0] = pipeline->waiting[level];
    uint32_t after_left = out[0].count != 0;
    uint32_t passed = after_left;
    for (const NodeRun *item = pipeline->batch.at; item < end; item++) {
        const Node *node = &nodes[item->node];
        const uint32_t is_short = node->rule.length <= limit;
        const uint32_t is_left = is_short & goes_left(node, level);
        const uint32_t joined = after_left & is_short & ~is_left;
        join->slot = passed - 1;
        join->right = item->node;
        out[passed] = *item;
        join += joined;
        passed += 1 - joined;
        after_left = is_left;
    }
    pipeline->waiting[level] = (NodeRun){end[-1].node, after_left};
    intern_pairs(pipeline, level, join, out);
    return passed - after_left;
}

void pipeline_join(Pipeline *pipeline, uint32_t level)
{
    count_work(pipeline->batch.count);
    ARRAY_RESERVE(pipeline->spare, pipeline->batch.count + 1);
    pipeline_swap(pipeline, is_power_level(level)
                                ? join_runs(pipeline, level, pipeline->spare.at)
                                : join_pairs(pipeline, level, pipeline->spare.at));
}
