/* A threshold's range is whole runs and one more row. The LCP value at a run's first row, its head,
 * is in the exchange. The least at its other rows, its *inner minimum*, is the LCE of its samples.
 * Its row is looked for only if it can be a threshold: below this head, and at most the next. */
#include "common/lcp/thresholds.h"

#include "common/base/progress.h"
#include "common/base/threads.h"
#include "common/lcp/contraction.h"
#include "common/lcp/lcp_map.h"

/* Contracting takes memory, so it begins only if there are ROWS_A_PIECE rows to walk for each
 * piece. Then it goes on for as long as a round is cheaper than the steps that it saves. */
enum { ROWS_A_PIECE = TUNED(258, 2), CONTRACTED_SIZE = TUNED(66, 2) };

enum { LETTERS = 256, LOOKAHEAD = 16 };

typedef struct {
    Rows rows;
    ByteArray bytes;
    U64Array pieces;
    ARRAY(LceQuery) queries;
    ARRAY(Walker) walkers;
} Workspace;

struct ThresholdFinder {
    uint64_t n;
    RunBatches store;
    ParseLce *lce;
    Exchange exchange;
    Workspace *workspaces; /* one a thread */

    SpillBuffer *values; /* by batch: each run's head value, and its inner minimum plus 1 or 0 */
    atomic_bool *pinned; /* the pieces that start where a walk begins or must end */
    _Atomic uint64_t rows_to_walk;

    ThresholdSink sink;
    uint64_t row;
    size_t letter_count;
    uint16_t slots[LETTERS];  /* of the letters met so far, from 1 */
    Threshold since[LETTERS]; /* by slot: the least value since that letter's last run */
};

ThresholdFinder *threshold_finder_create(const HeldParse *parse)
{
    ThresholdFinder *finder = allocate_zeroed(1, sizeof *finder);
    finder->n = parse->n;
    finder->lce = parse_lce_create(parse);
    return finder;
}

RunSink threshold_finder_sink(ThresholdFinder *finder)
{
    return run_batches_sink(&finder->store, finder->n);
}

/* The pieces that lead to each run head of the batch, and to the head after it. */
static const uint64_t *pieces_to_heads(const Exchange *exchange, uint64_t above, Workspace *work)
{
    ARRAY_RESIZE(work->pieces, work->rows.runs.count + 1);
    work->pieces.at[0] = above;
    for (size_t i = 0; i < work->rows.runs.count; i++)
        work->pieces.at[i + 1] = work->rows.samples.at[i].last;
    exchange_find(exchange, work->pieces.at, work->pieces.count);
    return work->pieces.at;
}

/* An inner minimum can be a threshold only if it is below this. */
static uint64_t inner_limit(const Exchange *exchange, const uint64_t *pieces)
{
    return min_u64(packed_at(exchange->leasts, pieces[0]),
                   packed_at(exchange->leasts, pieces[1]) + 1);
}

static void compare_samples(const ThresholdFinder *finder, const uint64_t *pieces, Workspace *work)
{
    const size_t count = work->rows.runs.count;
    ARRAY_RESIZE(work->queries, count);
    for (size_t i = 0; i < count; i++) {
        const Samples samples = work->rows.samples.at[i];
        packed_prefetch(finder->exchange.leasts, pieces[min_u64(i + LOOKAHEAD, count)]);
        const uint64_t limit = inner_limit(&finder->exchange, pieces + i);
        work->queries.at[i] =
            (LceQuery){samples.first, samples.last, work->rows.runs.at[i].length > 1 ? limit : 0};
    }
    parse_lce_run(finder->lce, work->queries.at, count);
}

static void find_inner_minima(void *state, size_t index, size_t worker)
{
    ThresholdFinder *finder = state;
    const Exchange *exchange = &finder->exchange;
    Workspace work = finder->workspaces[worker];
    batch_read(&finder->store, index, &work.rows, &work.bytes);
    const size_t count = work.rows.runs.count;
    const uint64_t *pieces = pieces_to_heads(exchange, finder->store.above.at[index], &work);
    compare_samples(finder, pieces, &work);
    work.bytes.count = 0;
    uint64_t rows_to_walk = 0;
    for (size_t i = 0; i < count; i++) {
        packed_prefetch(exchange->leasts, pieces[min_u64(i + LOOKAHEAD, count)]);
        const uint64_t rows = work.rows.runs.at[i].length;
        const uint64_t least = work.queries.at[i].length;
        const bool must_walk = rows > 1 && least < inner_limit(exchange, pieces + i);
        append_sized(&work.bytes, packed_at(exchange->leasts, pieces[i]));
        append_sized(&work.bytes, must_walk ? least + 1 : 0);
        if (must_walk) {
            rows_to_walk += rows;
            atomic_store_explicit(&finder->pinned[pieces[i]], true, memory_order_relaxed);
            atomic_store_explicit(&finder->pinned[pieces[i + 1]], true, memory_order_relaxed);
        }
    }
    finder->values[index] = spill_buffer_of_copy(work.bytes.at, work.bytes.count);
    finder->rows_to_walk += rows_to_walk;
    finder->workspaces[worker] = work;
    progress_update(index, finder->store.bwt.count);
}

