/* Thresholds equal their definition, and so do the comparisons and the contracted steps behind
 * them, from any parse and with any number of threads. */
#include "common/lcp/thresholds.h"
#include "common/base/budget.h"
#include "common/base/threads.h"
#include "common/lcp/contraction.h"
#include "common/lcp/lcp_map.h"
#include "tests/support/check.h"
#include "tests/support/oracle.h"

enum { MAX_SIZE = 2000 };

typedef struct {
    Text text;
    SuffixArray array;
    HeldParse parse;
    uint64_t row; /* of the next run to check */
} Case;

static Symbol symbol_in_row(const Case *c, uint64_t row)
{
    return cyclic_symbol(&c->text, (int64_t)c->array.suffixes[row] - 1);
}

static void send_rows(const Case *c, RunSink sink)
{
    for (uint64_t row = 0; row < c->text.count; row++)
        sink.put(sink.state, (Run){symbol_in_row(c, row), 1},
                 (Samples){c->array.suffixes[row], c->array.suffixes[row]});
}

static Threshold defined_threshold(const Case *c, uint64_t start)
{
    Threshold least = {0, UINT64_MAX};
    for (uint64_t row = start; row > 0; row--) {
        if (c->array.lcp[row] <= least.lcp)
            least = (Threshold){row, c->array.lcp[row]};
        if (symbol_in_row(c, row - 1) == symbol_in_row(c, start))
            return least;
    }
    return (Threshold){0, 0};
}

static void check_run(void *state, Run run, Samples samples, Threshold threshold)
{
    Case *c = state;
    CHECK(!c->row || symbol_in_row(c, c->row - 1) != run.value);
    const Threshold expected = defined_threshold(c, c->row);
    CHECK(threshold.row == expected.row && threshold.lcp == expected.lcp);
    CHECK(samples.first == c->array.suffixes[c->row]);
    for (uint64_t i = 0; i < run.length; i++)
        CHECK(symbol_in_row(c, c->row++) == run.value);
    CHECK(samples.last == c->array.suffixes[c->row - 1]);
}

static void check_thresholds(Case *c)
{
    ThresholdFinder *finder = threshold_finder_create(&c->parse);
    send_rows(c, threshold_finder_sink(finder));
    threshold_finder_finish(finder, (ThresholdSink){check_run, c});
    CHECK(c->row == c->text.count);
}

/* The steps from any position that is left go round once, and stop at every pin. */
static void check_steps(const Case *c, const Exchange *exchange, const bool *is_pin)
{
    const uint64_t n = c->text.count;
    uint64_t steps = 0;
    uint64_t first = 0;
    while (c->array.suffixes[first] != exchange_piece(exchange, 0).start)
        first++;
    for (uint64_t row = first; row < first + n; steps++) {
        const uint64_t position = c->array.suffixes[row % n];
        uint64_t found = position;
        exchange_find(exchange, &found, 1);
        const Piece piece = exchange_piece(exchange, found);
        CHECK(piece.start <= position && position < piece.end);
        const Piece step = piece_part(piece, position, position + 1);
        CHECK(step.least_row >= 1 && step.least_row <= step.rows && row + step.rows <= first + n);
        for (uint64_t down = 1; down <= step.rows; down++) {
            const uint64_t lcp = (row + down) % n ? c->array.lcp[(row + down) % n] : 0;
            CHECK(down == step.least_row ? lcp == step.least
                                         : lcp >= step.least + (down < step.least_row));
            CHECK(down == step.rows || !is_pin[c->array.suffixes[(row + down) % n]]);
        }
        row += step.rows;
        CHECK(step.image == c->array.suffixes[row % n]);
    }
    CHECK(steps == exchange->size);
}

