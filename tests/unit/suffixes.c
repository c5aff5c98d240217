/* The compressed suffix array equals suffix sorting. On texts too long to sort, it agrees with the
 * induction's samples, and its neighbouring rows are in order. */
#include "common/grammar_query/suffixes.h"
#include "common/base/threads.h"
#include "common/grammar/lce.h"
#include "common/grammar/recompress.h"
#include "common/induce/induce.h"
#include "tests/support/check.h"
#include "tests/support/oracle.h"

enum { MAX_SIZE = 1000, HUGE_PHRASES = 120, RANDOM_ROWS = 100 };

static void check_sorting(const Text *text, const Grammar *grammar, uint64_t seed)
{
    threads_allow(1 + seed % 3);
    SuffixArray array = oracle_suffix_array(text);
    SuffixIndex *index = suffix_index_create(grammar);
    suffix_index_invert(index);
    for (uint64_t row = 0; row < text->count; row++) {
        CHECK(suffix_position(index, row) == array.suffixes[row]);
        CHECK(suffix_row(index, array.suffixes[row]) == row);
        CHECK(suffix_lcp(index, row) == (row ? array.lcp[row] : 0));
    }
    suffix_index_free(index);
    suffix_array_free(&array);
}

static void test_samples(uint64_t seed)
{
    Text text = sample_text(seed, MAX_SIZE);
    Grammar grammar = sample_grammar(&text, seed, seed);
    check_sorting(&text, &grammar, seed);
    grammar_free(&grammar);
    ARRAY_FREE(text);
}

/* Letters between long copies, which often overlap themselves: few runs, and periods that nest. */
static PhraseArray growing_parse(uint64_t seed, uint64_t size)
{
    Random random = {seed};
    PhraseArray parse = {0};
    for (uint64_t n = 0; n < size && parse.count < HUGE_PHRASES;) {
        ARRAY_PUSH(parse, (Phrase){FIRST_LETTER + random_below(&random, 2 + seed % 3), 0});
        n++;
        const uint64_t distance = 1 + random_below(&random, 1 + random_below(&random, n));
        const uint64_t length = 1 + random_below(&random, n << seed % 4);
        ARRAY_PUSH(parse, (Phrase){n - distance, length});
        n += length;
    }
    return parse;
}

static void test_few_runs(uint64_t seed)
{
    const PhraseArray parse = growing_parse(seed, MAX_SIZE / 2);
    Text text = {0};
    ARRAY_RESERVE(text, MAX_SIZE);
    for (const Phrase *phrase = parse.at; phrase < parse.at + parse.count; phrase++) {
        for (uint64_t i = 0; i < phrase_span(*phrase); i++) {
            const Symbol symbol =
                phrase->length ? text.at[phrase->source + i] : (Symbol)phrase->source;
            ARRAY_PUSH(text, symbol);
        }
    }
    ARRAY_PUSH(text, TERMINATOR);
    Grammar grammar = grammar_of_parse(parse, seed);
    check_sorting(&text, &grammar, seed);
    grammar_free(&grammar);
    ARRAY_FREE(text);
}

typedef struct {
    const SuffixIndex *index;
    uint64_t row;
} Reading;

static void check_samples(void *state, Run run, Samples samples)
{
    Reading *reading = state;
    CHECK(suffix_position(reading->index, reading->row) == samples.first);
    reading->row += run.length;
    CHECK(suffix_row(reading->index, samples.last) == reading->row - 1);
}

static void test_huge(uint64_t seed)
{
    threads_allow(1);
    Grammar grammar = grammar_of_parse(growing_parse(seed, MAX_TEXT_LENGTH / 16), seed);
    const uint64_t n = grammar.text.n;
    SuffixIndex *index = suffix_index_create(&grammar);
    suffix_index_invert(index);
    Reading reading = {index, 0};
    induce_grammar(&grammar, false, (RunSink){check_samples, &reading, true, NULL});
    CHECK(reading.row == n);
    Random random = {seed};
    for (size_t i = 0; i < RANDOM_ROWS; i++) {
        const uint64_t row = 1 + random_below(&random, n - 1);
        const Place above = {grammar.root, suffix_position(index, row - 1)};
        const Place here = {grammar.root, suffix_position(index, row)};
        const Extension shared =
            grammar_extend(&grammar, FORWARD, above, here, n - max_u64(above.offset, here.offset));
        CHECK(shared.order < 0 && shared.length == suffix_lcp(index, row));
        CHECK(suffix_row(index, here.offset) == row);
    }
    suffix_index_free(index);
    grammar_free(&grammar);
}

int main(void)
{
    check_seeds(test_samples, 100);
    check_seeds(test_few_runs, 40);
    check_seeds(test_huge, 4);
    return 0;
}
