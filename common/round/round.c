#include "common/round/round.h"

#include "common/base/message.h"
#include "common/base/progress.h"
#include "common/base/work.h"
#include "common/grammar/access.h"
#include "common/round/anchored.h"
#include "common/round/periodic.h"

enum { FILTER_BITS_A_RUN = 32 };

/* The open runs (id) of each case, by their context or repetition (key). */
typedef struct {
    KeyedArray anchored, periodic;
} Cases;

/* The contexts that can be an anchor, by position. A Bloom filter holds the pieces of the text that
 * lie within `span` after an open run's position, and rejects most contexts. */
static KeyedArray list_anchors(const SyncSet *set, const KeyedArray *open, uint64_t span,
                               KeyedArray *scratch)
{
    const uint32_t piece_bits = bit_width(span);
    const uint32_t shift = 64 - bit_width(open->count * FILTER_BITS_A_RUN | 64);
    uint64_t *filter = allocate_zeroed((size_t)1 << (58 - shift), sizeof *filter);
    for (size_t i = 0; i < 2 * open->count; i++) {
        const uint64_t bit = hash_mix((open->at[i / 2].key + i % 2 * span) >> piece_bits) >> shift;
        filter[bit / 64] |= UINT64_C(1) << bit % 64;
    }
    KeyedArray anchors = {0};
    for (uint32_t i = 0; i < set->contexts.count; i++) {
        const uint64_t position = set->contexts.at[i].position;
        const uint64_t bit = hash_mix(position >> piece_bits) >> shift;
        if (filter[bit / 64] >> bit % 64 & 1)
            ARRAY_PUSH(anchors, (Keyed){position, i});
    }
    free(filter);
    sort_keyed(anchors.at, anchors.count, scratch);
    return anchors;
}

static KeyedArray list_repetitions(const SyncSet *set, KeyedArray *scratch)
{
    KeyedArray repetitions = {0};
    for (uint32_t i = 0; i < set->repetitions.count; i++)
        ARRAY_PUSH(repetitions, (Keyed){set->repetitions.at[i].start, i});
    sort_keyed(repetitions.at, repetitions.count, scratch);
    return repetitions;
}

/* A shard's set lacks most positions of S, so the next one that it has may not be the first. */
static bool is_anchor_of(const SyncSet *set, Keyed context, uint64_t position, uint64_t span)
{
    const uint64_t offset = context.key - position;
    return offset <= span - 2 * set->reach.tau &&
           (!set->gaps.count || set->gaps.at[context.id] > offset);
}

static bool lies_in_repetition(const SyncSet *set, Keyed repetition, uint64_t position,
                               uint64_t span)
{
    return position - repetition.key + span <= set->repetitions.at[repetition.id].length;
}

/* An open run names the leftmost occurrence of its string. So its anchor is the leftmost occurrence
 * of a context; or, without one, it begins in the leftmost occurrence of a repetition. */
static bool split_cases(const SyncSet *set, const Patch *patch, Cases *cases)
{
    KeyedArray scratch = {0};
    KeyedArray open = {0};
    for (uint32_t i = 0; i < patch->open.count; i++)
        ARRAY_PUSH(open, (Keyed){patch->open.at[i].position, i});
    sort_keyed(open.at, open.count, &scratch);
    const uint64_t span =
        min_u64(set->reach.ell, patch->ell); /* the symbols that decide the case */
    KeyedArray anchors = list_anchors(set, &open, span - 2 * set->reach.tau, &scratch);
    KeyedArray repetitions = list_repetitions(set, &scratch);

    for (size_t i = 0, anchor = 0, later = 0; i < open.count; i++) {
        const uint64_t position = open.at[i].key;
        while (anchor < anchors.count && anchors.at[anchor].key < position)
            anchor++;
        while (later < repetitions.count && repetitions.at[later].key <= position)
            later++;
        if (anchor < anchors.count && is_anchor_of(set, anchors.at[anchor], position, span))
            ARRAY_PUSH(cases->anchored, (Keyed){anchors.at[anchor].id, open.at[i].id});
        else if (later && lies_in_repetition(set, repetitions.at[later - 1], position, span))
            ARRAY_PUSH(cases->periodic, (Keyed){repetitions.at[later - 1].id, open.at[i].id});
    }
    const uint64_t sorted = 2 * open.count + anchors.count + repetitions.count;
    count_searches(sorted, sorted);
    count_work(set->contexts.count + set->repetitions.count);
    sort_keyed(cases->anchored.at, cases->anchored.count, &scratch);
    sort_keyed(cases->periodic.at, cases->periodic.count, &scratch);
    ARRAY_FREE(scratch);
    ARRAY_FREE(open);
    ARRAY_FREE(anchors);
    ARRAY_FREE(repetitions);
    return cases->anchored.count + cases->periodic.count == patch->open.count ||
           set->shard.count > 1;
}

