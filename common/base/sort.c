#include "common/base/sort.h"

enum { MAX_DIGIT_BITS = 10 };

static void insertion_sort(Keyed *items, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        const Keyed item = items[i];
        size_t hole = i;
        for (; hole && item.key < items[hole - 1].key; hole--)
            items[hole] = items[hole - 1];
        items[hole] = item;
    }
}

/* MSD radix sort from the highest bit in which the keys differ; at most 16 levels deep. */
static void radix_sort(Keyed *items, size_t count, Keyed *scratch)
{
    uint64_t differing = 0;
    for (size_t i = 1; i < count; i++)
        differing |= items[i].key ^ items[0].key;
    if (!differing)
        return;
    const uint32_t bits = (uint32_t)min_u64(bit_width(count) - 2, MAX_DIGIT_BITS);
    const uint64_t shift = minus_or_zero(bit_width(differing), bits);
    const size_t mask = ((size_t)1 << bits) - 1;

    size_t ends[(1 << MAX_DIGIT_BITS) + 1];
    memset(ends, 0, (mask + 2) * sizeof *ends);
    for (size_t i = 0; i < count; i++)
        ends[((items[i].key >> shift) & mask) + 1]++;
    for (size_t digit = 0; digit < mask; digit++)
        ends[digit + 1] += ends[digit];
    for (size_t i = 0; i < count; i++)
        scratch[ends[(items[i].key >> shift) & mask]++] = items[i];
    memcpy(items, scratch, count * sizeof *items);

    for (size_t digit = 0, first = 0; shift && digit <= mask; first = ends[digit++]) {
        if (ends[digit] - first < RADIX_THRESHOLD)
            insertion_sort(items + first, ends[digit] - first);
        else
            radix_sort(items + first, ends[digit] - first, scratch);
    }
}

void sort_keyed_with(Keyed *items, size_t count, Keyed *scratch)
{
    if (count < RADIX_THRESHOLD)
        insertion_sort(items, count);
    else
        radix_sort(items, count, scratch);
}

size_t keyed_lower_bound(const Keyed *items, size_t count, uint64_t wanted)
{
    size_t low = 0;
    while (low < count) {
        const size_t middle = low + (count - low) / 2;
        if (items[middle].key < wanted)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}
