#include "common/round/anchored.h"

#include "common/base/packed.h"
#include "common/base/progress.h"
#include "common/base/threads.h"
#include "common/base/work.h"
#include "common/round/wavelet.h"

enum { RUNS_A_TASK = TASK_SIZE / 24 };

typedef struct {
    WaveletNode node;
    uint32_t entry; /* the anchor's context, within its group */
    OpenRun *open;
} AnchoredRun;

typedef struct {
    uint64_t ell;
    Patch patch; /* only its runs: those of one task */
    WaveletTree tree;
    MinTree right_shared;
    ARRAY(AnchoredRun) queries;
    U32Array query_order, node_starts, node_order, scratch;
    ARRAY(WaveletNode) nodes;
} Refiner;

Range group_of(const SyncSet *set, size_t context)
{
    Range group = {context, context + 1};
    while (set->contexts.at[group.from].right_shared)
        group.from--;
    while (group.to < set->contexts.count && set->contexts.at[group.to].right_shared)
        group.to++;
    return group;
}

/* The symbol that leads from the visited node to a child: the one before Y. */
static uint64_t child_symbol(const WaveletTree *tree, uint32_t child, uint64_t offset)
{
    const uint64_t start = tree->entries[tree->children.at[child]].position - offset;
    return start ? SYMBOL_AT + (start - 1) : TERMINATOR;
}

/* Rows that agree for 2 ell symbols form a block. A block without a light entry has the heavy
 * child's symbol, so only the blocks of the light entries are looked at. */
static void answer(Refiner *refiner, const AnchoredRun *query)
{
    const WaveletTree *tree = &refiner->tree;
    const uint64_t offset = query->node.depth;
    const uint64_t heavy_symbol = child_symbol(tree, tree->heavy_child, offset);
    const Range rows =
        min_tree_lcp_interval(&refiner->right_shared, query->entry, refiner->ell - offset);
    const Keyed *light = tree->light.at;
    size_t next = keyed_lower_bound(light, tree->light.count, rows.from);
    size_t done = rows.from;

    const size_t first = next;
    patch_begin(&refiner->patch, query->open);
    while (next < tree->light.count && light[next].key < rows.to) {
        const Range block = min_tree_lcp_interval(&refiner->right_shared, light[next].key,
                                                  2 * refiner->ell - offset);
        patch_append(&refiner->patch, query->open,
                     (Run){heavy_symbol, wavelet_heavy(tree, done, block.from).count});
        Tally members = wavelet_heavy(tree, block.from, block.to);
        const uint32_t child = light[next].id;
        bool uniform = !members.count;
        for (; next < tree->light.count && light[next].key < block.to; next++) {
            const Context *entry = &tree->entries[light[next].key];
            members = tally_sum(members, (Tally){entry->count, entry->position});
            uniform &= light[next].id == child;
        }
        const uint64_t value =
            uniform ? child_symbol(tree, child, offset) : OPEN_RUN + (members.first - offset);
        patch_append(&refiner->patch, query->open, (Run){value, members.count});
        done = block.to;
    }
    patch_append(&refiner->patch, query->open,
                 (Run){heavy_symbol, wavelet_heavy(tree, done, rows.to).count});
    count_searches(3 * (1 + next - first), tree->by_string.count);
}

static inline bool query_precedes(const void *queries, uint32_t first, uint32_t second)
{
    const AnchoredRun *all = queries;
    return wavelet_node_precedes(&all[first].node, &all[second].node);
}

/* Sorts the queries, and lists their distinct nodes with the start of each one's queries. */
static void collect_nodes(Refiner *refiner)
{
    const AnchoredRun *queries = refiner->queries.at;
    const uint32_t count = (uint32_t)refiner->queries.count;
    ARRAY_RESIZE(refiner->query_order, count);
    uint32_t *order = refiner->query_order.at;
    for (uint32_t i = 0; i < count; i++)
        order[i] = i;
    count_searches(count, count);
    sort_ids(order, count, &refiner->scratch, query_precedes, queries);
    refiner->nodes.count = refiner->node_starts.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (i == 0 || query_precedes(queries, order[i - 1], order[i])) {
            ARRAY_PUSH(refiner->nodes, queries[order[i]].node);
            ARRAY_PUSH(refiner->node_starts, i);
        }
    }
    ARRAY_PUSH(refiner->node_starts, count);
}

