#include "common/sync/edges.h"

#include "common/base/packed.h"
#include "common/base/sort.h"
#include "common/base/threads.h"
#include "common/sync/lcp_sort.h"

enum { KMERS_A_TASK = TASK_SIZE / 24 };

EdgeGraph edge_graph_create(size_t kmer_count)
{
    EdgeGraph graph = {.table = table_create(kmer_count / 4)};
    ARRAY_RESIZE(graph.edges, kmer_count);
    for (size_t kmer = 0; kmer < kmer_count; kmer++)
        graph.edges.at[kmer] = (Edge){.from = NO_ID, .to = NO_ID};
    return graph;
}

uint32_t edge_graph_look_up(EdgeGraph *graph, const Edge *edge)
{
    Probe probe =
        table_probe(&graph->table, hash_pair((uint64_t)edge->from << 32 | edge->to, edge->gap));
    while (table_next(&graph->table, &probe)) {
        const Edge *known = &graph->edges.at[probe.id];
        if (known->from == edge->from && known->to == edge->to && known->gap == edge->gap)
            return probe.id;
    }
    const uint32_t number = next_id(graph->edges.count);
    ARRAY_PUSH(graph->edges, *edge);
    table_insert(&graph->table, &probe, number);
    return number;
}

typedef struct {
    const Grammar *grammar;
    const Edge *edges;
    uint64_t tau;
    Direction direction;
} SiblingSorter;

static Place place_after(const SiblingSorter *sorter, const Edge *edge, uint64_t known)
{
    const uint64_t offset =
        sorter->direction == FORWARD ? 2 * sorter->tau + known : edge->gap - known;
    return (Place){edge->place.rule, edge->place.offset + offset};
}

/* Compares two edges that are known to share `known` symbols. A prefix is the smaller. */
static Extension compare_edges(const void *state, uint32_t first, uint32_t second, uint64_t known)
{
    const SiblingSorter *sorter = state;
    const Edge *a = &sorter->edges[first];
    const Edge *b = &sorter->edges[second];
    const Extension rest =
        grammar_extend(sorter->grammar, sorter->direction, place_after(sorter, a, known),
                       place_after(sorter, b, known), min_u64(a->gap, b->gap) - known);
    return (Extension){known + rest.length, rest.order ? rest.order : a->gap <= b->gap ? -1 : 1};
}

static inline uint32_t kmer_behind(const void *state, uint32_t edge)
{
    const SiblingSorter *sorter = state;
    return sorter->direction == FORWARD ? sorter->edges[edge].from : sorter->edges[edge].to;
}

typedef struct {
    SiblingSorter sorter;
    Buckets kmers;
    size_t kmer_count;
    uint32_t *ranks;
    uint64_t *lcp;
} EdgeRanking;

static void rank_siblings(void *state, size_t task, size_t worker)
{
    (void)worker;
    const EdgeRanking *ranking = state;
    LcpItemArray siblings = {0};
    LcpItemArray scratch = {0};
    const Range kmers = task_range(task, KMERS_A_TASK, ranking->kmer_count);
    for (size_t kmer = kmers.from; kmer < kmers.to; kmer++) {
        const uint32_t first = ranking->kmers.starts[kmer];
        const uint32_t count = ranking->kmers.starts[kmer + 1] - first;
        ARRAY_RESIZE(siblings, count);
        for (uint32_t i = 0; i < count; i++)
            siblings.at[i] = (LcpItem){ranking->kmers.ids[first + i], 0};
        lcp_sort(siblings, &scratch, compare_edges, &ranking->sorter);
        for (uint32_t i = 0; i < count; i++) {
            ranking->ranks[siblings.at[i].id] = first + i;
            ranking->lcp[first + i] = siblings.at[i].lcp;
        }
    }
    ARRAY_FREE(siblings);
    ARRAY_FREE(scratch);
}

EdgeOrder order_edges(const Grammar *grammar, const EdgeGraph *graph, size_t kmer_count,
                      uint64_t tau, Direction direction)
{
    const SiblingSorter sorter = {grammar, graph->edges.at, tau, direction};
    Buckets kmers = bucket_ids(graph->edges.count, kmer_count, kmer_behind, &sorter);
    EdgeOrder order = {.ranks = allocate(graph->edges.count, sizeof *order.ranks)};
    uint64_t *lcp = min_tree_reset(&order.lcp, kmers.starts[kmer_count]);
    parallel_for(task_count(kmer_count, KMERS_A_TASK), rank_siblings,
                 &(EdgeRanking){sorter, kmers, kmer_count, order.ranks, lcp});
    min_tree_build(&order.lcp);
    buckets_free(&kmers);
    return order;
}

void edge_order_free(EdgeOrder *order)
{
    free(order->ranks);
    min_tree_free(&order->lcp);
}