static void check_exchange(const Case *c, ParseLce *lce, Random *random)
{
    RunBatches store = {0};
    send_rows(c, run_batches_sink(&store, c->text.count));
    run_batches_close(&store);
    Exchange exchange = lcp_map_create(&store, lce, c->text.count);
    run_batches_free(&store);
    atomic_bool *pinned = allocate(exchange.count, sizeof *pinned);
    bool *is_pin = allocate_zeroed(c->text.count, sizeof *is_pin);
    for (size_t piece = 0; piece < exchange.count; piece++)
        pinned[piece] = is_pin[exchange_piece(&exchange, piece).start] = !random_below(random, 4);
    check_steps(c, &exchange, is_pin);
    exchange_contract(&exchange, pinned, 2);
    CHECK(exchange.size / exchange.count <= 2);
    check_steps(c, &exchange, is_pin);
    exchange_free(&exchange);
    free(pinned);
    free(is_pin);
}

static void check_parse_lce(const Case *c, ParseLce *lce, Random *random)
{
    const uint64_t n = c->text.count;
    LceQuery asked[100];
    LceQuery answered[COUNT_OF(asked)];
    for (size_t k = 0; k < COUNT_OF(asked); k++) {
        const uint64_t row = random_below(random, n);
        const uint64_t other = (row + random_below(random, 4)) % n;
        answered[k] = asked[k] = (LceQuery){c->array.suffixes[row], c->array.suffixes[other],
                                            k % 2 ? random_below(random, 30) : UINT64_MAX};
    }
    parse_lce_run(lce, answered, COUNT_OF(answered));
    for (size_t k = 0; k < COUNT_OF(asked); k++) {
        const uint64_t limit = min_u64(asked[k].length, n - 1 - max_u64(asked[k].i, asked[k].j));
        CHECK(answered[k].length == oracle_shared(&c->text, asked[k].i, asked[k].j, 1, limit));
    }
}

/* Frees the text. */
static void check_text(Text text, uint64_t seed)
{
    threads_allow(1 + seed % 3);
    Case c = {text, oracle_suffix_array(&text), held_parse_create(), 0};
    PhraseArray parse = sample_parse(&text, seed);
    const PhraseSink sink = held_parse_sink(&c.parse);
    for (size_t i = 0; i < parse.count; i++)
        sink.put(sink.state, parse.at[i]);
    check_thresholds(&c);

    Random random = {seed};
    ParseLce *lce = parse_lce_create(&c.parse);
    parse_lce_prepare(lce, seed % 2 ? UINT32_MAX : 0); /* without the grammar, or soon with */
    check_parse_lce(&c, lce, &random);
    check_exchange(&c, lce, &random);
    parse_lce_free(lce);
    ARRAY_FREE(parse);
    held_parse_free(&c.parse);
    suffix_array_free(&c.array);
    ARRAY_FREE(text);
}

static void test_samples(uint64_t seed)
{
    check_text(sample_text(seed, MAX_SIZE), seed);
}

/* A few long copies that may overlap themselves give long runs, with LCP minima deep inside. */
static void test_few_runs(uint64_t seed)
{
    Random random = {seed};
    Text text = {0};
    for (Symbol separators = 0; text.count < MAX_SIZE;) {
        ARRAY_PUSH(text, FIRST_LETTER + (Symbol)random_below(&random, 2 + seed % 3));
        const size_t distance = 1 + random_below(&random, random_below(&random, text.count) + 1);
        for (uint64_t left = random_below(&random, text.count);
             left && is_letter(text.at[text.count - distance]); left--) {
            const Symbol copied = text.at[text.count - distance];
            ARRAY_PUSH(text, copied);
        }
        if (seed % 4 == 0 && !random_below(&random, 8))
            ARRAY_PUSH(text, ++separators);
    }
    ARRAY_PUSH(text, TERMINATOR);
    check_text(text, seed);
}

int main(void)
{
    check_seeds(test_samples, 200);
    check_seeds(test_few_runs, 200);
    budget_set(3 * budget_resident()); /* too tight for any spill buffer to stay in memory */
    check_seeds(test_samples, 20);
    return 0;
}
