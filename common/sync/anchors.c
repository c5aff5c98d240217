#include "common/sync/anchors.h"

#include "common/base/packed.h"
#include "common/base/threads.h"
#include "common/base/work.h"

enum { POSITIONS_A_TASK = TASK_SIZE / 24 };

typedef struct {
    const Grammar *grammar;
    const SyncPositions *syncs;
    uint64_t ell;
    const KeyedArray *positions;
    U32Array kmers; /* at the positions of S in each string in turn; NO_ID ends a string */
} KmerSearch;

static void note_kmer(void *kmers, SyncPos sync)
{
    ARRAY_PUSH(*(U32Array *)kmers, sync.kmer);
}

static void list_kmers(void *state, size_t task, size_t worker)
{
    (void)worker;
    KmerSearch *search = state;
    const Range range = task_range(task, POSITIONS_A_TASK, search->positions->count);
    U32Array kmers = {0};
    for (size_t i = range.from; i < range.to; i++) {
        const uint64_t position = search->positions->at[i].key;
        sync_positions_visit(search->grammar, search->syncs, search->grammar->root, position,
                             position + search->ell, note_kmer, &kmers);
        ARRAY_PUSH(kmers, NO_ID);
    }
    await_turn(task);
    for (size_t i = 0; i < kmers.count; i++)
        ARRAY_PUSH(search->kmers, kmers.at[i]);
    end_turn();
    ARRAY_FREE(kmers);
}

/* The greedy hitting set. Requires that every k-mer has been dropped that can be. */
static void keep_hitting_set(SyncPositions *syncs, const U32Array *kmers)
{
    bool has_one = false;
    for (size_t i = 0; i < kmers->count; i++) {
        if (kmers->at[i] != NO_ID) {
            has_one |= !syncs->is_dropped[kmers->at[i]];
            continue;
        }
        if (!has_one && i && kmers->at[i - 1] != NO_ID)
            syncs->is_dropped[kmers->at[i - 1]] = false;
        has_one = false;
    }
}

void keep_only_anchors(const Grammar *grammar, SyncPositions *syncs, uint64_t ell, bool thins,
                       KeyedArray *positions)
{
    KeyedArray scratch = {0};
    count_searches(positions->count, positions->count);
    sort_keyed(positions->at, positions->count, &scratch); /* neighbours share their descents */
    ARRAY_FREE(scratch);
    KmerSearch search = {grammar, syncs, ell, positions, {0}};
    parallel_for(task_count(positions->count, POSITIONS_A_TASK), list_kmers, &search);
    const uint32_t *kmers = search.kmers.at;
    uint8_t *is_anchor = allocate_zeroed(syncs->kmers.count, 1);
    for (size_t i = 0; !thins && i < search.kmers.count; i++)
        if (kmers[i] != NO_ID && (!i || kmers[i - 1] == NO_ID))
            is_anchor[kmers[i]] = true;
    for (uint32_t kmer = 0; kmer < syncs->kmers.count; kmer++)
        if (!is_anchor[kmer])
            drop_kmer(syncs, kmer);
    if (thins)
        keep_hitting_set(syncs, &search.kmers);
    free(is_anchor);
    ARRAY_FREE(search.kmers);
}
