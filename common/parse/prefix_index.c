#include "common/parse/prefix_index.h"

#include "common/base/numbers.h"
#include "common/parse/bytes.h"
#include "common/parse/slots.h"

enum { OFFSET_BITS = 27, FIRST_BYTES = 2 << 20, MOST_SLOTS = 8 << 20 };

#define OFFSET_MASK ((UINT32_C(1) << OFFSET_BITS) - 1)

static const uint32_t prefix_sizes[PREFIXES] = {2, 3, 4, 6, 8, 10, 12, 16, LONGEST_PREFIX};

PrefixIndex prefix_index_create(void)
{
    const size_t count = slots_within(FIRST_BYTES, sizeof(uint32_t));
    return (PrefixIndex){allocate_zeroed(count, sizeof(uint32_t)), count, 0};
}

void prefix_index_free(PrefixIndex *index)
{
    free(index->slots);
}

static uint32_t *slot_of(const PrefixIndex *index, uint64_t hash)
{
    return index->slots + slot_of_hash(hash, index->size);
}

static uint32_t tag_of(uint64_t hash)
{
    return (uint32_t)(hash >> 4) & ~OFFSET_MASK;
}

void prefix_index_prepare(const PrefixIndex *index, const uint8_t *string, PrefixKey *key)
{
    uint64_t whole_words = 1; /* their hash */
#pragma GCC unroll 16
    for (size_t i = 0; i < PREFIXES; i++) {
        const uint32_t size = prefix_sizes[i];
        const uint32_t unused_bits = -size % 8 * 8;
        const uint64_t word = load_word(string + (size - 1) / 8 * 8) & UINT64_MAX >> unused_bits;
        const uint64_t hash =
            (whole_words + word) * (UINT64_C(0x9e3779b97f4a7c15) * (2 * size + 1));
        prefetch(slot_of(index, hash));
        key->hashes[i] = hash;
        if (!unused_bits)
            whole_words = hash ^ hash >> 32;
    }
}

/* Bit i says whether prefix i seems to be on file. */
static uint32_t filed_prefixes(const PrefixIndex *index, const PrefixKey *key)
{
    uint32_t filed = 0;
#pragma GCC unroll 16
    for (uint32_t i = 0; i < PREFIXES; i++) {
        const uint32_t untagged = *slot_of(index, key->hashes[i]) ^ tag_of(key->hashes[i]);
        filed |= (uint32_t)(untagged - 1 < OFFSET_MASK) << i;
    }
    return filed;
}

void prefix_index_add(PrefixIndex *index, const PrefixKey *key, uint64_t offset)
{
    if (++index->added > index->size && 2 * index->size <= MOST_SLOTS)
        index->slots = double_slots(index->slots, &index->size, sizeof *index->slots);
    const uint32_t vacant = ~filed_prefixes(index, key) | 1U << (PREFIXES - 1);
    const uint64_t hash = key->hashes[__builtin_ctz(vacant)];
    *slot_of(index, hash) = tag_of(hash) | ((uint32_t)(offset + 1) & OFFSET_MASK);
}

size_t prefix_index_propose(const PrefixIndex *index, const PrefixKey *key, uint64_t end,
                            uint64_t offsets[MAX_PREFIX_PROPOSALS])
{
    size_t count = 0;
    for (uint32_t filed = filed_prefixes(index, key); filed && count < MAX_PREFIX_PROPOSALS;) {
        const uint32_t longest = bit_width(filed) - 1;
        filed ^= 1U << longest;
        offsets[count] = end - 1 - ((end - *slot_of(index, key->hashes[longest])) & OFFSET_MASK);
        count += offsets[count] < end;
    }
    return count;
}
