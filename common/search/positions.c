#include "common/search/positions.h"

#include "common/base/threads.h"
#include "common/exchange/sorting.h"

enum { RUNS_A_PICK = 1 + TASK_SIZE / 32, LANES = 32 };

static void list_pieces(const void *state, size_t part, size_t parts, PieceDealer dealer)
{
    const RunStore store = *(const RunStore *)state; /* a copy, which no store can change */
    const Range runs = task_range(part, task_count(store.count, parts), store.count);
    for (size_t run = runs.from; run < runs.to; run++)
        deal_piece(&dealer, packed_at(store.firsts, run),
                   packed_at(store.lasts, (run ? run : store.count) - 1));
}

Exchange phi_create(RunStore *store)
{
    PieceSource source = {list_pieces, store, store->count, {0}};
    for (size_t run = 0; run < store->count; run += RUNS_A_PICK)
        ARRAY_PUSH(source.sample, packed_at(store->firsts, run));
    Exchange phi = exchange_shape(store->text.n, false, false);
    exchange_fill(&phi, &source);
    packed_free(&store->firsts);
    store->has_samples = false;
    return phi;
}

/* The climbs in the lanes are those from `first` to `end`; those before them are done. */
void phi_climb(const Exchange *phi, Climb *climbs, size_t count)
{
    const Exchange own = *phi; /* a copy, which no store can change */
    uint64_t pieces[LANES];
    for (size_t first = 0; first < count;) {
        const size_t end = min_u64(first + LANES, count);
        for (size_t i = first; i < end; i++) {
            Climb climb = climbs[i];
            climb.position = min_u64(climb.position, own.n - 1);
            if (climb.count)
                *climb.to++ = climb.position;
            climbs[i] = climb.count > 1 ? (Climb){climb.position, climb.count - 1, climb.to}
                                        : climbs[first++];
        }
        for (size_t i = first; i < end; i++)
            pieces[i - first] = climbs[i].position;
        exchange_find(phi, pieces, end - first);
        for (size_t i = first; i < end; i++)
            climbs[i].position +=
                packed_at(own.images, pieces[i - first]) - packed_at(own.starts, pieces[i - first]);
    }
}
