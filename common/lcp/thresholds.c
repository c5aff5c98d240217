/* A threshold's range is whole runs and one more row. The value at a run's first row, its *head*,
 * is in the exchange. The least value at its other rows is the LCE of its samples, and can be a
 * threshold only if it is a *dip*: below that head's value, and not above the next. Only the rows
 * of dips are looked for. */
#include "common/lcp/thresholds.h"

#include "common/base/progress.h"
#include "common/base/threads.h"
#include "common/lcp/contraction.h"
#include "common/lcp/lcp_map.h"

/* Contracting takes memory, so it begins only if the runs with dips have ROWS_A_PIECE rows for each
 * piece. Then it goes on for as long as a round is cheaper than the steps that it saves. */
enum { ROWS_A_PIECE = TUNED(258, 2), CONTRACTED_SIZE = TUNED(66, 2) };

enum { LETTERS = 256, LOOKAHEAD = 16 };

typedef struct {
    Rows rows;
    ByteArray bytes;
    U64Array pieces;
    ARRAY(Comparison) comparisons;
    ARRAY(Walker) walkers;
} ThresholdDesk;

struct ThresholdFinder {
    uint64_t n;
    RunBatches store;
    Comparer *comparer;
    Exchange exchange;
    ThresholdDesk *desks; /* one a thread */

    SpillBuffer *values; /* of each batch: for each run, its head's, and its dip's plus 1 or 0 */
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
    finder->comparer = comparer_create(parse);
    return finder;
}

RunSink threshold_finder_sink(ThresholdFinder *finder)
{
    return run_batches_sink(&finder->store, finder->n);
}

/* Those that lead to each head of the batch, and to the next. */
static const uint64_t *pieces_to_heads(const Exchange *exchange, uint64_t above,
                                       ThresholdDesk *desk)
{
    ARRAY_RESIZE(desk->pieces, desk->rows.runs.count + 1);
    desk->pieces.at[0] = above;
    for (size_t i = 0; i < desk->rows.runs.count; i++)
        desk->pieces.at[i + 1] = desk->rows.samples.at[i].last;
    exchange_find(exchange, desk->pieces.at, desk->pieces.count);
    return desk->pieces.at;
}

/* A value inside a run is a dip if it is below this. */
static uint64_t dip_limit(const Exchange *exchange, const uint64_t *pieces)
{
    return min_u64(packed_at(exchange->leasts, pieces[0]),
                   packed_at(exchange->leasts, pieces[1]) + 1);
}

static void compare_samples(const ThresholdFinder *finder, const uint64_t *pieces,
                            ThresholdDesk *desk)
{
    const size_t count = desk->rows.runs.count;
    ARRAY_RESIZE(desk->comparisons, count);
    for (size_t i = 0; i < count; i++) {
        const Samples samples = desk->rows.samples.at[i];
        packed_prefetch(finder->exchange.leasts, pieces[min_u64(i + LOOKAHEAD, count)]);
        const uint64_t limit = dip_limit(&finder->exchange, pieces + i);
        desk->comparisons.at[i] =
            (Comparison){samples.first, samples.last, desk->rows.runs.at[i].length > 1 ? limit : 0};
    }
    comparer_run(finder->comparer, desk->comparisons.at, count);
}

