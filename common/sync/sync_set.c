#include "common/sync/sync_set.h"

#include "common/base/progress.h"
#include "common/sync/anchors.h"
#include "common/sync/context_order.h"
#include "common/sync/repetitions.h"

static bool is_empty(const SetBuilder *builder)
{
    return 2 * builder->set.reach.tau > builder->grammar->text.n;
}

SetBuilder sync_set_begin(Grammar *grammar, Reach reach, Shard shard)
{
    SetBuilder builder = {grammar, .set = {.reach = reach,
                                           .extent = shard.count > 1 ? SET_OF_GROUPS : SET_WHOLE,
                                           .shard = shard}};
    progress_phase("choosing positions");
    if (!is_empty(&builder))
        builder.syncs = sync_positions_build(grammar, reach.tau, shard);
    return builder;
}

void sync_set_restrict(SetBuilder *builder, KeyedArray *open_runs)
{
    progress_phase("finding anchors");
    const bool thins = may_thin(builder->set.reach, builder->set.shard);
    builder->set.extent = thins ? SET_THINNED : SET_OF_GROUPS;
    if (!is_empty(builder))
        keep_only_anchors(builder->grammar, &builder->syncs, builder->set.reach.ell, thins,
                          open_runs);
    ARRAY_FREE(*open_runs);
}

SyncSet sync_set_finish(SetBuilder *builder)
{
    SyncSet set = builder->set;
    SyncPositions *syncs = &builder->syncs;
    if (is_empty(builder))
        return set;
    progress_phase("collecting contexts");
    WalkSet collected = collect_walks(builder->grammar, syncs, set.reach);
    sync_positions_keep_kmers(syncs);
    progress_phase("sorting contexts");
    uint32_t *context_of_walk = allocate(collected.walks.count, sizeof *context_of_walk);
    order_contexts(builder->grammar, syncs, &collected, &set, context_of_walk);
    describe_repetitions(syncs, &collected, context_of_walk, &set);

    free(context_of_walk);
    walk_set_free(&collected);
    sync_positions_free(syncs);
    return set;
}

void sync_set_free(SyncSet *set)
{
    ARRAY_FREE(set->contexts);
    ARRAY_FREE(set->repetitions);
    ARRAY_FREE(set->gaps);
}

typedef struct {
    void (*put)(void *state, uint64_t position);
    void *state;
} PositionListing;

static void list_position(void *state, SyncPos sync)
{
    const PositionListing *listing = state;
    listing->put(listing->state, sync.position);
}

void sync_set_list(Grammar *grammar, uint64_t tau, void (*put)(void *state, uint64_t position),
                   void *state)
{
    if (2 * tau > grammar->text.n)
        return;
    SyncPositions syncs = sync_positions_build(grammar, tau, WHOLE_ROUND);
    PositionListing listing = {put, state};
    sync_positions_visit(grammar, &syncs, grammar->root, 0, grammar->text.n, list_position,
                         &listing);
    sync_positions_free(&syncs);
}
