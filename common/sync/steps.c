#include "common/sync/steps.h"

#include "common/base/packed.h"
#include "common/base/sort.h"
#include "common/base/threads.h"
#include "common/sync/lcp_sort.h"

enum { CORES_A_TASK = TASK_SIZE / 24 };

StepGraph step_graph_create(size_t core_count)
{
    StepGraph graph = {.table = table_create(core_count / 4)};
    ARRAY_RESIZE(graph.steps, core_count);
    for (size_t core = 0; core < core_count; core++)
        graph.steps.at[core] = (Step){.from = NO_ID, .to = NO_ID};
    return graph;
}

uint32_t step_graph_look_up(StepGraph *graph, const Step *step)
{
    Probe probe =
        table_probe(&graph->table, hash_pair((uint64_t)step->from << 32 | step->to, step->gap));
    while (table_next(&graph->table, &probe)) {
        const Step *known = &graph->steps.at[probe.id];
        if (known->from == step->from && known->to == step->to && known->gap == step->gap)
            return probe.id;
    }
    const uint32_t number = next_id(graph->steps.count);
    ARRAY_PUSH(graph->steps, *step);
    table_insert(&graph->table, &probe, number);
    return number;
}

typedef struct {
    const Grammar *grammar;
    const Step *steps;
    uint64_t tau;
    Direction direction;
} SiblingSorter;

static Place place_after(const SiblingSorter *sorter, const Step *step, uint64_t known)
{
    const uint64_t offset =
        sorter->direction == FORWARD ? 2 * sorter->tau + known : step->gap - known;
    return (Place){step->place.rule, step->place.offset + offset};
}

/* Compares two steps that are known to share `known` symbols. A prefix is the smaller. */
static Extension compare_steps(const void *state, uint32_t first, uint32_t second, uint64_t known)
{
    const SiblingSorter *sorter = state;
    const Step *a = &sorter->steps[first];
    const Step *b = &sorter->steps[second];
    const Extension rest =
        grammar_extend(sorter->grammar, sorter->direction, place_after(sorter, a, known),
                       place_after(sorter, b, known), min_u64(a->gap, b->gap) - known);
    return (Extension){known + rest.length, rest.order ? rest.order : a->gap <= b->gap ? -1 : 1};
}

static inline uint32_t core_behind(const void *state, uint32_t step)
{
    const SiblingSorter *sorter = state;
    return sorter->direction == FORWARD ? sorter->steps[step].from : sorter->steps[step].to;
}

typedef struct {
    SiblingSorter sorter;
    Buckets cores;
    size_t core_count;
    uint32_t *ranks;
    uint64_t *shared;
} StepRanking;

static void rank_siblings(void *state, size_t task, size_t worker)
{
    (void)worker;
    const StepRanking *ranking = state;
    LcpItemArray siblings = {0};
    LcpItemArray scratch = {0};
    const Range cores = task_range(task, CORES_A_TASK, ranking->core_count);
    for (size_t core = cores.from; core < cores.to; core++) {
        const uint32_t first = ranking->cores.starts[core];
        const uint32_t count = ranking->cores.starts[core + 1] - first;
        ARRAY_RESIZE(siblings, count);
        for (uint32_t i = 0; i < count; i++)
            siblings.at[i] = (LcpItem){ranking->cores.ids[first + i], 0};
        lcp_sort(siblings, &scratch, compare_steps, &ranking->sorter);
        for (uint32_t i = 0; i < count; i++) {
            ranking->ranks[siblings.at[i].id] = first + i;
            ranking->shared[first + i] = siblings.at[i].shared;
        }
    }
    ARRAY_FREE(siblings);
    ARRAY_FREE(scratch);
}

StepOrder order_steps(const Grammar *grammar, const StepGraph *graph, size_t core_count,
                      uint64_t tau, Direction direction)
{
    const SiblingSorter sorter = {grammar, graph->steps.at, tau, direction};
    Buckets cores = bucket_ids(graph->steps.count, core_count, core_behind, &sorter);
    StepOrder order = {.ranks = allocate(graph->steps.count, sizeof *order.ranks)};
    uint64_t *shared = min_tree_reset(&order.shared, cores.starts[core_count]);
    parallel_for(task_count(core_count, CORES_A_TASK), rank_siblings,
                 &(StepRanking){sorter, cores, core_count, order.ranks, shared});
    min_tree_build(&order.shared);
    buckets_free(&cores);
    return order;
}

void step_order_free(StepOrder *order)
{
    free(order->ranks);
    min_tree_free(&order->shared);
}