static void answer_all(Refiner *refiner)
{
    collect_nodes(refiner);
    const uint32_t count = (uint32_t)refiner->nodes.count;
    ARRAY_RESIZE(refiner->node_order, count);
    wavelet_schedule(&refiner->tree, refiner->nodes.at, count, refiner->node_order.at);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t node = refiner->node_order.at[i];
        wavelet_visit(&refiner->tree, refiner->nodes.at[node]);
        for (uint32_t j = refiner->node_starts.at[node]; j < refiner->node_starts.at[node + 1]; j++)
            answer(refiner, &refiner->queries.at[refiner->query_order.at[j]]);
    }
}

static void load_group(Refiner *refiner, const Context *entries, uint32_t count)
{
    wavelet_load(&refiner->tree, entries, count);
    uint64_t *lcp = min_tree_reset(&refiner->right_shared, count);
    for (uint32_t i = 0; i < count; i++)
        lcp[i] = entries[i].right_shared;
    min_tree_build(&refiner->right_shared);
    refiner->queries.count = 0;
}

static void refiner_free(Refiner *refiner)
{
    patch_free(&refiner->patch);
    wavelet_free(&refiner->tree);
    min_tree_free(&refiner->right_shared);
    ARRAY_FREE(refiner->queries);
    ARRAY_FREE(refiner->query_order);
    ARRAY_FREE(refiner->node_starts);
    ARRAY_FREE(refiner->node_order);
    ARRAY_FREE(refiner->scratch);
    ARRAY_FREE(refiner->nodes);
}

typedef struct {
    const SyncSet *set;
    const Keyed *anchors;
    size_t count;
    Patch *patch;
    U64Array starts; /* of each task's anchors; a group is never divided */
} Refinement;

static void refine_groups(void *state, size_t task, size_t worker)
{
    (void)worker;
    const Refinement *job = state;
    const Keyed *const first = job->anchors + job->starts.at[task];
    const Keyed *const end = job->anchors + job->starts.at[task + 1];
    Patch *patch = job->patch;
    Refiner refiner = {.ell = patch->ell};
    for (const Keyed *next = first; next < end;) {
        const Range group = group_of(job->set, next->key);
        const Context *entries = job->set->contexts.at + group.from;
        load_group(&refiner, entries, (uint32_t)(group.to - group.from));
        for (; next < end && next->key < group.to; next++) {
            OpenRun *open = &patch->open.at[next->id];
            const uint32_t entry = (uint32_t)(next->key - group.from);
            const uint64_t offset = entries[entry].position - open->position;
            ARRAY_PUSH(refiner.queries,
                       (AnchoredRun){wavelet_node(&refiner.tree, entry, offset), entry, open});
        }
        answer_all(&refiner);
    }
    await_turn(task);
    for (const Keyed *anchor = first; anchor < end; anchor++)
        patch->open.at[anchor->id].first += (uint32_t)patch->runs.count;
    for (size_t i = 0; i < refiner.patch.runs.count; i++)
        ARRAY_PUSH(patch->runs, refiner.patch.runs.at[i]);
    next_id(patch->runs.count);
    progress_update(job->starts.at[task + 1], job->count);
    end_turn();
    refiner_free(&refiner);
}

void refine_anchored(const SyncSet *set, const Keyed *anchors, size_t count, Patch *patch)
{
    Refinement job = {set, anchors, count, patch, {0}};
    ARRAY_PUSH(job.starts, 0);
    while (ARRAY_LAST(job.starts) < count) {
        const size_t last = min_u64(ARRAY_LAST(job.starts) + RUNS_A_TASK, count) - 1;
        const size_t end = keyed_lower_bound(anchors, count, group_of(set, anchors[last].key).to);
        ARRAY_PUSH(job.starts, end);
    }
    parallel_for(job.starts.count - 1, refine_groups, &job);
    ARRAY_FREE(job.starts);
}
