/* The index gives the rules at whose seams the pattern splits. Their ancestors are marked, and a
 * walk from the root enters only those. */
#include "common/grammar_query/locate.h"

static inline uint32_t child_of(const void *state, uint32_t side)
{
    const Rule *rule = &((const Grammar *)state)->rules.at[side / 2];
    return is_leaf(rule) ? NO_ID : side % 2 ? rule->right : rule->left;
}

Locator locator_create(Index *index)
{
    const size_t count = index->grammar->root + (size_t)1;
    return (Locator){index, bucket_ids(next_id(2 * count), count, child_of, index->grammar),
                     allocate_zeroed(count, sizeof(bool))};
}

void locator_free(Locator *locator)
{
    buckets_free(&locator->parents);
    free(locator->holds);
}

typedef struct {
    const Locator *locator;
    const Pattern *pattern;
    KeyedArray seams; /* by rule; within one, by rising splits */
    U64Array splits;  /* splits[k] is the length of the first k pieces */
    U32Array marked;
    void (*put)(void *state, uint64_t position);
    void *state;
} LocateWalk;

static void mark(LocateWalk *walk, RuleId rule)
{
    const Locator *locator = walk->locator;
    if (locator->holds[rule])
        return;
    locator->holds[rule] = true;
    ARRAY_PUSH(walk->marked, rule);
    for (uint32_t i = locator->parents.starts[rule]; i < locator->parents.starts[rule + 1]; i++)
        mark(walk, locator->parents.ids[i] / 2);
}

static void walk_rule(const LocateWalk *walk, RuleId id, uint64_t start)
{
    const Grammar *grammar = walk->locator->index->grammar;
    const Rule *rule = &grammar->rules.at[id];
    if (!walk->locator->holds[id])
        return;
    if (is_leaf(rule)) {
        walk->put(walk->state, start);
        return;
    }
    const size_t first = keyed_lower_bound(walk->seams.at, walk->seams.count, id);
    const size_t end = keyed_lower_bound(walk->seams.at, walk->seams.count, id + UINT64_C(1));
    const uint64_t middle = rule_length(grammar, rule->left);
    const uint64_t last = start + rule->length - walk->pattern->length;
    do {
        walk_rule(walk, rule->left, start);
        start += middle;
        for (size_t i = end; i-- > first;)
            if (start - walk->splits.at[walk->seams.at[i].id] <= last)
                walk->put(walk->state, start - walk->splits.at[walk->seams.at[i].id]);
    } while (is_power(rule) && start <= last);
    if (is_pair(rule))
        walk_rule(walk, rule->right, start);
}

void locate(Locator *locator, const Pattern *pattern, void (*put)(void *state, uint64_t position),
            void *state)
{
    const Grammar *grammar = locator->index->grammar;
    if (index_occurs_once(locator->index, pattern)) {
        put(state, pattern->position);
        return;
    }
    LocateWalk walk = {.locator = locator, .pattern = pattern, .put = put, .state = state};
    ARRAY_PUSH(walk.splits, 0);
    for (size_t i = 0; i < pattern->pieces.count; i++)
        ARRAY_PUSH(walk.splits, walk.splits.at[i] + copies_length(grammar, pattern->pieces.at[i]));
    KeyedArray scratch = {0};
    index_list_seams(locator->index, pattern, &walk.seams);
    sort_keyed(walk.seams.at, walk.seams.count, &scratch);
    ARRAY_FREE(scratch);

    if (pattern->length == 1)
        mark(&walk, pattern->place.rule);
    for (size_t i = 0; i < walk.seams.count; i++)
        mark(&walk, (RuleId)walk.seams.at[i].key);
    walk_rule(&walk, grammar->root, 0);

    for (size_t i = 0; i < walk.marked.count; i++)
        locator->holds[walk.marked.at[i]] = false;
    ARRAY_FREE(walk.marked);
    ARRAY_FREE(walk.seams);
    ARRAY_FREE(walk.splits);
}
