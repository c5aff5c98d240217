#include "common/sync/context_order.h"

#include "common/base/packed.h"
#include "common/base/progress.h"
#include "common/base/sort.h"
#include "common/base/threads.h"
#include "common/base/work.h"

enum { PREFETCH_DISTANCE = 16, WALKS_A_TASK = TASK_SIZE / 8 };

/* A walk of the current group. */
typedef struct {
    uint32_t walk, middle;
    uint32_t left_rank;
} GroupMember;

/* One side of the contexts. */
typedef struct {
    StepOrder steps;
    int32_t first, outward; /* where its steps lie, from a walk's middle */
    uint64_t common, reach; /* the symbols that a group shares there, and that a context has */
} Side;

/* One task's. Its contexts are numbered from 0 until its turn. */
typedef struct {
    const Survey *survey;
    Side left, right;
    uint32_t *context_of_walk;
    ContextArray contexts;
    U64Array gaps;
    ARRAY(GroupMember) members, spare;
    U64Array shared;      /* by each member with the previous one, on the side sorted last */
    U64Array left_shared; /* by left rank */
    KeyedArray keys, scratch;
    uint64_t work;
} Orderer;

/* Members that agree for `shared` symbols, and whose next steps lie at `offset` from their middles.
 */
typedef struct {
    size_t from, to;
    int32_t offset;
    uint64_t shared;
} Class;

static inline uint32_t step_of(const Orderer *orderer, size_t member, int32_t offset)
{
    return orderer->survey->paths.at[(int64_t)orderer->members.at[member].middle + offset];
}

/* Sorts a class by its next steps, and returns the range of those that take the step `usual`.
 * Most do, so only the others are ranked and sorted. */
static Range sort_by_step(Orderer *orderer, const Side *side, Class class, uint32_t usual)
{
    GroupMember *members = orderer->members.at;
    Keyed *keys = orderer->keys.at;
    uint32_t others = 0;
    for (size_t i = class.from; i < class.to; i++) {
        const uint32_t step = step_of(orderer, i, class.offset);
        const GroupMember member = members[i];
        members[i - others] = orderer->spare.at[others] = member;
        keys[others] = (Keyed){step, others};
        others += step != usual;
    }
    orderer->work += class.to - class.from;
    if (!others)
        return (Range){class.from, class.to};
    size_t less = 0;
    for (uint32_t i = 0; i < others; i++) {
        keys[i].key = side->steps.ranks[keys[i].key];
        less += keys[i].key < side->steps.ranks[usual];
    }
    orderer->work +=
        (uint64_t)others * bit_width(side->steps.shared.count); /* with steps_shared() */
    sort_keyed(keys, others, &orderer->scratch);
    const size_t usual_count = class.to - class.from - others;
    if (less)
        memmove(members + class.from + less, members + class.from, usual_count * sizeof *members);
    for (size_t i = 0; i < others; i++)
        members[class.from + i + (i < less ? 0 : usual_count)] = orderer->spare.at[keys[i].id];
    return (Range){class.from + less, class.from + less + usual_count};
}

static Class narrow(const Orderer *orderer, const Side *side, Class class, Range part,
                    uint32_t step)
{
    return (Class){part.from, part.to, class.offset + side->outward,
                   class.shared + orderer->survey->graph.steps.at[step].gap};
}

/* Sorts a class, step by step outward, and notes what its members share with their neighbours. */
static void sort_class(Orderer *orderer, const Side *side, Class class)
{
    while (class.to - class.from > 1 && class.shared < side->reach) {
        const uint32_t usual = step_of(orderer, (class.from + class.to) / 2, class.offset);
        const Range usual_part = sort_by_step(orderer, side, class, usual);
        uint32_t previous = NO_ID;
        for (Range part = {class.from, class.from}; part.to < class.to;) {
            part = part.to == usual_part.from ? usual_part : (Range){part.to, part.to + 1};
            const uint32_t step = step_of(orderer, part.from, class.offset);
            while (part.to < class.to && step_of(orderer, part.to, class.offset) == step)
                part.to++;
            if (previous != NO_ID)
                orderer->shared.at[part.from] =
                    min_u64(class.shared + steps_shared(&side->steps, previous, step), side->reach);
            if (step != usual && part.to - part.from > 1)
                sort_class(orderer, side, narrow(orderer, side, class, part, step));
            previous = step;
        }
        class = narrow(orderer, side, class, usual_part, usual);
    }
}

