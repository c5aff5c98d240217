#include "common/base/table.h"

#include "common/base/memory.h"
#include "common/base/message.h"
#include "common/base/numbers.h"
#include "common/base/progress.h"

void fail_too_many_ids(uint32_t limit)
{
    fail(NULL, "the text is not repetitive enough: more than %u items while %s", limit,
         progress_current_phase());
}

Table table_create(size_t expected_count)
{
    const size_t size = min_u64(expected_count + expected_count / 2 + 64, UINT64_C(1) << 32);
    return (Table){allocate_zeroed(size, sizeof(Slot)), size, 0};
}

void table_free(Table *table)
{
    free(table->slots);
    *table = (Table){0};
}

/* Slots stand in the order of their tags, so this reads and writes memory in sequence. */
void table_grow(Table *table)
{
    Table grown = table_create(next_id(table->count) * (size_t)5 / 3);
    for (size_t i = 0; i < table->size; i++) {
        const Slot slot = table->slots[i];
        if (!slot.tag)
            continue;
        size_t target = table_probe(&grown, (uint64_t)slot.tag << 32).slot;
        while (grown.slots[target].tag)
            target = target + 1 == grown.size ? 0 : target + 1;
        grown.slots[target] = slot;
    }
    grown.count = table->count;
    free(table->slots);
    *table = grown;
}
