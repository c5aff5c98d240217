#include "common/round/periodic.h"

#include "common/base/tally_tree.h"
#include "common/base/work.h"
#include "common/round/phase_sum.h"

/* An open run of this root, or *query*. At most one for each phase is periodic throughout. */
typedef struct {
    OpenRun *open;
    uint64_t middle_from, middle_to; /* rows, counted within the open run */
    uint64_t middle_first;           /* the least position with e >= 2 ell */
    uint64_t middle_starts;          /* how many of those start a repetition */
    Symbol middle_symbol;            /* before the last such start */
    bool has_starts, mixed;
} PeriodicRun;

/* A block of rows that holds the start of a repetition. */
typedef struct {
    uint32_t query;
    uint64_t row;
    Run run;
} StartBlock;

typedef struct {
    Reach reach;
    uint64_t ell, period;
    const Repetition *repetitions;
    uint32_t count;
    uint32_t ended;    /* how many of them have an end: all but the heads */
    KeyedArray phases; /* the queries that keep the period, by phase */
    KeyedArray broken; /* the others, by position */
    ARRAY(PeriodicRun) queries;
    ARRAY(StartBlock) blocks;
    KeyedArray scratch;
} Root;

Range root_of(const SyncSet *set, size_t repetition)
{
    Range root = {repetition, repetition + 1};
    while (!set->repetitions.at[root.from].new_root)
        root.from--;
    while (root.to < set->repetitions.count && !set->repetitions.at[root.to].new_root)
        root.to++;
    return root;
}

static uint32_t find_query(const KeyedArray *queries, uint64_t key)
{
    count_searches(1, queries->count);
    const size_t index = keyed_lower_bound(queries->at, queries->count, key);
    return index < queries->count && queries->at[index].key == key ? queries->at[index].id : NO_ID;
}

/* The two sides of the middle: the period breaks down or up (the paper's types -1 and +1). A sweep
 * by falling e counts the rows of a side that have a smaller e. A repetition is *active* once it
 * has at least e symbols. */

typedef struct {
    Root *root;
    bool breaks_up;
    uint64_t origin; /* a repetition is shifted to end at this multiple of p, plus its end phase */
    U64Array residues;
    PhaseSum ends;         /* of all repetitions of this side */
    PhaseSum long_ends;    /* of the active ones */
    PhaseSum short_starts; /* one before the start, for the others */
    TallyTree active;      /* the ends of the active ones, in the set's order */
    MinTree follow_shared; /* the LCPs of what follows them, plus 1 between equal end phases */
} BreakSide;

static uint64_t shifted_end(const BreakSide *side, const Repetition *repetition)
{
    return side->origin + end_phase(repetition);
}

static bool is_on_side(const BreakSide *side, const Repetition *repetition)
{
    return repetition->breaks_up == side->breaks_up && repetition->length >= side->root->ell;
}

static void list_residues(BreakSide *side)
{
    Root *root = side->root;
    KeyedArray sorted = {0};
    for (uint32_t i = 0; i < root->ended; i++) {
        ARRAY_PUSH(sorted, (Keyed){end_phase(&root->repetitions[i]), i});
        ARRAY_PUSH(sorted,
                   (Keyed){(root->repetitions[i].phase + root->period - 1) % root->period, i});
    }
    count_searches(sorted.count, sorted.count);
    sort_keyed(sorted.at, sorted.count, &root->scratch);
    for (size_t i = 0; i < sorted.count; i++)
        if (i == 0 || sorted.at[i].key != sorted.at[i - 1].key)
            ARRAY_PUSH(side->residues, sorted.at[i].key);
    ARRAY_FREE(sorted);
}

