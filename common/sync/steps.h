/* The text as a walk through a graph: its nodes are the cores, and a *step* leads from one mark to
 * the next. Both cores and the gap fix the symbols between them, since a gap of more than tau is
 * periodic. Two steps from one core differ before either ends, so strings that begin at marks
 * compare as their sequences of steps do, and only sibling steps need the grammar. */
#ifndef LZBWT_STEPS_H
#define LZBWT_STEPS_H

#include "common/base/min_tree.h"
#include "common/grammar/lce.h"

/* A step into or out of a repetition that leaves the stretch has NO_ID for the core out of sight;
 * its gap is the part in sight. */
typedef struct {
    uint32_t from, to;
    uint64_t gap;
    Place place; /* of an occurrence: where the core `from` starts */
} Step;

/* Most cores are entered by one step only, and cores that follow each other mostly have adjacent
 * numbers. So step c is the first seen into core c, and only the others need the table. */
typedef struct {
    ARRAY(Step) steps; /* one that has not been seen has NO_ID for both cores */
    Table table;
} StepGraph;

StepGraph step_graph_create(size_t core_count);
uint32_t step_graph_look_up(StepGraph *graph, const Step *step);

/* The number of the step with these cores and this gap; a new one if there is none. */
static inline uint32_t step_number(StepGraph *graph, const Step *step)
{
    if (step->to != NO_ID) {
        Step *first = &graph->steps.at[step->to];
        if (first->to == NO_ID)
            *first = *step;
        if (first->from == step->from && first->gap == step->gap)
            return step->to;
    }
    return step_graph_look_up(graph, step);
}

/* The steps out of each core sorted by the symbols that they add, or those into it, backward. */
typedef struct {
    uint32_t *ranks; /* of each step */
    MinTree shared;  /* by rank: the symbols in common with the previous sibling */
} StepOrder;

StepOrder order_steps(const Grammar *grammar, const StepGraph *graph, size_t core_count,
                      uint64_t tau, Direction direction);
void step_order_free(StepOrder *order);

/* How many symbols two different sibling steps share. */
static inline uint64_t steps_shared(const StepOrder *order, uint32_t first, uint32_t second)
{
    const uint32_t a = order->ranks[first];
    const uint32_t b = order->ranks[second];
    return min_tree_least(&order->shared, min_u64(a, b) + 1, max_u64(a, b) + 1);
}

#endif
