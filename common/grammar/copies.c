#include "common/grammar/copies.h"

#include "common/base/work.h"

/* The runs reserved for a copy, per level: in front of its cover, and in all. */
enum { FRONT_ROOM = 2, COPY_ROOM = 8 };

/* Covering a copy */

/* Appends the largest runs of nodes that cover [from, to) of `id` repeated. Returns its steps. */
static uint64_t cover(const Node *nodes, BatchCopy *copy, RuleId id, uint64_t from, uint64_t to)
{
    for (uint64_t steps = 1;; steps++) {
        const Rule *rule = &nodes[id].rule;
        if (to > rule->length) {
            const uint64_t skipped = from - from % rule->length;
            from -= skipped;
            to -= skipped;
        }
        if (from && to > rule->length) {
            steps += cover(nodes, copy, id, from, rule->length);
            from = 0;
            to -= rule->length;
        }
        if (!from && to >= rule->length) {
            *++copy->back = (NodeRun){id, to == rule->length ? 1 : to / rule->length};
            to -= copy->back->count * rule->length;
            if (!to)
                return steps;
        }
        id = rule->left;
        if (is_power(rule))
            continue;
        prefetch(&nodes[rule->right]);
        const uint64_t middle = nodes[id].rule.length;
        if (to <= middle)
            continue;
        if (from < middle)
            steps += cover(nodes, copy, id, from, middle);
        id = rule->right;
        from = minus_or_zero(from, middle);
        to -= middle;
    }
}

static void cover_source(const Pipeline *pipeline, BatchCopy *copy)
{
    uint64_t steps = 0;
    uint64_t from = copy->from;
    for (uint32_t level = pipeline_level_at(pipeline, from); from < copy->to; level--, steps++) {
        const uint64_t start = pipeline->received[level + 1];
        const uint64_t end = min_u64(pipeline->received[level], copy->to);
        if (from < end)
            steps += cover(pipeline->nodes.at, copy, pipeline->waiting[level].node, from - start,
                           end - start);
        from = end;
    }
    count_work(steps);
}

/* Descends to both ends of all sources at once, to have their nodes in the cache. */
static void prefetch_sources(const BatchCopies *copies, const Pipeline *pipeline)
{
    const Node *nodes = pipeline->nodes.at;
    Place places[2 * BATCH_COPIES];
    size_t count = 2 * copies->count;
    for (size_t i = 0; i < count; i++) {
        const uint64_t end = i % 2 ? copies->at[i / 2].to - 1 : copies->at[i / 2].from;
        const uint32_t level = pipeline_level_at(pipeline, end);
        const RuleId id = pipeline->waiting[level].node;
        places[i] = (Place){id, (end - pipeline->received[level + 1]) % nodes[id].rule.length};
    }
    for (size_t kept = 0; count > 2; count = kept, kept = 0) {
        for (size_t i = 0; i < count; i++) {
            const Rule *rule = &nodes[places[i].rule].rule;
            if (is_leaf(rule))
                continue;
            const uint64_t middle = nodes[rule->left].rule.length;
            const uint64_t offset = is_pair(rule) ? places[i].offset : places[i].offset % middle;
            const uint64_t beyond = -(uint64_t)(offset >= middle);
            const RuleId child = rule->left ^ ((rule->left ^ rule->right) & (RuleId)beyond);
            places[kept++] = (Place){child, offset - (middle & beyond)};
            prefetch(&nodes[nodes[child].rule.left]);
            prefetch(&nodes[nodes[child].rule.right]);
        }
    }
}

void copies_cover(BatchCopies *copies, const Pipeline *pipeline)
{
    prefetch_sources(copies, pipeline);
    const size_t levels = pipeline->top + 1;
    ARRAY_RESERVE(copies->covers, copies->count * COPY_ROOM * levels);
    for (size_t i = 0; i < copies->count; i++) {
        BatchCopy *copy = &copies->at[i];
        copy->front = copies->covers.at + (i * COPY_ROOM + FRONT_ROOM) * levels;
        copy->back = copy->front - 1;
        cover_source(pipeline, copy);
    }
}

/* Popping */

typedef struct {
    const Node *nodes;
    uint32_t level;
    uint64_t limit;
    NodeRun *out;
    uint64_t steps;
} PopState;

/* Whether the level could join the copy's first (or last) symbol to a neighbour. That symbol only
 * grows from level to level until it is popped, so one known to be too long needs no descent. */
SPECIALISED bool must_pop(PopState *state, BatchCopy *copy, bool at_front)
{
    if (copy->outermost[at_front] > state->limit)
        return false;
    const Node *node = &state->nodes[(at_front ? copy->front : copy->back)->node];
    for (; level_of(node) >= state->level; state->steps++)
        node = &state->nodes[nearest_child(&node->rule, at_front ? FORWARD : BACKWARD)];
    copy->outermost[at_front] = node->rule.length;
    return node->rule.length <= state->limit &&
           (is_power_level(state->level) || goes_left(node, state->level) != at_front);
}

/* Removes and returns the whole run of that symbol, if it must be popped; else an empty run. */
SPECIALISED NodeRun pop(PopState *state, BatchCopy *copy, bool at_front)
{
    const Node *nodes = state->nodes;
    const ptrdiff_t outward = at_front ? -1 : 1;
    NodeRun *end = at_front ? copy->front : copy->back;
    if (copy->front > copy->back || !must_pop(state, copy, at_front))
        return (NodeRun){BARRIER, 0};
    while (level_of(&nodes[end->node]) >= state->level) {
        const Rule *rule = &nodes[end->node].rule;
        if (--end->count)
            end += outward;
        if (is_power(rule)) {
            *end = (NodeRun){rule->left, rule->length / nodes[rule->left].rule.length};
            continue;
        }
        *end = (NodeRun){at_front ? rule->right : rule->left, 1};
        prefetch(&nodes[end->node]);
        end += outward;
        *end = (NodeRun){at_front ? rule->left : rule->right, 1};
    }
    *(at_front ? &copy->front : &copy->back) = end - outward;
    copy->outermost[at_front] = 0;
    return *end;
}

static inline void put_run(PopState *state, NodeRun item)
{
    *state->out = item;
    state->out += item.count != 0;
}

void copies_pop(BatchCopies *copies, Pipeline *pipeline, uint32_t level)
{
    ARRAY_RESERVE(pipeline->spare, pipeline->batch.count + 2 * copies->count);
    PopState state = {pipeline->nodes.at, level, pipeline->limits[level], pipeline->spare.at, 0};
    const NodeRun *const end = pipeline->batch.at + pipeline->batch.count;
    const BatchCopy *next = copies->at;
    copies->count = 0;
    for (const NodeRun *item = pipeline->batch.at; item < end; item++) {
        if (item->node != BARRIER) {
            *state.out++ = *item;
            continue;
        }
        BatchCopy copy = *next++;
        put_run(&state, pop(&state, &copy, true));
        const NodeRun last = pop(&state, &copy, false);
        if (copy.front <= copy.back) {
            put_run(&state, *item);
            copies->at[copies->count++] = copy;
            prefetch(&state.nodes[state.nodes[copy.front->node].rule.left]);
            prefetch(&state.nodes[state.nodes[copy.back->node].rule.right]);
        }
        put_run(&state, last);
    }
    pipeline_swap(pipeline, (size_t)(state.out - pipeline->spare.at));
    count_work(state.steps);
}
