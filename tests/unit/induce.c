/* The AVL grammar is balanced and shares its rules; both grammars and all methods give the BWT
 * and its samples. */
#include "common/induce/induce.h"
#include "common/base/sort.h"
#include "common/grammar/access.h"
#include "common/grammar/avl.h"
#include "common/induce/route.h"
#include "common/induce/sorted_text.h"
#include "tests/support/check.h"
#include "tests/support/oracle.h"

enum { MAX_SIZE = 3000 };

static void check_balanced(const Grammar *grammar)
{
    KeyedArray pairs = {0};
    for (RuleId id = 0; id <= grammar->root; id++) {
        const Rule *rule = &grammar->rules.at[id];
        ARRAY_PUSH(pairs, (Keyed){(uint64_t)rule->left << 32 | rule->right, id});
        if (is_leaf(rule))
            continue;
        const uint64_t left = grammar->levels.at[rule->left];
        const uint64_t right = grammar->levels.at[rule->right];
        CHECK(grammar->levels.at[id] == max_u64(left, right) + 1);
        CHECK(max_u64(left, right) <= min_u64(left, right) + 1);
    }
    KeyedArray scratch = {0};
    sort_keyed(pairs.at, pairs.count, &scratch);
    for (size_t i = 1; i < pairs.count; i++)
        CHECK(pairs.at[i - 1].key != pairs.at[i].key);
    ARRAY_FREE(scratch);
    ARRAY_FREE(pairs);
}

static void check_derives(const Grammar *grammar, const Text *text)
{
    CHECK(grammar->text.n == text->count);
    for (size_t i = 0; i < text->count; i++)
        CHECK(grammar_symbol(grammar, (Place){grammar->root, i}) == text->at[i]);
}

static void feed(const PhraseArray *parse, PhraseSink sink)
{
    for (size_t i = 0; i < parse->count; i++)
        sink.put(sink.state, parse->at[i]);
}

typedef struct {
    RunArray runs;
    uint64_t row;
    const SuffixArray *array; /* NULL if there are no samples */
} Collector;

static void collect_run(void *state, Run run, Samples samples)
{
    Collector *collector = state;
    runs_append(&collector->runs, run);
    if (collector->array) {
        CHECK(samples.first == collector->array->suffixes[collector->row]);
        CHECK(samples.last == collector->array->suffixes[collector->row + run.length - 1]);
    }
    collector->row += run.length;
}

static void check_and_empty(Collector *collector, const RunArray *expected)
{
    CHECK(same_runs(&collector->runs, expected));
    ARRAY_FREE(collector->runs);
    collector->row = 0;
}

static bool can_be_sorted(const Text *text)
{
    bool seen[256] = {false};
    size_t letters = 0;
    bool collection = false;
    for (size_t i = 0; i < text->count; i++) {
        collection |= is_separator(text->at[i]);
        if (is_letter(text->at[i]) && !seen[(uint8_t)text->at[i]])
            letters += seen[(uint8_t)text->at[i]] = true;
    }
    return !collection || letters < 256;
}

static void check_methods(const Text *text, uint64_t seed)
{
    PhraseArray parse = sample_parse(text, seed);
    SuffixArray array = oracle_suffix_array(text);
    RunArray expected = oracle_bwt(text, &array, text->count);
    Collector runs = {.array = seed % 5 == 1 ? NULL : &array};
    const RunSink sink = {collect_run, &runs, runs.array != NULL};

    Grammar recompressed = sample_grammar(text, seed, seed);
    const TextIdentity identity = recompressed.text;
    induce_bwt(&recompressed, sink);
    check_and_empty(&runs, &expected);

    AvlBuilder *builder = avl_create();
    feed(&parse, avl_sink(builder));
    Grammar balanced = avl_finish(builder, ORDER_BYTES);
    check_balanced(&balanced);
    check_derives(&balanced, text);
    grammar_free(&balanced);

    for (Method method = METHOD_AUTO; method <= METHOD_SORT; method++) {
        if (method == METHOD_SORT && !can_be_sorted(text))
            continue;
        Route *route = route_create(method);
        feed(&parse, route_sink(route));
        const TextIdentity found = route_choose(route, ORDER_BYTES);
        CHECK(found.n == identity.n && found.separators == identity.separators &&
              found.fingerprint == identity.fingerprint);
        route_finish(route, sink);
        check_and_empty(&runs, &expected);
    }
    if (can_be_sorted(text)) {
        PlainText plain = plain_text_create(text->count - 1);
        feed(&parse, plain_text_sink(&plain));
        sort_bwt(&plain, INDEX_64_BITS, sink);
        check_and_empty(&runs, &expected);
    }
    ARRAY_FREE(expected);
    suffix_array_free(&array);
    ARRAY_FREE(parse);
}

static void test_samples(uint64_t seed)
{
    Text text = sample_text(seed, MAX_SIZE);
    check_methods(&text, seed);
    ARRAY_FREE(text);
}

/* The two kinds that cost a plain induced sort quadratic time: ramps, and runs of many lengths. */
static void test_ramps_and_runs(uint64_t seed)
{
    Random random = {seed};
    Text text = {0};
    for (Symbol separators = 0; text.count < MAX_SIZE;) {
        const uint32_t first = (uint32_t)random_below(&random, 256);
        const uint32_t length = (uint32_t)random_below(&random, 200);
        for (uint32_t i = 0; i < length; i++) {
            const uint32_t ranks[] = {first + i, first - i, first % 3 + 1};
            ARRAY_PUSH(text, FIRST_LETTER + ranks[seed % 3] % 256);
        }
        for (uint32_t i = 0; seed % 2 && i < first % 64; i++)
            ARRAY_PUSH(text, ++separators);
    }
    ARRAY_PUSH(text, TERMINATOR);
    check_methods(&text, seed);
    ARRAY_FREE(text);
}

int main(void)
{
    check_seeds(test_samples, 600);
    check_seeds(test_ramps_and_runs, 60);
    return 0;
}
