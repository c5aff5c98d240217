#include "common/sync/repetitions.h"

#include "common/base/sort.h"
#include "common/base/work.h"

/* What a sighting is sorted by. A head has its start's core, and NO_ID for a context. */
typedef struct {
    const BorderCore *core;
    uint32_t context;
} SortKey;

static inline bool key_is_less(const void *keys, uint32_t first, uint32_t second)
{
    const SortKey *a = (const SortKey *)keys + first;
    const SortKey *b = (const SortKey *)keys + second;
    /* NOLINTNEXTLINE(*NullDereference): every sighting has a core */
    if (a->core->root != b->core->root)
        return a->core->root < b->core->root;
    if (a->core == b->core || a->context == NO_ID || b->context == NO_ID)
        return a->context < b->context;
    if (a->core->phase != b->core->phase)
        return a->core->phase < b->core->phase;
    return a->core->outside < b->core->outside;
}

static uint64_t follow_shared(const SyncSet *set, const SortKey *previous, const SortKey *key)
{
    if (!previous || previous->core != key->core || key->context == NO_ID)
        return 0;
    count_work(key->context - previous->context);
    uint64_t shared = set->reach.sequel;
    for (uint32_t i = previous->context + 1; i <= key->context; i++)
        shared = min_u64(shared, set->contexts.at[i].right_shared - (2 * set->reach.tau - 1));
    return shared;
}

static Repetition describe(const Marks *marks, const Sighting *sighting, const BorderCore *core)
{
    /* NOLINTNEXTLINE(*NullDereference): every sighting has a core */
    const uint64_t period = core->period;
    const bool is_head = sighting->end_walk == NO_ID;
    const bool is_tail = sighting->start_core == NO_ID;
    return (Repetition){
        .part = is_head   ? REPETITION_HEAD
                : is_tail ? REPETITION_TAIL
                          : REPETITION_WHOLE,
        .breaks_up = core->breaks_up,
        .before =
            is_tail ? TERMINATOR : marks->borders.at[marks->cores.at[sighting->start_core]].outside,
        .start = sighting->starts.first,
        .length = sighting->length,
        .count = sighting->starts.count,
        .period = period,
        .phase =
            is_head ? core->phase : (core->phase + period - sighting->length % period) % period,
    };
}

void describe_repetitions(const Marks *marks, const Survey *survey, const uint32_t *context_of_walk,
                          SyncSet *set)
{
    const size_t count = survey->sightings.count;
    SortKey *keys = allocate(count, sizeof *keys);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t walk = survey->sightings.at[i].end_walk;
        keys[i] =
            walk == NO_ID
                ? (SortKey){border_of(marks, survey->sightings.at[i].start_core), NO_ID}
                : (SortKey){border_of(marks, survey->walks.at[walk].core), context_of_walk[walk]};
    }
    count_searches(count, count);
    uint32_t *order = sorted_ids(count, key_is_less, keys);

    const SortKey *previous = NULL;
    for (size_t i = 0; i < count; i++) {
        const SortKey *key = &keys[order[i]];
        Repetition repetition = describe(marks, &survey->sightings.at[order[i]], key->core);
        repetition.new_root = !previous || previous->core->root != key->core->root;
        repetition.follow_shared = follow_shared(set, previous, key);
        ARRAY_PUSH(set->repetitions, repetition);
        previous = key;
    }
    free(order);
    free(keys);
}
