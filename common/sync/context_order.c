#include "common/sync/context_order.h"

#include "common/base/progress.h"
#include "common/base/sort.h"

enum { PREFETCH_DISTANCE = 16 };

/* One side of the contexts of the current group. */
typedef struct {
    const Survey *survey;
    StepOrder steps;
    uint64_t common, reach; /* the symbols that a group shares there, and that a context has */
    U32Array ranks;         /* of each member's part, among the distinct parts */
    U64Array shared;        /* by rank: the symbols in common with the previous part */
    const uint32_t *members;
} Side;

typedef struct {
    Side left, right;
    U32Array order, scratch;
} Orderer;

/* Two walks from one core outward: the first steps in which they differ, or NULL. */
typedef struct {
    const uint32_t *first, *second;
} Fork;

SPECIALISED Fork find_fork(const Side *side, uint32_t first, uint32_t second, Direction direction)
{
    const Walk *a = &side->survey->walks.at[side->members[first]];
    const Walk *b = &side->survey->walks.at[side->members[second]];
    const ptrdiff_t outward = direction == FORWARD ? 1 : -1;
    const uint32_t *paths = side->survey->paths.at;
    ptrdiff_t i = (ptrdiff_t)a->middle - (direction == BACKWARD);
    ptrdiff_t j = (ptrdiff_t)b->middle - (direction == BACKWARD);
    /* Equal steps cover equally much, so walks that agree also end together. */
    for (uint32_t rest = direction == FORWARD ? a->right : a->left; rest; rest--) {
        if (paths[i] != paths[j])
            return (Fork){&paths[i], &paths[j]};
        i += outward;
        j += outward;
    }
    return (Fork){NULL, NULL};
}

SPECIALISED bool part_is_less(const Side *side, uint32_t first, uint32_t second,
                              Direction direction)
{
    const Fork fork = find_fork(side, first, second, direction);
    return fork.first && side->steps.ranks[*fork.first] < side->steps.ranks[*fork.second];
}

static inline bool left_is_less(const void *side, uint32_t first, uint32_t second)
{
    return part_is_less(side, first, second, BACKWARD);
}

static inline bool right_is_less(const void *side, uint32_t first, uint32_t second)
{
    return part_is_less(side, first, second, FORWARD);
}

SPECIALISED uint64_t parts_shared(const Side *side, uint32_t first, uint32_t second,
                                  Direction direction)
{
    const Fork fork = find_fork(side, first, second, direction);
    if (!fork.first)
        return side->reach;
    const Survey *survey = side->survey;
    const uint32_t *middle = survey->paths.at + survey->walks.at[side->members[first]].middle;
    const uint32_t *from = direction == FORWARD ? middle : fork.first + 1;
    const uint32_t *to = direction == FORWARD ? fork.first : middle;
    uint64_t shared = side->common + steps_shared(&side->steps, *fork.first, *fork.second);
    for (; from < to; from++)
        shared += survey->graph.steps.at[*from].gap;
    return shared;
}

/* Sorts `order` by one side and ranks the distinct parts there. */
SPECIALISED void rank_parts(Orderer *orderer, Side *side, Direction direction)
{
    uint32_t *order = orderer->order.at;
    const size_t count = orderer->order.count;
    sort_ids(order, count, &orderer->scratch, direction == FORWARD ? right_is_less : left_is_less,
             side);
    ARRAY_RESERVE(side->ranks, count);
    ARRAY_RESERVE(side->shared, count);
    uint32_t rank = 0;
    side->ranks.at[order[0]] = 0;
    side->shared.at[0] = 0;
    for (size_t i = 1; i < count; i++) {
        const uint64_t shared = parts_shared(side, order[i - 1], order[i], direction);
        if (shared < side->reach)
            side->shared.at[++rank] = shared;
        side->ranks.at[order[i]] = rank;
    }
}

static inline bool ranks_are_less(const void *state, uint32_t first, uint32_t second)
{
    const Orderer *orderer = state;
    return orderer->left.ranks.at[first] < orderer->left.ranks.at[second];
}

