#include "common/parse/gram_index.h"

#include "common/base/hash.h"

/* A slot is a tag above the low bits of an index. A hash's low bits give its bucket, and its tag
 * begins where those of the first table end, so a slot tells where it goes in a larger one. */
enum { BUCKET_SLOTS = 4, FIRST_BUCKET_BITS = 12, INDEX_BITS = 36, MAX_BUCKET_BITS = 32 };

#define BASE UINT64_C(0x9e3779b97f4a7c15)
#define INDEX_MASK ((UINT64_C(1) << INDEX_BITS) - 1)
#define EMPTY UINT64_MAX

/* A q-gram is sampled if its hash and those of its shorter prefixes are within the thresholds. */
static const struct {
    size_t size;
    uint64_t threshold;
} scales[GRAM_SCALES] = {{12, UINT64_MAX / 8}, {48, UINT64_MAX / 4}, {192, UINT64_MAX / 4}};

GramIndex gram_index_create(void)
{
    const size_t slots = BUCKET_SLOTS << FIRST_BUCKET_BITS;
    GramIndex index = {
        .slots = memset(allocate(slots, sizeof(uint64_t)), 0xff, slots * sizeof(uint64_t)),
        .buckets = 1 << FIRST_BUCKET_BITS};
    for (size_t scale = 0; scale < GRAM_SCALES; scale++) {
        index.shifts[scale] = 1;
        for (size_t i = 0; i < scales[scale].size; i++)
            index.shifts[scale] *= BASE;
    }
    return index;
}

void gram_index_free(GramIndex *index)
{
    free(index->slots);
    ARRAY_FREE(index->prefixes);
    for (size_t scale = 0; scale < GRAM_SCALES; scale++)
        ARRAY_FREE(index->is_sample[scale]);
}

uint64_t gram_index_footprint(const GramIndex *index)
{
    return index->buckets * BUCKET_SLOTS * sizeof *index->slots;
}

static void double_table(GramIndex *index)
{
    const size_t count = index->buckets * BUCKET_SLOTS;
    const uint32_t bit = INDEX_BITS + bit_width(index->buckets) - 1 - FIRST_BUCKET_BITS;
    uint64_t *slots = reallocate(index->slots, 2 * count, sizeof *slots);
    for (size_t bucket = 0; bucket < count; bucket += BUCKET_SLOTS) {
        uint64_t *halves[2] = {slots + bucket, slots + count + bucket};
        for (size_t i = bucket; i < bucket + BUCKET_SLOTS; i++) {
            const uint64_t slot = slots[i];
            slots[i] = slots[count + i] = EMPTY;
            *halves[slot >> bit & 1]++ = slot;
        }
    }
    index->slots = (_Atomic uint64_t *)slots;
    index->buckets *= 2;
}

void gram_index_prepare(GramIndex *index, const History *history, uint64_t most_bytes)
{
    const size_t count = history->end - history->first;
    for (size_t scale = 0; scale < GRAM_SCALES; scale++) {
        ARRAY_RESIZE(index->is_sample[scale], count);
        memset(index->is_sample[scale].at, false, count);
    }
    ARRAY_RESIZE(index->prefixes, count + 1);
    uint64_t hash = index->prefixes.at[0] = 0;
    for (size_t i = 0; i < count; i++)
        index->prefixes.at[i + 1] = hash = hash * BASE + hash_mix(history->names[i] + UINT64_C(1));
    const size_t expected = index->used + count / 16; /* if a third of the samples are new */
    while (expected > index->buckets * BUCKET_SLOTS / 4 * 3 &&
           2 * gram_index_footprint(index) <= most_bytes &&
           bit_width(index->buckets) <= MAX_BUCKET_BITS)
        double_table(index);
}

static uint64_t gram_hash(const GramIndex *index, size_t scale, size_t start)
{
    const uint64_t *prefix = index->prefixes.at + start;
    return prefix[scales[scale].size] - prefix[0] * index->shifts[scale];
}

static _Atomic uint64_t *bucket_of(const GramIndex *index, uint64_t hash)
{
    return index->slots + (hash & (index->buckets - 1)) * BUCKET_SLOTS;
}

