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
    EdgeOrder edges;
    int32_t first, outward; /* the offset of its first edge from `middle`, and +1 or -1 */
    uint64_t common, reach; /* the length that a whole group shares, and the full length */
} Side;

/* One task's workspace. Its contexts are numbered from 0 until they join the set. */
typedef struct {
    const WalkSet *collected;
    Side left, right;
    uint32_t *context_of_walk;
    ContextArray contexts;
    U64Array gaps;
    ARRAY(GroupMember) members, spare;
    U64Array lcp;         /* of each member with the previous one, on the side sorted last */
    U64Array left_shared; /* by left rank */
    KeyedArray keys, scratch;
    uint64_t work;
} GroupSorter;

/* Members with a common prefix of `lcp` symbols. Their next edges are at `middle + offset`. */
typedef struct {
    size_t from, to;
    int32_t offset;
    uint64_t lcp;
} Class;

static inline uint32_t edge_of(const GroupSorter *sorter, size_t member, int32_t offset)
{
    return sorter->collected->paths.at[(int64_t)sorter->members.at[member].middle + offset];
}

/* Sorts a class by its next edges, and returns the range of those that take the edge `usual`. Most
 * do, so only the others are ranked and sorted. */
static Range sort_by_edge(GroupSorter *sorter, const Side *side, Class class, uint32_t usual)
{
    GroupMember *members = sorter->members.at;
    Keyed *keys = sorter->keys.at;
    uint32_t others = 0;
    for (size_t i = class.from; i < class.to; i++) {
        const uint32_t edge = edge_of(sorter, i, class.offset);
        const GroupMember member = members[i];
        members[i - others] = sorter->spare.at[others] = member;
        keys[others] = (Keyed){edge, others};
        others += edge != usual;
    }
    sorter->work += class.to - class.from;
    if (!others)
        return (Range){class.from, class.to};
    size_t less = 0;
    for (uint32_t i = 0; i < others; i++) {
        keys[i].key = side->edges.ranks[keys[i].key];
        less += keys[i].key < side->edges.ranks[usual];
    }
    sorter->work += (uint64_t)others * bit_width(side->edges.lcp.count); /* with edges_lcp() */
    sort_keyed(keys, others, &sorter->scratch);
    const size_t usual_count = class.to - class.from - others;
    if (less)
        memmove(members + class.from + less, members + class.from, usual_count * sizeof *members);
    for (size_t i = 0; i < others; i++)
        members[class.from + i + (i < less ? 0 : usual_count)] = sorter->spare.at[keys[i].id];
    return (Range){class.from + less, class.from + less + usual_count};
}

static Class narrow(const GroupSorter *sorter, const Side *side, Class class, Range part,
                    uint32_t edge)
{
    return (Class){part.from, part.to, class.offset + side->outward,
                   class.lcp + sorter->collected->graph.edges.at[edge].gap};
}

/* Sorts a class, edge by edge outward, and notes the LCPs of neighbouring members. */
static void sort_class(GroupSorter *sorter, const Side *side, Class class)
{
    while (class.to - class.from > 1 && class.lcp < side->reach) {
        const uint32_t usual = edge_of(sorter, (class.from + class.to) / 2, class.offset);
        const Range usual_part = sort_by_edge(sorter, side, class, usual);
        uint32_t previous = NO_ID;
        for (Range part = {class.from, class.from}; part.to < class.to;) {
            part = part.to == usual_part.from ? usual_part : (Range){part.to, part.to + 1};
            const uint32_t edge = edge_of(sorter, part.from, class.offset);
            while (part.to < class.to && edge_of(sorter, part.to, class.offset) == edge)
                part.to++;
            if (previous != NO_ID)
                sorter->lcp.at[part.from] =
                    min_u64(class.lcp + edges_lcp(&side->edges, previous, edge), side->reach);
            if (edge != usual && part.to - part.from > 1)
                sort_class(sorter, side, narrow(sorter, side, class, part, edge));
            previous = edge;
        }
        class = narrow(sorter, side, class, usual_part, usual);
    }
}