/* Appends the contexts with one right part: the members order[from..to). */
static void add_contexts(Orderer *orderer, size_t from, size_t to, SyncSet *set,
                         uint32_t *context_of_walk)
{
    uint32_t *order = orderer->order.at;
    const Side *left = &orderer->left;
    const Side *right = &orderer->right;
    sort_ids(order + from, to - from, &orderer->scratch, ranks_are_less, orderer);
    for (size_t i = from; i < to; i++) {
        const uint32_t walk = left->members[order[i]];
        const Tally marks = left->survey->walks.at[walk].marks;
        const uint32_t rank = left->ranks.at[order[i]];
        if (i > from && ARRAY_LAST(set->contexts).left_rank == rank) {
            Context *same = &ARRAY_LAST(set->contexts);
            same->count += marks.count;
            same->position = min_u64(same->position, marks.first);
        } else {
            const uint64_t shared =
                i > from ? right->reach : right->shared.at[right->ranks.at[order[i]]];
            ARRAY_PUSH(set->contexts,
                       (Context){marks.first, marks.count, shared, left->shared.at[rank], rank});
        }
        context_of_walk[walk] = (uint32_t)set->contexts.count - 1;
    }
}

static void order_group(Orderer *orderer, const uint32_t *members, uint32_t count, SyncSet *set,
                        uint32_t *context_of_walk)
{
    orderer->left.members = orderer->right.members = members;
    ARRAY_RESIZE(orderer->order, count);
    uint32_t *order = orderer->order.at;
    for (uint32_t i = 0; i < count; i++)
        order[i] = i;
    rank_parts(orderer, &orderer->left, BACKWARD);
    rank_parts(orderer, &orderer->right, FORWARD);
    const uint32_t *ranks = orderer->right.ranks.at;
    for (size_t from = 0, to = 0; from < count; from = to) {
        while (to < count && ranks[order[to]] == ranks[order[from]])
            to++;
        add_contexts(orderer, from, to, set, context_of_walk);
    }
}

static inline uint32_t core_of_walk(const void *survey, uint32_t walk)
{
    return ((const Survey *)survey)->walks.at[walk].core;
}

static void free_side(Side *side)
{
    step_order_free(&side->steps);
    ARRAY_FREE(side->ranks);
    ARRAY_FREE(side->shared);
}

void order_contexts(const Grammar *grammar, const Marks *marks, const Survey *survey, SyncSet *set,
                    uint32_t *context_of_walk)
{
    const size_t core_count = marks->cores.count;
    const size_t walk_count = survey->walks.count;
    Orderer orderer = {
        .left = {.survey = survey,
                 .steps = order_steps(grammar, &survey->graph, core_count, set->tau, BACKWARD),
                 .reach = set->ell - 2 * set->tau + 1},
        .right = {.survey = survey,
                  .steps = order_steps(grammar, &survey->graph, core_count, set->tau, FORWARD),
                  .common = 2 * set->tau,
                  .reach = 2 * set->ell},
    };
    Buckets groups = bucket_ids(walk_count, core_count, core_of_walk, survey);
    ARRAY_RESERVE(set->contexts, walk_count);
    for (size_t core = 0, fetched = 0; core < core_count; core++) {
        const uint32_t from = groups.starts[core];
        const uint32_t to = groups.starts[core + 1];
        for (; fetched < to + PREFETCH_DISTANCE && fetched + PREFETCH_DISTANCE < walk_count;
             fetched++) {
            __builtin_prefetch(&survey->walks.at[groups.ids[fetched + PREFETCH_DISTANCE]]);
            __builtin_prefetch(&survey->paths.at[survey->walks.at[groups.ids[fetched]].middle]);
        }
        if (from < to)
            order_group(&orderer, groups.ids + from, to - from, set, context_of_walk);
        progress_update(to, walk_count);
    }
    buckets_free(&groups);
    free_side(&orderer.left);
    free_side(&orderer.right);
    ARRAY_FREE(orderer.order);
    ARRAY_FREE(orderer.scratch);
}
