#include "common/sync/repetitions.h"

#include "common/base/sort.h"
#include "common/base/work.h"

/* What a piece is sorted by: the flank and context at its end; for a head, its start and NO_ID. */
typedef struct {
    const Flank *flank;
    uint32_t context;
} SortKey;

static inline bool key_is_less(const void *keys, uint32_t first, uint32_t second)
{
    const SortKey *a = (const SortKey *)keys + first;
    const SortKey *b = (const SortKey *)keys + second;
    /* NOLINTNEXTLINE(*NullDereference): every piece has a flank */
    if (a->flank->root != b->flank->root)
        return a->flank->root < b->flank->root;
    if (a->flank == b->flank || a->context == NO_ID || b->context == NO_ID)
        return a->context < b->context;
    if (a->flank->phase != b->flank->phase)
        return a->flank->phase < b->flank->phase;
    return a->flank->outside < b->flank->outside;
}

static uint64_t follow_shared(const SyncSet *set, const SortKey *previous, const SortKey *key)
{
    if (!previous || previous->flank != key->flank || key->context == NO_ID)
        return 0;
    count_work(key->context - previous->context);
    uint64_t lcp = set->reach.follow;
    for (uint32_t i = previous->context + 1; i <= key->context; i++)
        lcp = min_u64(lcp, set->contexts.at[i].right_shared - (2 * set->reach.tau - 1));
    return lcp;
}

static Repetition describe(const SyncPositions *syncs, const RepetitionPiece *piece,
                           const Flank *flank)
{
    /* NOLINTNEXTLINE(*NullDereference): every piece has a flank */
    const uint64_t period = flank->period;
    const bool is_head = piece->end_walk == NO_ID;
    const bool is_tail = piece->start_kmer == NO_ID;
    return (Repetition){
        .part = is_head   ? REPETITION_HEAD
                : is_tail ? REPETITION_TAIL
                          : REPETITION_WHOLE,
        .breaks_up = flank->breaks_up,
        .before =
            is_tail ? TERMINATOR : syncs->flanks.at[syncs->kmers.at[piece->start_kmer]].outside,
        .start = piece->starts.first,
        .length = piece->length,
        .count = piece->starts.count,
        .period = period,
        .phase = is_head ? flank->phase : (flank->phase + period - piece->length % period) % period,
    };
}

void describe_repetitions(const SyncPositions *syncs, const WalkSet *collected,
                          const uint32_t *context_of_walk, SyncSet *set)
{
    const size_t count = collected->pieces.count;
    SortKey *keys = allocate(count, sizeof *keys);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t walk = collected->pieces.at[i].end_walk;
        keys[i] =
            walk == NO_ID
                ? (SortKey){flank_of(syncs, collected->pieces.at[i].start_kmer), NO_ID}
                : (SortKey){flank_of(syncs, collected->walks.at[walk].kmer), context_of_walk[walk]};
    }
    count_searches(count, count);
    uint32_t *order = sorted_ids(count, key_is_less, keys);

    const SortKey *previous = NULL;
    for (size_t i = 0; i < count; i++) {
        const SortKey *key = &keys[order[i]];
        Repetition repetition = describe(syncs, &collected->pieces.at[order[i]], key->flank);
        repetition.new_root = !previous || previous->flank->root != key->flank->root;
        repetition.follow_shared = follow_shared(set, previous, key);
        ARRAY_PUSH(set->repetitions, repetition);
        previous = key;
    }
    free(order);
    free(keys);
}