static void side_setup(BreakSide *side)
{
    const Root *root = side->root;
    side->origin = ((root->reach.max_piece + 1) / root->period + 1) * root->period;
    list_residues(side);
    side->ends = phase_sum_create(root->period, &side->residues);
    side->long_ends = phase_sum_create(root->period, &side->residues);
    side->short_starts = phase_sum_create(root->period, &side->residues);
    tally_tree_reset(&side->active, root->ended);
    uint64_t *lcp = min_tree_reset(&side->follow_shared, root->ended);
    for (uint32_t i = 0; i < root->ended; i++) {
        const Repetition *repetition = &root->repetitions[i];
        const bool same_phase = i && end_phase(repetition - 1) == end_phase(repetition);
        lcp[i] = same_phase ? repetition->follow_shared + 1 : 0;
        if (!is_on_side(side, repetition))
            continue;
        const uint64_t end = shifted_end(side, repetition);
        phase_sum_add(&side->ends, end, repetition->count);
        phase_sum_add(&side->short_starts, end - repetition->length - 1, repetition->count);
    }
    min_tree_build(&side->follow_shared);
}

static void side_free(BreakSide *side)
{
    ARRAY_FREE(side->residues);
    phase_sum_free(&side->ends);
    phase_sum_free(&side->long_ends);
    phase_sum_free(&side->short_starts);
    ARRAY_FREE(side->active);
    min_tree_free(&side->follow_shared);
}

static void activate(BreakSide *side, uint32_t index)
{
    const Repetition *repetition = &side->root->repetitions[index];
    const uint64_t end = shifted_end(side, repetition);
    phase_sum_add(&side->short_starts, end - repetition->length - 1, -repetition->count);
    phase_sum_add(&side->long_ends, end, repetition->count);
    tally_tree_add(&side->active, index,
                   (Tally){repetition->count, repetition->start + repetition->length});
}

/* The rows of this side and phase whose period goes on for less than `e`. */
static uint64_t rows_below(const BreakSide *side, uint64_t phase, uint64_t e)
{
    return phase_sum_at(&side->ends, phase + side->root->ell) -
           phase_sum_at(&side->long_ends, phase + e) - phase_sum_at(&side->short_starts, phase);
}

/* The repetitions whose last e symbols and what follows agree, for `length` >= e symbols in
 * all, with those of repetition `index`. */
static Range agreeing(const BreakSide *side, uint32_t index, uint64_t e, uint64_t length)
{
    return min_tree_lcp_interval(&side->follow_shared, index, length - e + 1);
}

static Tally active(const BreakSide *side, size_t from, size_t to)
{
    return tally_tree_sum(&side->active, from, to);
}

/* The query that the start of repetition `index` is a row of, or NO_ID; and where its `block` lies
 * in that. */
static StartBlock place_block(const BreakSide *side, uint32_t index, Range block)
{
    const Root *root = side->root;
    const Repetition *repetition = &root->repetitions[index];
    const uint64_t e = repetition->length;
    const Range rows = agreeing(side, index, e, max_u64(e, root->ell));
    if (e < root->ell)
        return (StartBlock){find_query(&root->broken, active(side, rows.from, rows.to).first - e),
                            .row = active(side, rows.from, block.from).count};
    StartBlock placed = {.query = find_query(&root->phases, repetition->phase)};
    if (placed.query == NO_ID)
        return placed;
    const uint64_t shorter = rows_below(side, repetition->phase, e);
    placed.row = side->breaks_up ? root->queries.at[placed.query].open->length - shorter -
                                       active(side, block.from, rows.to).count
                                 : shorter + active(side, rows.from, block.from).count;
    return placed;
}

/* Adds the block of the start of `same[0]`, and returns how many of the repetitions `same`, which
 * are equally long and in the set's order, start in it. */
static size_t add_block(BreakSide *side, const Keyed *same, size_t count)
{
    Root *root = side->root;
    const Repetition *first = &root->repetitions[same[0].id];
    const uint64_t e = first->length;
    count_searches(4, root->ended);
    const Range block = agreeing(side, same[0].id, e, 2 * root->ell);
    StartBlock placed = place_block(side, same[0].id, block);
    if (placed.query == NO_ID)
        return 1;
    uint64_t starts = 0;
    size_t taken = 0;
    for (; taken < count && same[taken].id < block.to; taken++)
        if (root->repetitions[same[taken].id].before == first->before)
            starts += root->repetitions[same[taken].id].count;
    const Tally members = active(side, block.from, block.to);
    placed.run = (Run){starts == members.count ? first->before : OPEN_RUN + (members.first - e),
                       members.count};
    ARRAY_PUSH(root->blocks, placed);
    return taken;
}