static void sort_side(GroupSorter *sorter, const Side *side)
{
    const size_t count = sorter->members.count;
    for (size_t i = 0; i < count; i++)
        sorter->lcp.at[i] = i ? side->reach : 0;
    sort_class(sorter, side, (Class){0, count, side->first, side->common});
}

static void rank_left_parts(GroupSorter *sorter)
{
    sort_side(sorter, &sorter->left);
    uint32_t ranks = 0;
    for (size_t i = 0; i < sorter->members.count; i++) {
        if (sorter->lcp.at[i] < sorter->left.reach)
            sorter->left_shared.at[ranks++] = sorter->lcp.at[i];
        sorter->members.at[i].left_rank = ranks - 1;
    }
}

static uint64_t gap_before(const GroupSorter *sorter, const Walk *walk)
{
    const WalkSet *collected = sorter->collected;
    return min_u64(collected->graph.edges.at[collected->paths.at[walk->middle - 1]].gap,
                   sorter->left.reach);
}

/* Appends the contexts of the members [from, to), which have one right part. */
static void add_contexts(GroupSorter *sorter, size_t from, size_t to)
{
    Keyed *keys = sorter->keys.at;
    for (size_t i = from; i < to; i++)
        keys[i - from] = (Keyed){sorter->members.at[i].left_rank, sorter->members.at[i].walk};
    sorter->work += (to - from) * bit_width(to - from);
    if (to - from > 1)
        sort_keyed(keys, to - from, &sorter->scratch);
    for (size_t i = 0; i < to - from; i++) {
        const Walk *walk = &sorter->collected->walks.at[keys[i].id];
        const Tally tally = walk->tally;
        const uint32_t rank = (uint32_t)keys[i].key;
        if (i && rank == keys[i - 1].key) {
            Context *same = &ARRAY_LAST(sorter->contexts);
            same->count += tally.count;
            same->position = min_u64(same->position, tally.first);
        } else {
            if (sorter->gaps.at)
                ARRAY_PUSH(sorter->gaps, gap_before(sorter, walk));
            ARRAY_PUSH(sorter->contexts,
                       (Context){tally.first, tally.count, sorter->lcp.at[from + i],
                                 sorter->left_shared.at[rank], rank});
        }
        sorter->context_of_walk[keys[i].id] = (uint32_t)sorter->contexts.count - 1;
    }
}

static void order_group(GroupSorter *sorter, const uint32_t *walks, uint32_t count)
{
    ARRAY_RESIZE(sorter->members, count);
    ARRAY_RESERVE(sorter->spare, count);
    ARRAY_RESERVE(sorter->lcp, count);
    ARRAY_RESERVE(sorter->left_shared, count);
    ARRAY_RESERVE(sorter->keys, count);
    for (uint32_t i = 0; i < count; i++)
        sorter->members.at[i] =
            (GroupMember){walks[i], sorter->collected->walks.at[walks[i]].middle, 0};
    rank_left_parts(sorter);
    sort_side(sorter, &sorter->right);
    for (size_t from = 0, to = 1; from < count; from = to++) {
        while (to < count && sorter->lcp.at[to] == sorter->right.reach)
            to++;
        add_contexts(sorter, from, to);
    }
}

static inline uint32_t kmer_of_walk(const void *collected, uint32_t walk)
{
    return ((const WalkSet *)collected)->walks.at[walk].kmer;
}

static void prefetch_walk(const WalkSet *collected, const uint32_t *walks)
{
    const Walk *walk = &collected->walks.at[walks[0]];
    prefetch(&collected->walks.at[walks[PREFETCH_DISTANCE]]);
    prefetch(&collected->paths.at[walk->middle - walk->left]);
    prefetch(&collected->paths.at[walk->middle + walk->right - 1]);
}