static void sort_side(Orderer *orderer, const Side *side)
{
    const size_t count = orderer->members.count;
    for (size_t i = 0; i < count; i++)
        orderer->shared.at[i] = i ? side->reach : 0;
    sort_class(orderer, side, (Class){0, count, side->first, side->common});
}

static void rank_left_parts(Orderer *orderer)
{
    sort_side(orderer, &orderer->left);
    uint32_t ranks = 0;
    for (size_t i = 0; i < orderer->members.count; i++) {
        if (orderer->shared.at[i] < orderer->left.reach)
            orderer->left_shared.at[ranks++] = orderer->shared.at[i];
        orderer->members.at[i].left_rank = ranks - 1;
    }
}

static uint64_t gap_before(const Orderer *orderer, const Walk *walk)
{
    const Survey *survey = orderer->survey;
    return min_u64(survey->graph.steps.at[survey->paths.at[walk->middle - 1]].gap,
                   orderer->left.reach);
}

/* Appends the contexts of the members [from, to), which have one right part. */
static void add_contexts(Orderer *orderer, size_t from, size_t to)
{
    Keyed *keys = orderer->keys.at;
    for (size_t i = from; i < to; i++)
        keys[i - from] = (Keyed){orderer->members.at[i].left_rank, orderer->members.at[i].walk};
    orderer->work += (to - from) * bit_width(to - from);
    if (to - from > 1)
        sort_keyed(keys, to - from, &orderer->scratch);
    for (size_t i = 0; i < to - from; i++) {
        const Walk *walk = &orderer->survey->walks.at[keys[i].id];
        const Tally marks = walk->marks;
        const uint32_t rank = (uint32_t)keys[i].key;
        if (i && rank == keys[i - 1].key) {
            Context *same = &ARRAY_LAST(orderer->contexts);
            same->count += marks.count;
            same->position = min_u64(same->position, marks.first);
        } else {
            if (orderer->gaps.at)
                ARRAY_PUSH(orderer->gaps, gap_before(orderer, walk));
            ARRAY_PUSH(orderer->contexts,
                       (Context){marks.first, marks.count, orderer->shared.at[from + i],
                                 orderer->left_shared.at[rank], rank});
        }
        orderer->context_of_walk[keys[i].id] = (uint32_t)orderer->contexts.count - 1;
    }
}

static void order_group(Orderer *orderer, const uint32_t *walks, uint32_t count)
{
    ARRAY_RESIZE(orderer->members, count);
    ARRAY_RESERVE(orderer->spare, count);
    ARRAY_RESERVE(orderer->shared, count);
    ARRAY_RESERVE(orderer->left_shared, count);
    ARRAY_RESERVE(orderer->keys, count);
    for (uint32_t i = 0; i < count; i++)
        orderer->members.at[i] =
            (GroupMember){walks[i], orderer->survey->walks.at[walks[i]].middle, 0};
    rank_left_parts(orderer);
    sort_side(orderer, &orderer->right);
    for (size_t from = 0, to = 1; from < count; from = to++) {
        while (to < count && orderer->shared.at[to] == orderer->right.reach)
            to++;
        add_contexts(orderer, from, to);
    }
}

static inline uint32_t core_of_walk(const void *survey, uint32_t walk)
{
    return ((const Survey *)survey)->walks.at[walk].core;
}

