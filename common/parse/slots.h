/* The size of a table that keeps one entry a slot and may lose entries. It can double in place: an
 * entry does not say to which half of its slot it belongs, so both halves get it. */
#ifndef LZBWT_SLOTS_H
#define LZBWT_SLOTS_H

#include <string.h>

#include "common/base/memory.h"
#include "common/base/numbers.h"

/* How many slots fit into `bytes` beside the allocator's header, so that no page is added for it.
 */
static inline size_t slots_within(size_t bytes, size_t slot_size)
{
    return (bytes - 128) / slot_size;
}

static inline size_t slot_of_hash(uint64_t hash, size_t count)
{
    return (size_t)((uint128_t)hash * count >> 64);
}

/* Returns the moved slots, and doubles `count`. */
static inline void *double_slots(void *slots, size_t *count, size_t slot_size)
{
    uint8_t *bytes = reallocate(slots, 2 * *count, slot_size);
    *count *= 2;
    for (size_t i = *count - 1; i; i--)
        memcpy(bytes + i * slot_size, bytes + i / 2 * slot_size, slot_size);
    return bytes;
}

#endif