static void walk_to_minima(const Exchange *exchange, uint64_t above, const uint8_t *values,
                           Workspace *work)
{
    work->walkers.count = 0;
    for (size_t i = 0; i < work->rows.runs.count; above = work->rows.samples.at[i++].last) {
        take_sized(&values);
        const uint64_t inner = take_sized(&values);
        if (inner)
            ARRAY_PUSH(work->walkers, (Walker){above, inner - 1, 0});
    }
    exchange_walk(exchange, work->walkers.at, work->walkers.count);
}

/* The threshold of the next run, given its head's value and its least. */
static Threshold sweep(ThresholdFinder *finder, Symbol symbol, Threshold head, Threshold least)
{
    Threshold *since = finder->since;
    uint16_t *slot = is_letter(symbol) ? &finder->slots[symbol - FIRST_LETTER] : NULL;
    Threshold threshold = {0, 0};
    if (slot && *slot)
        threshold = head.lcp < since[*slot - 1].lcp ? head : since[*slot - 1];
    else if (slot)
        *slot = (uint16_t)++finder->letter_count;
    for (size_t i = 0; i < finder->letter_count; i++)
        since[i] = least.lcp < since[i].lcp ? least : since[i];
    if (slot)
        since[*slot - 1].lcp = UINT64_MAX;
    return threshold;
}

static void finish_batch(void *state, size_t index, size_t worker)
{
    ThresholdFinder *finder = state;
    const SpillBuffer *spill = &finder->values[index];
    Workspace work = finder->workspaces[worker];
    batch_read(&finder->store, index, &work.rows, &work.bytes);
    const size_t count = work.rows.runs.count;
    const uint8_t *values = spill_buffer_view(spill, 0, spill->size, &work.bytes);
    walk_to_minima(&finder->exchange, finder->store.above.at[index], values, &work);
    await_turn(index);
    for (size_t i = 0, walker = 0; i < count; i++) {
        const Run run = work.rows.runs.at[i];
        const Threshold head = {finder->row, take_sized(&values)};
        const uint64_t inner = take_sized(&values);
        const Threshold least =
            inner ? (Threshold){head.row - 1 + work.walkers.at[walker++].rows, inner - 1} : head;
        finder->sink.put(finder->sink.state, run, work.rows.samples.at[i],
                         sweep(finder, (Symbol)run.value, head, least));
        finder->row += run.length;
    }
    end_turn();
    finder->workspaces[worker] = work;
    progress_update(index, finder->store.bwt.count);
}

static void finder_free(ThresholdFinder *finder)
{
    for (size_t i = 0; i < thread_count(); i++) {
        rows_free(&finder->workspaces[i].rows);
        ARRAY_FREE(finder->workspaces[i].bytes);
        ARRAY_FREE(finder->workspaces[i].pieces);
        ARRAY_FREE(finder->workspaces[i].queries);
        ARRAY_FREE(finder->workspaces[i].walkers);
    }
    for (size_t i = 0; i < finder->store.bwt.count; i++)
        spill_buffer_free(&finder->values[i]);
    free(finder->workspaces);
    free(finder->values);
    exchange_free(&finder->exchange);
    run_batches_free(&finder->store);
    free(finder);
}

void threshold_finder_finish(ThresholdFinder *finder, ThresholdSink sink)
{
    RunBatches *store = &finder->store;
    run_batches_close(store);
    progress_phase("comparing suffixes");
    parse_lce_prepare(finder->lce, 2 * store->count);
    finder->exchange = lcp_map_create(store, finder->lce, finder->n);

    progress_phase("looking into the runs");
    spill_make_room(store->count * sizeof *finder->pinned);
    finder->pinned = allocate_zeroed(store->count, sizeof *finder->pinned);
    finder->values = allocate(store->bwt.count, sizeof *finder->values);
    finder->workspaces = allocate_zeroed(thread_count(), sizeof *finder->workspaces);
    parallel_for(store->bwt.count, find_inner_minima, finder);
    parse_lce_free(finder->lce);
    if (finder->rows_to_walk / store->count >= ROWS_A_PIECE)
        exchange_contract(&finder->exchange, finder->pinned, CONTRACTED_SIZE);
    free(finder->pinned);

    progress_phase("placing the thresholds");
    finder->sink = sink;
    parallel_for(store->bwt.count, finish_batch, finder);
    finder_free(finder);
}
