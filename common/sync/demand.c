#include "common/sync/demand.h"

#include "common/base/packed.h"
#include "common/base/threads.h"
#include "common/base/work.h"

enum { POSITIONS_A_TASK = TASK_SIZE / 24 };

typedef struct {
    const Grammar *grammar;
    const Marks *marks;
    uint64_t ell;
    const KeyedArray *positions;
    U32Array cores; /* of the marks in each string in turn; NO_ID ends a string */
} CoreSearch;

static void note_core(void *cores, Mark mark)
{
    ARRAY_PUSH(*(U32Array *)cores, mark.core);
}

static void list_cores(void *state, size_t task, size_t worker)
{
    (void)worker;
    CoreSearch *search = state;
    const Range range = task_range(task, POSITIONS_A_TASK, search->positions->count);
    U32Array cores = {0};
    for (size_t i = range.from; i < range.to; i++) {
        const uint64_t position = search->positions->at[i].key;
        marks_visit(search->grammar, search->marks, search->grammar->root, position,
                    position + search->ell, note_core, &cores);
        ARRAY_PUSH(cores, NO_ID);
    }
    await_turn(task);
    for (size_t i = 0; i < cores.count; i++)
        ARRAY_PUSH(search->cores, cores.at[i]);
    end_turn();
    ARRAY_FREE(cores);
}

/* From the state in which all cores are dropped that can be. */
static void keep_few_cores(Marks *marks, const U32Array *cores)
{
    bool has_one = false;
    for (size_t i = 0; i < cores->count; i++) {
        if (cores->at[i] != NO_ID) {
            has_one |= !marks->is_dropped[cores->at[i]];
            continue;
        }
        if (!has_one && i && cores->at[i - 1] != NO_ID)
            marks->is_dropped[cores->at[i - 1]] = false;
        has_one = false;
    }
}

void want_only_anchors(const Grammar *grammar, Marks *marks, uint64_t ell, bool thins,
                       KeyedArray *positions)
{
    KeyedArray scratch = {0};
    count_searches(positions->count, positions->count);
    sort_keyed(positions->at, positions->count, &scratch); /* neighbours share their descents */
    ARRAY_FREE(scratch);
    CoreSearch search = {grammar, marks, ell, positions, {0}};
    parallel_for(task_count(positions->count, POSITIONS_A_TASK), list_cores, &search);
    const uint32_t *cores = search.cores.at;
    uint8_t *is_anchor = allocate_zeroed(marks->cores.count, 1);
    for (size_t i = 0; !thins && i < search.cores.count; i++)
        if (cores[i] != NO_ID && (!i || cores[i - 1] == NO_ID))
            is_anchor[cores[i]] = true;
    for (uint32_t core = 0; core < marks->cores.count; core++)
        if (!is_anchor[core])
            drop_core(marks, core);
    if (thins)
        keep_few_cores(marks, &search.cores);
    free(is_anchor);
    ARRAY_FREE(search.cores);
}
