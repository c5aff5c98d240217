#include "common/sync/sync_set.h"

#include "common/base/progress.h"
#include "common/sync/context_order.h"
#include "common/sync/demand.h"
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
        builder.marks = marks_choose(grammar, reach.tau, shard);
    return builder;
}

void sync_set_restrict(SetBuilder *builder, KeyedArray *open_runs)
{
    progress_phase("finding anchors");
    const bool thins = may_thin(builder->set.reach, builder->set.shard);
    builder->set.extent = thins ? SET_THINNED : SET_OF_GROUPS;
    if (!is_empty(builder))
        want_only_anchors(builder->grammar, &builder->marks, builder->set.reach.ell, thins,
                          open_runs);
    ARRAY_FREE(*open_runs);
}

SyncSet sync_set_finish(SetBuilder *builder)
{
    SyncSet set = builder->set;
    Marks *marks = &builder->marks;
    if (is_empty(builder))
        return set;
    progress_phase("collecting contexts");
    Survey survey = survey_contexts(builder->grammar, marks, set.reach);
    marks_keep_only_cores(marks);
    progress_phase("sorting contexts");
    uint32_t *context_of_walk = allocate(survey.walks.count, sizeof *context_of_walk);
    order_contexts(builder->grammar, marks, &survey, &set, context_of_walk);
    describe_repetitions(marks, &survey, context_of_walk, &set);

    free(context_of_walk);
    survey_free(&survey);
    marks_free(marks);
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

static void list_mark(void *state, Mark mark)
{
    const PositionListing *listing = state;
    listing->put(listing->state, mark.position);
}

void sync_set_list(Grammar *grammar, uint64_t tau, void (*put)(void *state, uint64_t position),
                   void *state)
{
    if (2 * tau > grammar->text.n)
        return;
    Marks marks = marks_choose(grammar, tau, WHOLE_ROUND);
    PositionListing listing = {put, state};
    marks_visit(grammar, &marks, grammar->root, 0, grammar->text.n, list_mark, &listing);
    marks_free(&marks);
}