static void keep_own_groups(const SyncSet *set, KeyedArray *queries, Shard shard)
{
    size_t kept = 0;
    for (size_t query = 0; query < queries->count;) {
        const Range group = group_of(set, queries->at[query].key);
        uint64_t first = UINT64_MAX;
        for (size_t i = group.from; i < group.to; i++)
            first = min_u64(first, set->contexts.at[i].position);
        for (; query < queries->count && queries->at[query].key < group.to; query++) {
            queries->at[kept] = queries->at[query];
            kept += shard_has_kmer(shard, first);
        }
    }
    queries->count = kept;
}

/* The shard's part of the periodic `queries`. Those that share a root stay together, and such a
 * batch weighs as much as it has queries and repetitions. */
static Range roots_of_shard(const SyncSet *set, const KeyedArray *queries, Shard shard)
{
    if (shard.count == 1)
        return (Range){0, queries->count};
    KeyedArray batches = {0}; /* the work before each batch, and its first query */
    uint64_t work = 0;
    for (size_t query = 0; query < queries->count;) {
        const Range members = root_of(set, queries->at[query].key);
        ARRAY_PUSH(batches, (Keyed){work, (uint32_t)query});
        for (work += members.to - members.from;
             query < queries->count && queries->at[query].key < members.to; query++)
            work++;
    }
    ARRAY_PUSH(batches, (Keyed){work, (uint32_t)queries->count});
    const uint64_t from = work * (shard.index - 1) / shard.count;
    const uint64_t to = work * shard.index / shard.count;
    const Range part = {batches.at[keyed_lower_bound(batches.at, batches.count, from)].id,
                        batches.at[keyed_lower_bound(batches.at, batches.count, to)].id};
    ARRAY_FREE(batches);
    return part;
}

static bool is_lookup(Run run)
{
    return !is_open(run) && run.value >= SYMBOL_AT;
}

/* Replaces each SYMBOL_AT by its symbol. Sorted positions share the top of their descents. */
static bool look_up_symbols(const Grammar *grammar, RunArray *runs)
{
    KeyedArray wanted = {0};
    KeyedArray scratch = {0};
    for (uint32_t i = 0; i < runs->count; i++)
        if (is_lookup(runs->at[i]))
            ARRAY_PUSH(wanted, (Keyed){runs->at[i].value - SYMBOL_AT, i});
    count_searches(wanted.count, wanted.count);
    sort_keyed(wanted.at, wanted.count, &scratch);
    ARRAY_FREE(scratch);
    U64Array symbols = {0};
    for (size_t i = 0; i < wanted.count; i++)
        if (i == 0 || wanted.at[i].key != wanted.at[i - 1].key)
            ARRAY_PUSH(symbols, wanted.at[i].key);
    const bool inside = !symbols.count || ARRAY_LAST(symbols) < grammar->text.n;
    if (inside)
        grammar_symbols(grammar, symbols.at, symbols.count);
    for (size_t i = 0, distinct = 0; i < wanted.count; i++) {
        distinct += i && wanted.at[i].key != wanted.at[i - 1].key;
        runs->at[wanted.at[i].id].value = symbols.at[distinct];
    }
    ARRAY_FREE(symbols);
    ARRAY_FREE(wanted);
    return inside;
}

static bool replacements_fit(const Patch *patch)
{
    for (size_t i = 0; i < patch->open.count; i++) {
        const OpenRun *open = &patch->open.at[i];
        uint64_t rest = open->length;
        for (uint32_t j = 0; j < open->count; j++)
            if (__builtin_sub_overflow(rest, patch->runs.at[open->first + j].length, &rest))
                return false;
        if (open->count && rest)
            return false;
    }
    return true;
}

bool round_refine(const Grammar *grammar, const SyncSet *set, Shard shard, Patch *patch)
{
    progress_phase("finding anchors");
    Cases cases = {{0}, {0}};
    const bool all_found = split_cases(set, patch, &cases);
    if (shard.count > 1)
        keep_own_groups(set, &cases.anchored, shard);
    const Range periodic = roots_of_shard(set, &cases.periodic, shard);
    report("%zu anchored and %zu periodic open runs", cases.anchored.count,
           periodic.to - periodic.from);

    progress_phase("refining anchored runs");
    refine_anchored(set, cases.anchored.at, cases.anchored.count, patch);
    progress_phase("refining periodic runs");
    if (periodic.from < periodic.to)
        refine_periodic(set, cases.periodic.at + periodic.from, periodic.to - periodic.from, patch);
    ARRAY_FREE(cases.anchored);
    ARRAY_FREE(cases.periodic);

    progress_phase("looking up symbols");
    return look_up_symbols(grammar, &patch->runs) && all_found && replacements_fit(patch);
}

RoundCase round_case(const SyncSet *set, const Patch *patch)
{
    Cases cases = {{0}, {0}};
    split_cases(set, patch, &cases);
    const KeyedArray *queries = cases.anchored.count ? &cases.anchored : &cases.periodic;
    const RoundCase found = {cases.anchored.count, queries->count ? queries->at[0].key : 0};
    ARRAY_FREE(cases.anchored);
    ARRAY_FREE(cases.periodic);
    return found;
}
