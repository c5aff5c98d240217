#include "common/parse/near_copies.h"

#include "common/base/numbers.h"
#include "common/parse/bytes.h"

enum { SLOT_BITS = 14, SHORT_PREFIX = 3, LONG_PREFIX = 6, MISSES_PER_SKIP = 32 };

/* Files `offset` under the first `size` bytes there. Returns the offset that had its slot. */
static size_t exchange(uint16_t *slots, const uint8_t *bytes, size_t offset, size_t size)
{
    const uint64_t prefix = load_word(bytes + offset) << (64 - 8 * size);
    uint16_t *slot = slots + (prefix * UINT64_C(0x9e3779b97f4a7c15) >> (64 - SLOT_BITS));
    const size_t earlier = *slot;
    *slot = (uint16_t)offset;
    return earlier;
}

void near_copies_parse(const uint8_t *bytes, size_t size, uint64_t position, PhraseSink phrases)
{
    uint16_t by_short[1 << SLOT_BITS] = {0};
    uint16_t by_long[1 << SLOT_BITS] = {0};
    for (size_t here = 0, misses = 0; here < size;) {
        const size_t first = exchange(by_long, bytes, here, LONG_PREFIX);
        const size_t second = exchange(by_short, bytes, here, SHORT_PREFIX);
        const size_t limit = here ? size - here : 0;
        const size_t first_length = common_prefix(bytes + first, bytes + here, limit);
        const size_t second_length = common_prefix(bytes + second, bytes + here, limit);
        const Phrase copy = {position + (first_length > second_length ? first : second),
                             max_u64(first_length, second_length)};
        if (copy.length < SHORT_PREFIX) {
            /* The longer nothing is found, the fewer places are tried. */
            const size_t end = min_u64(size, here + 1 + misses++ / MISSES_PER_SKIP);
            for (; here < end; here++)
                phrases.put(phrases.state, (Phrase){FIRST_LETTER + bytes[here], 0});
        } else {
            misses = 0;
            phrases.put(phrases.state, copy);
            here += copy.length;
        }
    }
}
