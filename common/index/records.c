#include "common/index/records.h"

#include "common/base/hash.h"

uint64_t find_name(const NameList *list, Name name, uint64_t from)
{
    if (!list->count)
        return 0;
    const uint64_t slot = hash_bytes(name.bytes, name.size) % list->count;
    const uint64_t end = min_u64(packed_at(list->slots, slot + 1), list->count);
    const uint64_t start = min_u64(packed_at(list->slots, slot), end);
    for (uint64_t i = last_at_most(list->members, start, end - start, from); i < end; i++) {
        const uint64_t index = packed_at(list->members, i);
        if (index >= from && index < list->count && names_are_equal(name, name_at(list, index)))
            return index;
    }
    return list->count;
}
