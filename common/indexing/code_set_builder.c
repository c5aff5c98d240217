#include "common/indexing/code_set_builder.h"

#include "common/base/threads.h"
#include "common/indexing/tables.h"

enum { ENTRIES_A_TASK = SET_FANOUT * TASK_SIZE / 8 };

typedef struct {
    const MoveTable *lf;
    const CodeSets *sets;
} SetBuilder;

static void fill_lowest_sets(void *state, size_t task, size_t worker)
{
    (void)worker;
    const MoveTable lf = *((const SetBuilder *)state)->lf;
    const CodeSets *sets = ((const SetBuilder *)state)->sets;
    const Range entries = task_range(task, ENTRIES_A_TASK, lf.count);
    for (size_t first = entries.from; first < entries.to; first += SET_FANOUT) {
        uint8_t *set = sets->bytes.bytes + first / SET_FANOUT * sets->set_size;
        for (size_t byte = 0; byte < sets->set_size; byte += sizeof(uint64_t)) {
            uint64_t bits = 0;
            for (size_t entry = first; entry < min_u64(first + SET_FANOUT, entries.to); entry++) {
                const uint64_t bit = code_at(&lf, entry) - 8 * byte;
                bits |= (uint64_t)(bit < 64) << bit % 64;
            }
            memcpy(set + byte, &(uint64_t){htole64(bits)}, min_u64(sets->set_size - byte, 8));
        }
    }
    spill_arrays_trim();
}

CodeSets code_sets_create(const MoveTable *lf)
{
    CodeSets sets = code_sets_shape(lf);
    table_allocate((Packed *[]){&sets.bytes, NULL}, sets.size);
    parallel_for(task_count(lf->count, ENTRIES_A_TASK), fill_lowest_sets,
                 &(SetBuilder){.lf = lf, .sets = &sets});
    for (size_t level = 1; level < sets.top; level++) {
        const uint8_t *lower = sets.bytes.bytes + sets.starts[level];
        uint8_t *upper = sets.bytes.bytes + sets.starts[level + 1];
        for (size_t i = 0; lower + i * sets.set_size < upper; i++)
            for (size_t byte = 0; byte < sets.set_size; byte++)
                upper[i / SET_FANOUT * sets.set_size + byte] |= lower[i * sets.set_size + byte];
    }
    return sets;
}