static uint64_t tag_of(uint64_t hash)
{
    return hash >> FIRST_BUCKET_BITS << INDEX_BITS;
}

/* A bucket ends up with its least tags, in order, each with its least index. Returns whether a slot
 * was filled. */
static bool insert(_Atomic uint64_t *bucket, uint64_t entry)
{
    for (_Atomic uint64_t *slot = bucket; slot < bucket + BUCKET_SLOTS; slot++) {
        uint64_t held = atomic_load_explicit(slot, memory_order_relaxed);
        while (entry < held && !atomic_compare_exchange_weak(slot, &held, entry))
            continue;
        if (held == EMPTY || (held ^ entry) <= INDEX_MASK)
            return held == EMPTY;
        entry = max_u64(entry, held);
    }
    return false;
}

/* Keeps those of the `count` starts that are samples, without a branch, and returns how many. */
static size_t keep_samples(const GramIndex *index, size_t scale, size_t *starts, size_t count)
{
    const size_t end = minus_or_zero(index->prefixes.count, scales[scale].size);
    size_t kept = 0;
    for (size_t i = 0; i < count && starts[i] < end; i++) {
        starts[kept] = starts[i];
        kept += gram_hash(index, scale, starts[i]) <= scales[scale].threshold;
    }
    return kept;
}

void gram_index_insert(GramIndex *index, const History *history, uint64_t first, uint64_t end)
{
    size_t starts[256] = {0};
    size_t filled = 0;
    for (; first < end; first += COUNT_OF(starts)) {
        size_t count = min_u64(COUNT_OF(starts), end - first);
        for (size_t i = 0; i < count; i++)
            starts[i] = first - history->first + i;
        for (size_t scale = 0; scale < GRAM_SCALES; scale++) {
            count = keep_samples(index, scale, starts, count);
            for (size_t i = 0; i < count; i++)
                prefetch(bucket_of(index, gram_hash(index, scale, starts[i])));
            for (size_t i = 0; i < count; i++) {
                const uint64_t hash = gram_hash(index, scale, starts[i]);
                index->is_sample[scale].at[starts[i]] = true;
                filled += insert(bucket_of(index, hash),
                                 tag_of(hash) | ((history->first + starts[i]) & INDEX_MASK));
            }
        }
    }
    index->used += filled;
}

/* How far back the q-gram with this hash, which stands at `at`, first occurred; or 0. */
static uint64_t gram_distance(const GramIndex *index, uint64_t hash, uint64_t at)
{
    uint64_t distance = 0;
    for (size_t i = 0; i < BUCKET_SLOTS; i++) {
        const uint64_t slot = bucket_of(index, hash)[i];
        distance |= (at - slot) & INDEX_MASK & -(uint64_t)((slot ^ tag_of(hash)) <= INDEX_MASK);
    }
    return distance;
}

/* For each q, it looks up the next sample after `here`, and the last one that contains `here`. */
size_t gram_index_propose(const GramIndex *index, const History *history, uint64_t here,
                          uint64_t distances[MAX_GRAM_PROPOSALS])
{
    const size_t next = here - history->first + 1;
    uint64_t hashes[MAX_GRAM_PROPOSALS];
    uint64_t starts[MAX_GRAM_PROPOSALS];
    size_t count = 0;
    for (size_t scale = 0; scale < GRAM_SCALES; scale++) {
        const uint8_t *is_sample = index->is_sample[scale].at;
        const size_t ahead = min_u64(scales[scale].size, history->end - here - 1);
        const size_t behind = min_u64(scales[scale].size, next);
        const uint8_t *samples[] = {memchr(is_sample + next, true, ahead),
                                    memrchr(is_sample + next - behind, true, behind)};
        for (size_t i = 0; i < COUNT_OF(samples); i++) {
            if (!samples[i])
                continue;
            starts[count] = (uint64_t)(samples[i] - is_sample);
            hashes[count] = gram_hash(index, scale, starts[count]);
            prefetch(bucket_of(index, hashes[count++]));
        }
    }
    for (size_t i = 0; i < count; i++)
        distances[i] = gram_distance(index, hashes[i], history->first + starts[i]);
    return count;
}