static void prefetch_walk(const Survey *survey, const uint32_t *walks)
{
    const Walk *walk = &survey->walks.at[walks[0]];
    prefetch(&survey->walks.at[walks[PREFETCH_DISTANCE]]);
    prefetch(&survey->paths.at[walk->middle - walk->left]);
    prefetch(&survey->paths.at[walk->middle + walk->right - 1]);
}

static void orderer_free(Orderer *orderer)
{
    ARRAY_FREE(orderer->contexts);
    ARRAY_FREE(orderer->gaps);
    ARRAY_FREE(orderer->members);
    ARRAY_FREE(orderer->spare);
    ARRAY_FREE(orderer->shared);
    ARRAY_FREE(orderer->left_shared);
    ARRAY_FREE(orderer->keys);
    ARRAY_FREE(orderer->scratch);
}

typedef struct {
    Orderer blank;
    Buckets groups;
    SyncSet *set;
} Ordering;

/* The first group's start from `index` on, among the walks in the order of their cores. */
static size_t next_group(const Ordering *ordering, size_t index)
{
    const Survey *survey = ordering->blank.survey;
    return index
               ? ordering->groups.starts[core_of_walk(survey, ordering->groups.ids[index - 1]) + 1]
               : 0;
}

static void hand_in(const Orderer *orderer, const Ordering *ordering, Range walks)
{
    SyncSet *set = ordering->set;
    for (size_t i = walks.from; i < walks.to; i++)
        orderer->context_of_walk[ordering->groups.ids[i]] += (uint32_t)set->contexts.count;
    for (size_t i = 0; i < orderer->contexts.count; i++)
        ARRAY_PUSH(set->contexts, orderer->contexts.at[i]);
    for (size_t i = 0; i < orderer->gaps.count; i++)
        ARRAY_PUSH(set->gaps, orderer->gaps.at[i]);
}

/* A task has the groups that start among its walks. */
static void order_groups(void *state, size_t task, size_t worker)
{
    (void)worker;
    const Ordering *ordering = state;
    Orderer orderer = ordering->blank;
    const size_t count = orderer.survey->walks.count;
    const uint32_t *ids = ordering->groups.ids;
    const Range share = task_range(task, WALKS_A_TASK, count);
    const Range walks = {next_group(ordering, share.from), next_group(ordering, share.to)};
    if (ordering->set->shard.count > 1)
        ARRAY_RESERVE(orderer.gaps, 0);
    for (size_t from = walks.from, to = 0, fetched = from; from < walks.to; from = to) {
        to = next_group(ordering, from + 1);
        for (; fetched < to + PREFETCH_DISTANCE && fetched + PREFETCH_DISTANCE < count; fetched++)
            prefetch_walk(orderer.survey, ids + fetched);
        order_group(&orderer, ids + from, (uint32_t)(to - from));
    }
    count_work(orderer.work);
    await_turn(task);
    hand_in(&orderer, ordering, walks);
    progress_update(walks.to, count);
    end_turn();
    orderer_free(&orderer);
}

void order_contexts(const Grammar *grammar, const Marks *marks, const Survey *survey, SyncSet *set,
                    uint32_t *context_of_walk)
{
    const size_t core_count = marks->cores.count;
    const size_t walk_count = survey->walks.count;
    Orderer blank = {
        .survey = survey,
        .left = {order_steps(grammar, &survey->graph, core_count, set->reach.tau, BACKWARD), -1, -1,
                 0, set->reach.left},
        .right = {order_steps(grammar, &survey->graph, core_count, set->reach.tau, FORWARD), 0, 1,
                  2 * set->reach.tau, set->reach.right},
    };
    blank.context_of_walk = context_of_walk;
    Ordering ordering = {blank, bucket_ids(walk_count, core_count, core_of_walk, survey), set};
    ARRAY_RESERVE(set->contexts, walk_count);
    parallel_for(task_count(walk_count, WALKS_A_TASK), order_groups, &ordering);
    buckets_free(&ordering.groups);
    step_order_free(&blank.left.steps);
    step_order_free(&blank.right.steps);
}