static void bound_middles(const BreakSide *side)
{
    const Root *root = side->root;
    for (size_t i = 0; i < root->phases.count; i++) {
        PeriodicRun *query = &root->queries.at[root->phases.at[i].id];
        const uint64_t rows = rows_below(side, root->phases.at[i].key, 2 * root->ell);
        if (side->breaks_up)
            query->middle_to = query->open->length - rows;
        else
            query->middle_from = rows;
    }
}

static void sweep_side(Root *root, bool breaks_up)
{
    BreakSide side = {.root = root, .breaks_up = breaks_up};
    side_setup(&side);
    KeyedArray shorter = {0}; /* by falling length */
    for (uint32_t i = 0; i < root->ended; i++) {
        const Repetition *repetition = &root->repetitions[i];
        if (repetition->breaks_up != breaks_up)
            continue;
        if (repetition->length >= 2 * root->ell)
            activate(&side, i);
        else if (repetition->length >= root->ell || root->broken.count)
            ARRAY_PUSH(shorter, (Keyed){~repetition->length, i});
    }
    bound_middles(&side);
    count_searches(2 * shorter.count, root->ended); /* sorted, then activated */
    sort_keyed(shorter.at, shorter.count, &root->scratch);
    for (size_t from = 0, to = 0; from < shorter.count;) {
        for (; to < shorter.count && shorter.at[to].key == shorter.at[from].key; to++)
            activate(&side, shorter.at[to].id);
        from += add_block(&side, shorter.at + from, to - from);
    }
    ARRAY_FREE(shorter);
    side_free(&side);
}

/* The middle */

static void note_middle_start(Root *root, const Repetition *repetition)
{
    const uint32_t index = find_query(&root->phases, repetition->phase);
    if (index == NO_ID)
        return;
    PeriodicRun *query = &root->queries.at[index];
    query->mixed |= repetition->part == REPETITION_HEAD ||
                    (query->has_starts && query->middle_symbol != repetition->before);
    query->has_starts = true;
    query->middle_symbol = repetition->before;
    query->middle_starts += repetition->count;
}

/* The first unclaimed index from `index` on: a union-find, with path halving. */
static uint32_t first_unclaimed(uint32_t *skips, uint32_t index)
{
    while (skips[index] != index)
        index = skips[index] = skips[skips[index]];
    return index;
}

/* Sets `middle_first`, counting from `first`, for the phases [from, to] that have none yet. */
static void claim_phases(Root *root, uint32_t *skips, uint64_t from, uint64_t to, uint64_t first)
{
    const Keyed *phases = root->phases.at;
    uint32_t i = (uint32_t)keyed_lower_bound(phases, root->phases.count, from);
    while ((i = first_unclaimed(skips, i)) < root->phases.count && phases[i].key <= to) {
        root->queries.at[phases[i].id].middle_first = first + (phases[i].key - from);
        skips[i] = i + 1;
    }
}

static void describe_middles(Root *root)
{
    KeyedArray by_start = {0};
    for (uint32_t i = 0; i < root->count; i++)
        if (root->repetitions[i].part != REPETITION_TAIL &&
            root->repetitions[i].length >= 2 * root->ell)
            ARRAY_PUSH(by_start, (Keyed){root->repetitions[i].start, i});
    count_searches(by_start.count + root->phases.count, root->count); /* with the claims */
    sort_keyed(by_start.at, by_start.count, &root->scratch);
    uint32_t *skips = allocate(root->phases.count + 1, sizeof *skips);
    for (uint32_t i = 0; i <= root->phases.count; i++)
        skips[i] = i;
    for (size_t i = 0; i < by_start.count; i++) {
        const Repetition *repetition = &root->repetitions[by_start.at[i].id];
        const uint64_t last = repetition->phase + (repetition->length - 2 * root->ell);
        note_middle_start(root, repetition);
        claim_phases(root, skips, repetition->phase, last, repetition->start);
        if (last >= root->period)
            claim_phases(root, skips, 0, last - root->period,
                         repetition->start + (root->period - repetition->phase));
    }
    free(skips);
    ARRAY_FREE(by_start);
}