static void find_dips(void *state, size_t index, size_t worker)
{
    ThresholdFinder *finder = state;
    const Exchange *exchange = &finder->exchange;
    ThresholdDesk desk = finder->desks[worker];
    batch_read(&finder->store, index, &desk.rows, &desk.bytes);
    const size_t count = desk.rows.runs.count;
    const uint64_t *pieces = pieces_to_heads(exchange, finder->store.above.at[index], &desk);
    compare_samples(finder, pieces, &desk);
    desk.bytes.count = 0;
    uint64_t rows_to_walk = 0;
    for (size_t i = 0; i < count; i++) {
        packed_prefetch(exchange->leasts, pieces[min_u64(i + LOOKAHEAD, count)]);
        const uint64_t rows = desk.rows.runs.at[i].length;
        const uint64_t least = desk.comparisons.at[i].length;
        const bool has_dip = rows > 1 && least < dip_limit(exchange, pieces + i);
        append_sized(&desk.bytes, packed_at(exchange->leasts, pieces[i]));
        append_sized(&desk.bytes, has_dip ? least + 1 : 0);
        if (has_dip) {
            rows_to_walk += rows;
            atomic_store_explicit(&finder->pinned[pieces[i]], true, memory_order_relaxed);
            atomic_store_explicit(&finder->pinned[pieces[i + 1]], true, memory_order_relaxed);
        }
    }
    finder->values[index] = spill_buffer_of_copy(desk.bytes.at, desk.bytes.count);
    finder->rows_to_walk += rows_to_walk;
    finder->desks[worker] = desk;
    progress_update(index, finder->store.bwt.count);
}

static void walk_to_dips(const Exchange *exchange, uint64_t above, const uint8_t *values,
                         ThresholdDesk *desk)
{
    desk->walkers.count = 0;
    for (size_t i = 0; i < desk->rows.runs.count; above = desk->rows.samples.at[i++].last) {
        take_sized(&values);
        const uint64_t dip = take_sized(&values);
        if (dip)
            ARRAY_PUSH(desk->walkers, (Walker){above, dip - 1, 0});
    }
    exchange_walk(exchange, desk->walkers.at, desk->walkers.count);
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
    ThresholdDesk desk = finder->desks[worker];
    batch_read(&finder->store, index, &desk.rows, &desk.bytes);
    const size_t count = desk.rows.runs.count;
    const uint8_t *values = spill_buffer_view(spill, 0, spill->size, &desk.bytes);
    walk_to_dips(&finder->exchange, finder->store.above.at[index], values, &desk);
    await_turn(index);
    for (size_t i = 0, walker = 0; i < count; i++) {
        const Run run = desk.rows.runs.at[i];
        const Threshold head = {finder->row, take_sized(&values)};
        const uint64_t dip = take_sized(&values);
        const Threshold least =
            dip ? (Threshold){head.row - 1 + desk.walkers.at[walker++].rows, dip - 1} : head;
        finder->sink.put(finder->sink.state, run, desk.rows.samples.at[i],
                         sweep(finder, (Symbol)run.value, head, least));
        finder->row += run.length;
    }
    end_turn();
    finder->desks[worker] = desk;
    progress_update(index, finder->store.bwt.count);
}

static void finder_free(ThresholdFinder *finder)
{
    for (size_t i = 0; i < thread_count(); i++) {
        rows_free(&finder->desks[i].rows);
        ARRAY_FREE(finder->desks[i].bytes);
        ARRAY_FREE(finder->desks[i].pieces);
        ARRAY_FREE(finder->desks[i].comparisons);
        ARRAY_FREE(finder->desks[i].walkers);
    }
    for (size_t i = 0; i < finder->store.bwt.count; i++)
        spill_buffer_free(&finder->values[i]);
    free(finder->desks);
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
    comparer_prepare(finder->comparer, 2 * store->count);
    finder->exchange = lcp_map_create(store, finder->comparer, finder->n);

    progress_phase("looking into the runs");
    spill_make_room(store->count * sizeof *finder->pinned);
    finder->pinned = allocate_zeroed(store->count, sizeof *finder->pinned);
    finder->values = allocate(store->bwt.count, sizeof *finder->values);
    finder->desks = allocate_zeroed(thread_count(), sizeof *finder->desks);
    parallel_for(store->bwt.count, find_dips, finder);
    comparer_free(finder->comparer);
    if (finder->rows_to_walk / store->count >= ROWS_A_PIECE)
        exchange_contract(&finder->exchange, finder->pinned, CONTRACTED_SIZE);
    free(finder->pinned);

    progress_phase("placing the thresholds");
    finder->sink = sink;
    parallel_for(store->bwt.count, finish_batch, finder);
    finder_free(finder);
}
