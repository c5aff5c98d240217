#include "common/lcp/lcp_map.h"

#include "common/base/progress.h"
#include "common/base/threads.h"
#include "common/lcp/piece_sort.h"

typedef struct {
    Exchange exchange;
    ParseLce *lce;
} LcpMapper;

/* A piece starts at the last sample of a run, and leads to the first sample of the next. */
static void list_pieces(const void *state, size_t part, size_t parts, PieceScatter scatter)
{
    const RunBatches *store = state;
    Rows rows = {0};
    ByteArray buffer = {0};
    for (size_t batch = part; batch < store->bwt.count; batch += parts) {
        batch_read(store, batch, &rows, &buffer);
        uint64_t start = store->above.at[batch];
        for (size_t i = 0; i < rows.runs.count; start = rows.samples.at[i++].last)
            scatter_piece(&scatter, start, rows.samples.at[i].first);
    }
    rows_free(&rows);
    ARRAY_FREE(buffer);
}

/* The values fall by 1 along a piece, so comparing can begin at its last position. Most then end
 * within a few letters. */
static void set_values(void *state, size_t task, size_t worker)
{
    (void)worker;
    const LcpMapper *mapper = state;
    const Exchange *exchange = &mapper->exchange;
    const Range pieces = task_range(task, RUNS_A_BATCH, exchange->count);
    const size_t count = pieces.to - pieces.from;
    LceQuery *queries = allocate(count, sizeof *queries);
    for (size_t i = 0, piece = pieces.from; i < count; i++, piece++) {
        const uint64_t last = packed_alone_at(exchange->starts, piece + 1) - 1;
        const uint64_t skipped = last - packed_alone_at(exchange->starts, piece);
        queries[i] =
            (LceQuery){last, packed_alone_at(exchange->images, piece) + skipped, UINT64_MAX};
    }
    parse_lce_run(mapper->lce, queries, count);
    for (size_t i = 0, piece = pieces.from; i < count; i++, piece++) {
        const uint64_t skipped = queries[i].i - packed_alone_at(exchange->starts, piece);
        packed_set(exchange->leasts, piece, skipped + queries[i].length);
    }
    free(queries);
    progress_update(pieces.to, exchange->count);
}

Exchange lcp_map_create(RunBatches *store, ParseLce *lce, uint64_t n)
{
    LcpMapper mapper = {exchange_shape(n, false, true), lce};
    exchange_fill(&mapper.exchange,
                  &(PieceSource){list_pieces, store, store->count, store->sampled});
    store->sampled = (U64Array){0};
    parallel_for(task_count(mapper.exchange.count, RUNS_A_BATCH), set_values, &mapper);
    return mapper.exchange;
}
