#include "common/radix/keys.h"

#include "common/base/hash.h"
#include "common/base/sort.h"

enum { SAMPLES = 1 << 13, RARE_PART = 16, MOST_UNEVEN = 8 };

KeyCode key_code_for(const uint8_t *letters, size_t count, bool has_separators)
{
    Keyed by_count[256];
    for (uint32_t byte = 0; byte < COUNT_OF(by_count); byte++)
        by_count[byte] = (Keyed){SAMPLES, byte};
    for (size_t i = 0; count && i < SAMPLES; i++)
        by_count[letters[hash_pair(i, count) % count]].key--;
    by_count[0].key = has_separators ? SAMPLES : by_count[0].key;
    sort_keyed_with(by_count, COUNT_OF(by_count), (Keyed[COUNT_OF(by_count)]){{0}});

    KeyCode code = {.bits = 1};
    for (uint64_t common = 0, covered = 0; common < COUNT_OF(by_count); common++) {
        if (common == UINT64_C(1) << code.bits && covered >= SAMPLES - SAMPLES / RARE_PART)
            break;
        if (by_count[common].key == SAMPLES)
            break;
        code.bits = bit_width(common | 1);
        code.masks[by_count[common].id] = UINT64_MAX;
        covered += SAMPLES - by_count[common].key;
    }
    for (uint64_t byte = 0, next = 0; byte < COUNT_OF(code.codes); byte++) {
        code.codes[byte] = next >> code.bits ? UINT64_MAX : next << (64 - code.bits);
        next += code.masks[byte] != 0;
    }
    return code;
}

bool keys_spread(const KeyCode *code, const uint8_t *letters, size_t count)
{
    uint16_t seen[BUCKETS] = {0};
    uint64_t pairs = 0; /* of samples in one bucket */
    for (size_t i = 0; i < SAMPLES; i++) {
        const uint8_t *start = letters + (count - LONGEST_KEY) * i / SAMPLES;
        pairs += seen[bucket_of_key(key_of_bytes(code, start, BUCKET_BITS))]++;
    }
    return pairs <= (uint64_t)SAMPLES * SAMPLES / 2 / BUCKETS * MOST_UNEVEN;
}
