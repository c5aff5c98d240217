#include "common/parse/gram_index.h"

#include <string.h>

#include "common/base/hash.h"
#include "common/parse/slots.h"

enum {
    SAMPLES_PER_GRAM = 4,
    COPIES_PER_GRAM = 4, /* a gram that spans more copies is hardly ever found again */
    FIRST_TABLE_BYTES = 1 << 18,
    SLOTS_PER_QUERY = 2,
    INDEX_BITS = 40,
};

#define BASE UINT64_C(0x9e3779b97f4a7c15)
#define INDEX_MASK ((UINT64_C(1) << INDEX_BITS) - 1)

static const uint32_t gram_sizes[GRAM_SCALES] = {8, 32, 128, 512, 2048};

GramIndex gram_index_create(void)
{
    GramIndex index = {.size = slots_within(FIRST_TABLE_BYTES, sizeof(uint64_t))};
    index.slots = allocate_zeroed(index.size, sizeof(uint64_t));
    for (size_t i = 0; i < GRAM_SCALES; i++) {
        GramScale *scale = &index.scales[i];
        *scale = (GramScale){gram_sizes[i], BASE, UINT64_MAX / gram_sizes[i] * SAMPLES_PER_GRAM};
        for (uint64_t power = 1; power < scale->size; power *= 2)
            scale->shift *= scale->shift;
    }
    index.reach = gram_sizes[GRAM_SCALES - 1];
    ARRAY_PUSH(index.prefixes, 0);
    return index;
}

void gram_index_free(GramIndex *index)
{
    ARRAY_FREE(index->latest);
    free(index->slots);
    ARRAY_FREE(index->prefixes);
}

void gram_index_follow(GramIndex *index, const History *history)
{
    const size_t dropped = history->first - index->first;
    const size_t kept = index->prefixes.count - dropped;
    const size_t count = history->end - history->first;
    index->first = history->first;
    memmove(index->prefixes.at, index->prefixes.at + dropped, kept * sizeof(uint64_t));
    ARRAY_RESIZE(index->prefixes, count + 1);
    uint64_t hash = index->prefixes.at[kept - 1];
    for (size_t i = kept; i <= count; i++)
        index->prefixes.at[i] = hash = hash * BASE + hash_mix(history->names[i - 1] + UINT64_C(1));

    while (index->latest.count < history->chunks.chunks.count)
        ARRAY_PUSH(index->latest, 0);
    while (index->size < SLOTS_PER_QUERY * index->queries)
        index->slots = double_slots(index->slots, &index->size, sizeof *index->slots);
}

static bool is_in_use(const GramIndex *index, const GramScale *scale)
{
    return scale < index->scales + GRAM_SCALES && scale->size <= index->reach;
}

static uint64_t gram_hash(const GramIndex *index, const GramScale *scale, uint64_t start)
{
    const uint64_t *prefix = index->prefixes.at + (start - index->first);
    return prefix[scale->size] - prefix[0] * scale->shift;
}

static uint64_t *slot_of(const GramIndex *index, uint64_t hash)
{
    return index->slots + slot_of_hash(hash * BASE, index->size);
}

static uint64_t tag_of(uint64_t hash)
{
    return hash << 24 & ~INDEX_MASK;
}

/* The samples are gathered without a branch, since whether a gram is one cannot be predicted. */
static void learn_grams(GramIndex *index, GramScale scale, uint64_t start, uint64_t end)
{
    uint64_t samples[64];
    while (start < end) {
        size_t count = 0;
        for (const uint64_t stop = min_u64(end, start + COUNT_OF(samples)); start < stop; start++) {
            samples[count] = start;
            count += gram_hash(index, &scale, start) < scale.threshold;
        }
        for (size_t i = 0; i < count; i++) {
            /* NOLINTNEXTLINE(*CallAndMessage): the first `count` samples are set */
            const uint64_t hash = gram_hash(index, &scale, samples[i]);
            *slot_of(index, hash) = tag_of(hash) | (samples[i] & INDEX_MASK);
        }
    }
}

/* One call passes at most one copy. Only the grams that hold its first chunk are new. */
void gram_index_pass(GramIndex *index, const History *history, uint64_t end)
{
    for (uint64_t i = index->passed; i < end; i++)
        index->latest.at[recent_name(history, i)] = i + 1;
    for (const GramScale *scale = index->scales; is_in_use(index, scale); scale++) {
        const uint64_t first = max_u64(index->first, minus_or_zero(index->passed + 1, scale->size));
        const uint64_t limit = minus_or_zero(end + 1, scale->size);
        learn_grams(index, *scale, first, min_u64(limit, index->passed + 1));
    }
    index->passed = end;
}

/* The distance to the last occurrence of the first sampled gram among `count` starts, which go from
 * `start` by `step`; or 0. */
static uint64_t first_sample_distance(const GramIndex *index, const GramScale *scale,
                                      uint64_t start, int64_t step, uint64_t count)
{
    for (; count--; start += (uint64_t)step) {
        const uint64_t hash = gram_hash(index, scale, start);
        if (hash < scale->threshold) {
            const uint64_t slot = *slot_of(index, hash);
            return (slot & ~INDEX_MASK) == tag_of(hash) ? (start - slot) & INDEX_MASK : 0;
        }
    }
    return 0;
}

size_t gram_index_propose(GramIndex *index, const History *history, uint64_t here,
                          uint64_t distances[MAX_GRAM_PROPOSALS])
{
    gram_index_pass(index, history, here);
    const uint64_t latest = index->latest.at[recent_name(history, here)];
    if (!latest)
        return 0;
    index->queries++;
    const uint64_t wanted_reach = COPIES_PER_GRAM * (here - index->asked);
    index->reach = (15 * index->reach + wanted_reach + 15) / 16; /* a moving average */
    index->asked = here;
    uint64_t found[MAX_GRAM_PROPOSALS] = {here + 1 - latest};
    size_t count = 1;
    for (const GramScale *scale = index->scales; is_in_use(index, scale); scale++) {
        if (here + scale->size > history->end)
            break;
        const uint64_t ahead = min_u64(scale->size, history->end - scale->size - here);
        const uint64_t behind = min_u64(scale->size, here + 1 - index->first);
        found[count++] = first_sample_distance(index, scale, here + 1, 1, ahead);
        found[count++] = first_sample_distance(index, scale, here, -1, behind);
    }
    for (size_t i = 0; i < count; i++)
        distances[i] = found[count - 1 - i];
    return count;
}
