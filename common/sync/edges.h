/* The text as a walk in a sparse de Bruijn graph. Its nodes are the 2tau-mers at synchronizing
 * positions, and an edge leads from one position to the next. The two nodes and their gap fix the
 * symbols between them, since a gap of more than tau is periodic. Two edges out of one node,
 * *siblings*, differ before either ends. So strings that begin at synchronizing positions compare
 * as their sequences of edges do, and only siblings need an LCE query on the grammar. */
#ifndef LZBWT_EDGES_H
#define LZBWT_EDGES_H

#include "common/base/min_tree.h"
#include "common/grammar/lce.h"

/* An edge across a repetition that leaves the seam's stretch has NO_ID for the node outside, and
 * its gap is only the part inside. */
typedef struct {
    uint32_t from, to;
    uint64_t gap;
    Place place; /* of an occurrence: where the k-mer `from` starts */
} Edge;

/* Most nodes have one incoming edge, and consecutive nodes mostly have adjacent numbers. So edge c
 * is the first one seen into node c, and only the others need the hash table. */
typedef struct {
    ARRAY(Edge) edges; /* one that has not been seen has NO_ID for both nodes */
    Table table;
} EdgeGraph;

EdgeGraph edge_graph_create(size_t kmer_count);
uint32_t edge_graph_look_up(EdgeGraph *graph, const Edge *edge);

/* The number of the edge with these nodes and this gap; a new one if there is none. */
static inline uint32_t edge_number(EdgeGraph *graph, const Edge *edge)
{
    if (edge->to != NO_ID) {
        Edge *first = &graph->edges.at[edge->to];
        if (first->to == NO_ID)
            *first = *edge;
        if (first->from == edge->from && first->gap == edge->gap)
            return edge->to;
    }
    return edge_graph_look_up(graph, edge);
}

/* The edges out of each node sorted by the symbols that they add, or those into it, backward. */
typedef struct {
    uint32_t *ranks; /* of each edge */
    MinTree lcp;     /* by rank: with the previous sibling */
} EdgeOrder;

EdgeOrder order_edges(const Grammar *grammar, const EdgeGraph *graph, size_t kmer_count,
                      uint64_t tau, Direction direction);
void edge_order_free(EdgeOrder *order);

/* The LCP of two different siblings. */
static inline uint64_t edges_lcp(const EdgeOrder *order, uint32_t first, uint32_t second)
{
    const uint32_t a = order->ranks[first];
    const uint32_t b = order->ranks[second];
    return min_tree_least(&order->lcp, min_u64(a, b) + 1, max_u64(a, b) + 1);
}

#endif