static void add_middle_blocks(Root *root)
{
    describe_middles(root);
    for (uint32_t i = 0; i < root->queries.count; i++) {
        const PeriodicRun *query = &root->queries.at[i];
        const uint64_t rows = query->middle_to - query->middle_from;
        const bool uniform = !query->mixed && query->middle_starts == rows;
        const Run run = {uniform ? query->middle_symbol : OPEN_RUN + query->middle_first, rows};
        if (query->has_starts)
            ARRAY_PUSH(root->blocks, (StartBlock){i, query->middle_from, run});
    }
}

/* Putting it together */

static inline bool block_precedes(const void *blocks, uint32_t first, uint32_t second)
{
    const StartBlock *a = (const StartBlock *)blocks + first;
    const StartBlock *b = (const StartBlock *)blocks + second;
    return a->query != b->query ? a->query < b->query : a->row < b->row;
}

static void write_blocks(const Root *root, Patch *patch)
{
    count_searches(root->blocks.count, root->blocks.count);
    uint32_t *order = sorted_ids(root->blocks.count, block_precedes, root->blocks.at);
    for (size_t query = 0, next = 0; query < root->queries.count; query++) {
        OpenRun *open = root->queries.at[query].open;
        const uint64_t usual = SYMBOL_AT + (open->position + root->period - 1);
        uint64_t row = 0;
        patch_begin(patch, open);
        for (; next < root->blocks.count && root->blocks.at[order[next]].query == query; next++) {
            const StartBlock *block = &root->blocks.at[order[next]];
            patch_append(patch, open, (Run){usual, block->row - row});
            patch_append(patch, open, block->run);
            row = block->row + block->run.length;
        }
        patch_append(patch, open, (Run){usual, open->length - row});
    }
    free(order);
}

static void add_query(Root *root, const Repetition *repetition, OpenRun *open)
{
    const uint32_t query = (uint32_t)root->queries.count;
    const uint64_t offset = open->position - repetition->start;
    if (offset + root->ell <= repetition->length)
        ARRAY_PUSH(root->phases, (Keyed){(repetition->phase + offset) % root->period, query});
    else
        ARRAY_PUSH(root->broken, (Keyed){open->position, query});
    ARRAY_PUSH(root->queries, (PeriodicRun){.open = open});
}

void refine_periodic(const SyncSet *set, const Keyed *runs, size_t count, Patch *patch)
{
    Root root = {set->reach, .ell = patch->ell};
    for (size_t next = 0; next < count;) {
        const Range range = root_of(set, runs[next].key);
        root.repetitions = set->repetitions.at + range.from;
        root.period = root.repetitions->period;
        root.count = root.ended = (uint32_t)(range.to - range.from);
        while (root.ended && root.repetitions[root.ended - 1].part == REPETITION_HEAD)
            root.ended--;
        root.queries.count = root.phases.count = root.broken.count = root.blocks.count = 0;
        for (; next < count && runs[next].key < range.to; next++)
            add_query(&root, &set->repetitions.at[runs[next].key], &patch->open.at[runs[next].id]);
        count_work(root.count);
        count_searches(root.queries.count, root.queries.count);
        sort_keyed(root.phases.at, root.phases.count, &root.scratch);
        sort_keyed(root.broken.at, root.broken.count, &root.scratch);
        sweep_side(&root, false);
        sweep_side(&root, true);
        add_middle_blocks(&root);
        write_blocks(&root, patch);
    }
    ARRAY_FREE(root.phases);
    ARRAY_FREE(root.broken);
    ARRAY_FREE(root.queries);
    ARRAY_FREE(root.blocks);
    ARRAY_FREE(root.scratch);
}
