#include "common/grammar/copies.h"

#include "common/base/work.h"

/* For each level, the pieces that a copy may need before its cover, and in all. */
enum { FRONT_ROOM = 2, COPY_ROOM = 8 };

/* Covering a copy */

/* Adds the largest pieces that cover [from, to) of the copies of `id`, laid end to end. Returns the
 * steps that it took. */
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
static void fetch_sources(const BatchCopies *copies, const Pipeline *pipeline)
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
    fetch_sources(copies, pipeline);
    const size_t levels = pipeline->top + 1;
    ARRAY_RESERVE(copies->covers, copies->count * COPY_ROOM * levels);
    for (size_t i = 0; i < copies->count; i++) {
        BatchCopy *copy = &copies->at[i];
        copy->front = copies->covers.at + (i * COPY_ROOM + FRONT_ROOM) * levels;
        copy->back = copy->front - 1;
        cover_source(pipeline, copy);
    }
}

/* Peeling */

typedef struct {
    const Node *nodes;
    uint32_t level;
    uint64_t limit;
    NodeRun *out;
    uint64_t steps;
} Peeler;

/* Whether the copy's outermost symbol below the level could join a neighbour on that side. Until it
 * is peeled off, it only grows from level to level, so one that is too long needs no descent. */
SPECIALISED bool is_loose(Peeler *peeler, BatchCopy *copy, bool at_front)
{
    if (copy->outermost[at_front] > peeler->limit)
        return false;
    const Node *node = &peeler->nodes[(at_front ? copy->front : copy->back)->node];
    for (; level_of(node) >= peeler->level; peeler->steps++)
        node = &peeler->nodes[nearest_child(&node->rule, at_front ? FORWARD : BACKWARD)];
    copy->outermost[at_front] = node->rule.length;
    return node->rule.length <= peeler->limit &&
           (is_power_level(peeler->level) || goes_left(node, peeler->level) != at_front);
}

/* Takes that symbol off the copy with all its copies, if it is loose; else a count of 0. */
SPECIALISED NodeRun peel(Peeler *peeler, BatchCopy *copy, bool at_front)
{
    const Node *nodes = peeler->nodes;
    const ptrdiff_t outward = at_front ? -1 : 1;
    NodeRun *end = at_front ? copy->front : copy->back;
    if (copy->front > copy->back || !is_loose(peeler, copy, at_front))
        return (NodeRun){BARRIER, 0};
    while (level_of(&nodes[end->node]) >= peeler->level) {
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

static inline void put_piece(Peeler *peeler, NodeRun piece)
{
    *peeler->out = piece;
    peeler->out += piece.count != 0;
}

void copies_peel(BatchCopies *copies, Pipeline *pipeline, uint32_t level)
{
    ARRAY_RESERVE(pipeline->spare, pipeline->batch.count + 2 * copies->count);
    Peeler peeler = {pipeline->nodes.at, level, pipeline->limits[level], pipeline->spare.at, 0};
    const NodeRun *const end = pipeline->batch.at + pipeline->batch.count;
    const BatchCopy *next = copies->at;
    copies->count = 0;
    for (const NodeRun *piece = pipeline->batch.at; piece < end; piece++) {
        if (piece->node != BARRIER) {
            *peeler.out++ = *piece;
            continue;
        }
        BatchCopy copy = *next++;
        put_piece(&peeler, peel(&peeler, &copy, true));
        const NodeRun last = peel(&peeler, &copy, false);
        if (copy.front <= copy.back) {
            put_piece(&peeler, *piece);
            copies->at[copies->count++] = copy;
            prefetch(&peeler.nodes[peeler.nodes[copy.front->node].rule.left]);
            prefetch(&peeler.nodes[peeler.nodes[copy.back->node].rule.right]);
        }
        put_piece(&peeler, last);
    }
    pipeline_swap(pipeline, (size_t)(peeler.out - pipeline->spare.at));
    count_work(peeler.steps);
}
