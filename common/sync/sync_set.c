#include "common/sync/sync_set.h"

#include "common/base/progress.h"
#include "common/sync/context_order.h"
#include "common/sync/repetitions.h"

SyncSet sync_set_build(Grammar *grammar, uint64_t ell)
{
    SyncSet set = {.ell = ell, .tau = ell / 3};
    if (2 * set.tau > grammar->text.n)
        return set;

    progress_phase("choosing positions");
    Marks marks = marks_choose(grammar, set.tau);
    progress_phase("collecting contexts");
    Survey survey = survey_contexts(grammar, &marks, ell);
    progress_phase("sorting contexts");
    uint32_t *context_of_walk = allocate(survey.walks.count, sizeof *context_of_walk);
    order_contexts(grammar, &marks, &survey, &set, context_of_walk);
    describe_repetitions(&marks, &survey, context_of_walk, &set);

    free(context_of_walk);
    survey_free(&survey);
    marks_free(&marks);
    return set;
}

void sync_set_free(SyncSet *set)
{
    ARRAY_FREE(set->contexts);
    ARRAY_FREE(set->repetitions);
}

typedef struct {
    void (*put)(void *state, uint64_t position);
    void *state;
} Listing;

static void list_mark(void *state, Mark mark)
{
    const Listing *listing = state;
    listing->put(listing->state, mark.position);
}

void sync_set_list(Grammar *grammar, uint64_t tau, void (*put)(void *state, uint64_t position),
                   void *state)
{
    if (2 * tau > grammar->text.n)
        return;
    Marks marks = marks_choose(grammar, tau);
    Listing listing = {put, state};
    marks_visit(grammar, &marks, grammar->root, 0, grammar->text.n, list_mark, &listing);
    marks_free(&marks);
}