static void sorter_free(GroupSorter *sorter)
{
    ARRAY_FREE(sorter->contexts);
    ARRAY_FREE(sorter->gaps);
    ARRAY_FREE(sorter->members);
    ARRAY_FREE(sorter->spare);
    ARRAY_FREE(sorter->lcp);
    ARRAY_FREE(sorter->left_shared);
    ARRAY_FREE(sorter->keys);
    ARRAY_FREE(sorter->scratch);
}

typedef struct {
    GroupSorter initial;
    Buckets groups;
    SyncSet *set;
} Ordering;

/* The first group's start from `index` on, among the walks in the order of their k-mers. */
static size_t next_group(const Ordering *ordering, size_t index)
{
    const WalkSet *collected = ordering->initial.collected;
    return index ? ordering->groups
                       .starts[kmer_of_walk(collected, ordering->groups.ids[index - 1]) + 1]
                 : 0;
}

static void append_to_set(const GroupSorter *sorter, const Ordering *ordering, Range walks)
{
    SyncSet *set = ordering->set;
    for (size_t i = walks.from; i < walks.to; i++)
        sorter->context_of_walk[ordering->groups.ids[i]] += (uint32_t)set->contexts.count;
    for (size_t i = 0; i < sorter->contexts.count; i++)
        ARRAY_PUSH(set->contexts, sorter->contexts.at[i]);
    for (size_t i = 0; i < sorter->gaps.count; i++)
        ARRAY_PUSH(set->gaps, sorter->gaps.at[i]);
}

/* A task has the groups that start among its walks. */
static void order_groups(void *state, size_t task, size_t worker)
{
    (void)worker;
    const Ordering *ordering = state;
    GroupSorter sorter = ordering->initial;
    const size_t count = sorter.collected->walks.count;
    const uint32_t *ids = ordering->groups.ids;
    const Range share = task_range(task, WALKS_A_TASK, count);
    const Range walks = {next_group(ordering, share.from), next_group(ordering, share.to)};
    if (ordering->set->shard.count > 1)
        ARRAY_RESERVE(sorter.gaps, 0);
    for (size_t from = walks.from, to = 0, fetched = from; from < walks.to; from = to) {
        to = next_group(ordering, from + 1);
        for (; fetched < to + PREFETCH_DISTANCE && fetched + PREFETCH_DISTANCE < count; fetched++)
            prefetch_walk(sorter.collected, ids + fetched);
        order_group(&sorter, ids + from, (uint32_t)(to - from));
    }
    count_work(sorter.work);
    await_turn(task);
    append_to_set(&sorter, ordering, walks);
    progress_update(walks.to, count);
    end_turn();
    sorter_free(&sorter);
}

void order_contexts(const Grammar *grammar, const SyncPositions *syncs, const WalkSet *collected,
                    SyncSet *set, uint32_t *context_of_walk)
{
    const size_t kmer_count = syncs->kmers.count;
    const size_t walk_count = collected->walks.count;
    GroupSorter initial = {
        .collected = collected,
        .left = {order_edges(grammar, &collected->graph, kmer_count, set->reach.tau, BACKWARD), -1,
                 -1, 0, set->reach.left},
        .right = {order_edges(grammar, &collected->graph, kmer_count, set->reach.tau, FORWARD), 0,
                  1, 2 * set->reach.tau, set->reach.right},
    };
    initial.context_of_walk = context_of_walk;
    Ordering ordering = {initial, bucket_ids(walk_count, kmer_count, kmer_of_walk, collected), set};
    ARRAY_RESERVE(set->contexts, walk_count);
    parallel_for(task_count(walk_count, WALKS_A_TASK), order_groups, &ordering);
    buckets_free(&ordering.groups);
    edge_order_free(&initial.left.edges);
    edge_order_free(&initial.right.edges);
}
