/* What is built is as small as the paper says. Each size is divided by its order. No ratio may
 * reach one constant, and their mean must be less than a factor of 2 below another, so that a
 * size cannot double unnoticed. `sizes -v` prints them. wavelet.c has Theorem 5.12. */
#include <math.h>
#include <stdio.h>

#include "common/grammar/avl.h"
#include "common/grammar/fragments.h"
#include "common/grammar/lce.h"
#include "common/grammar/recompress.h"
#include "common/grammar_query/pattern.h"
#include "common/measure/exact_parse.h"
#include "common/measure/families.h"
#include "common/round/base.h"
#include "common/sync/sync_positions.h"
#include "common/sync/sync_set.h"
#include "tests/support/check.h"
#include "tests/support/oracle.h"
#include "tests/support/spelling.h"

enum { MAX_SIZE = 4000, REACH = 7 /* the k of comp_k(S) */ };

typedef enum {
    BWT_RUNS,
    SET,
    COMPRESSED_SET,
    CONTEXTS,
    REPETITIONS,
    AVL_RULES,
    AVL_HEIGHT,
    RULES,
    LEVELS,
    PIECES,
    SIZES
} Size;

static const struct {
    const char *ratio;
    double most, mean;
} bounds[SIZES] = {
    [BWT_RUNS] = {"|RL(BWT_ell)| / r", 2, 0.8},          /* Lemma 5.2, with its constant */
    [SET] = {"|S| / (n / tau)", 64, 4.5},                /* Theorem 5.4 */
    [COMPRESSED_SET] = {"|comp_k(S)| / (k z)", 72, 2.5}, /* Theorem 5.10, with its constant */
    [CONTEXTS] = {"contexts / z", 200, 5},               /* Lemma 5.24 */
    [REPETITIONS] = {"repetitions / z", 2, 0.25},        /* Lemmas 5.29 and 5.32 */
    [AVL_RULES] = {"AVL rules / (z log n)", 1.2, 0.5},   /* Theorem 6.1 */
    [AVL_HEIGHT] = {"AVL height / log n", 1.6, 1.3},     /* Theorem 6.1 */
    [RULES] = {"rules / (z log n)", 0.8, 0.33},          /* Theorem 6.2 */
    [LEVELS] = {"levels / log n", 16, 8},                /* Theorem 6.2 */
    [PIECES] = {"pieces / log length", 12, 2.6},         /* Lemma 6.5 */
};

static struct {
    double greatest, sum, count;
} seen[SIZES];

static void check_size(Size size, uint64_t count, double order)
{
    const double ratio = (double)count / order;
    seen[size].greatest = fmax(seen[size].greatest, ratio);
    seen[size].sum += ratio;
    seen[size].count++;
    if (ratio >= bounds[size].most)
        fprintf(stderr, "%s is %.2f\n", bounds[size].ratio, ratio);
    CHECK(ratio < bounds[size].most);
}

static void check_mean(Size size, bool is_verbose)
{
    const double mean = seen[size].sum / seen[size].count;
    const bool fits = bounds[size].mean / 2 < mean && mean < bounds[size].mean;
    if (is_verbose || !fits)
        fprintf(stderr, "%-22s at most %6.2f of %-4g on average %5.2f of %g\n", bounds[size].ratio,
                seen[size].greatest, bounds[size].most, mean, bounds[size].mean);
    CHECK(fits);
}

/* Stays away from 0, so that tiny texts do not set the constants. */
static double lg(uint64_t number)
{
    return log2((double)number + 16);
}

typedef struct {
    Grammar grammar;
    PhraseArray phrases; /* greedy, without the terminator */
    U64Array ends;       /* the last position of each phrase, the terminator's too */
    uint64_t n;
    double z;
} Case;

static Case case_create(Grammar grammar)
{
    Case test = {.grammar = grammar, .n = grammar.text.n};
    exact_parse_of_grammar(&test.grammar, collecting_sink(&test.phrases));
    for (uint64_t i = 0, end = 0; i < test.phrases.count; i++) {
        end += phrase_span(test.phrases.at[i]);
        ARRAY_PUSH(test.ends, end - 1);
    }
    ARRAY_PUSH(test.ends, test.n - 1);
    test.z = (double)test.ends.count;
    return test;
}

static void case_free(Case *test)
{
    grammar_free(&test->grammar);
    ARRAY_FREE(test->phrases);
    ARRAY_FREE(test->ends);
}

/* The two counts of the lemma's proof. */
static void check_bwt_sizes(Case *test, const Text *text)
{
    SuffixArray array = oracle_suffix_array(text);
    RunArray finished = oracle_bwt(text, &array, text->count);
    for (uint64_t ell = 1; ell <= 32; ell *= 2) {
        RunArray runs = base_round(&test->grammar, ell);
        grammar_keep_rules(&test->grammar, test->grammar.root + 1);
        size_t open = 0;
        for (size_t i = 0; i < runs.count; i++)
            open += is_open(runs.at[i]);
        CHECK(open < finished.count && runs.count - open <= finished.count);
        check_size(BWT_RUNS, runs.count, (double)finished.count);
        ARRAY_FREE(runs);
    }
    ARRAY_FREE(finished);
    suffix_array_free(&array);
}

static void count_position(void *count, SyncPos sync)
{
    (void)sync;
    ++*(uint64_t *)count;
}

/* Definition 5.5: the positions of S in (e - k tau, e + k tau] for the end e of any phrase. */
static uint64_t compressed_set_size(const Case *test, const SyncPositions *syncs, uint64_t tau)
{
    uint64_t count = 0;
    for (uint64_t i = 0, done = 0; i < test->ends.count; i++) {
        const uint64_t from = max_u64(done, minus_or_zero(test->ends.at[i] + 1, REACH * tau));
        done = test->ends.at[i] + 1 + REACH * tau;
        const uint64_t to = min_u64(done + 2 * tau - 1, test->n); /* the last window's end */
        if (from < to)
            sync_positions_visit(&test->grammar, syncs, test->grammar.root, from, to,
                                 count_position, &count);
    }
    return count;
}

static void check_set_sizes(Case *test, uint64_t ell)
{
    SetBuilder builder = sync_set_begin(&test->grammar, reach_of(ell, 1), WHOLE_ROUND);
    const uint64_t compressed = compressed_set_size(test, &builder.syncs, ell / 3);
    SyncSet set = sync_set_finish(&builder);
    grammar_keep_rules(&test->grammar, test->grammar.root + 1);
    uint64_t positions = 0;
    for (size_t i = 0; i < set.contexts.count; i++)
        positions += set.contexts.at[i].count;
    CHECK(set.contexts.count <= compressed && compressed <= positions);
    check_size(SET, positions, (double)test->n / (double)set.reach.tau);
    check_size(COMPRESSED_SET, compressed, REACH * test->z);
    check_size(CONTEXTS, set.contexts.count, test->z);
    check_size(REPETITIONS, set.repetitions.count, test->z);
    sync_set_free(&set);
}

static void check_grammar_sizes(const Case *test, Random *random)
{
    AvlBuilder *builder = avl_create();
    const PhraseSink sink = avl_sink(builder);
    for (size_t i = 0; i < test->phrases.count; i++)
        sink.put(sink.state, test->phrases.at[i]);
    Grammar avl = avl_finish(builder, ORDER_BYTES);
    CHECK(avl.text.n == test->n && avl.text.fingerprint == test->grammar.text.fingerprint);
    check_size(AVL_RULES, avl.rules.count, test->z * lg(test->n));
    check_size(AVL_HEIGHT, avl.levels.at[avl.root], lg(test->n));
    grammar_free(&avl);

    const Grammar *grammar = &test->grammar;
    check_size(RULES, grammar->rules.count, test->z * lg(test->n));
    check_size(LEVELS, grammar->levels.at[grammar->root], lg(test->n));
    Pattern *pattern = pattern_create();
    for (uint64_t length = 1; length <= test->n; length += 1 + random_below(random, 2 * length)) {
        pattern_set_fragment(pattern, grammar, random_below(random, test->n - length + 1), length);
        check_size(PIECES, pattern->pieces.count, lg(length));
    }
    pattern_free(pattern);
}

/* Lemmas 6.16 and 6.17: no two rules spell the same, and the base of a power is no power. */
static void check_rules_differ(const Grammar *grammar)
{
    Fingerprint *prints = grammar_fingerprints(grammar);
    FragmentNames names = fragment_names_create(grammar, prints);
    for (RuleId id = 0; id <= grammar->root; id++) {
        const Rule *rule = &grammar->rules.at[id];
        CHECK(fragment_name(&names, (Fragment){{id, 0}, rule->length}) == id);
        const uint64_t base = is_power(rule) ? rule_length(grammar, rule->left) : 0;
        for (uint64_t period = 1; base <= MAX_SIZE && 2 * period <= base; period++)
            CHECK(
                base % period ||
                grammar_extend(grammar, FORWARD, (Place){id, 0}, (Place){id, period}, base).order);
    }
    fragment_names_free(&names);
    free(prints);
}

static void check_sizes(Case *test, Random *random)
{
    check_rules_differ(&test->grammar);
    check_grammar_sizes(test, random);
    for (uint64_t ell = 16; ell < test->n; ell += 1 + random_below(random, 4 * ell))
        check_set_sizes(test, ell);
}

static void test_short_text(uint64_t seed)
{
    Random random = {seed};
    Text text = sample_text(seed, MAX_SIZE);
    Case test = case_create(sample_grammar(&text, seed, seed));
    check_bwt_sizes(&test, &text);
    check_sizes(&test, &random);
    case_free(&test);
    ARRAY_FREE(text);
}

/* Long copies from anywhere, some of them periodic, with a changed letter after each. */
static void generate_copies(Random *random, PhraseSink sink)
{
    const uint64_t longest = UINT64_C(1) << (8 + random_below(random, 40));
    for (uint64_t i = 0, position = 0; i < 60; i++) {
        sink.put(sink.state, (Phrase){FIRST_LETTER + 'a' + random_below(random, 3), 0});
        position++;
        const uint64_t distance =
            1 + (random_below(random, position) >> (i % 4 ? 0 : random_below(random, 16)));
        const uint64_t length = 1 + random_below(random, min_u64(longest, 3 * position));
        sink.put(sink.state, (Phrase){position - distance, length});
        position += length;
    }
}

/* In these most positions are far from the end of any phrase. */
static void test_long_text(uint64_t seed)
{
    Random random = {seed};
    Recompressor *builder = recompressor_create(seed);
    const PhraseSink sink = recompressor_sink(builder);
    const uint32_t order = 20 + (uint32_t)random_below(&random, 25);
    if (seed % 6 == 0)
        generate_fibonacci(UINT64_C(1) << order, sink);
    else if (seed % 6 == 1)
        generate_thue_morse(order, sink);
    else if (seed % 6 == 2)
        generate_lower_bound(2 + order % 3, order / 2, sink);
    else
        generate_copies(&random, sink);
    Case test = case_create(recompressor_finish(builder, ORDER_BYTES));
    check_sizes(&test, &random);
    case_free(&test);
}

int main(int argc, char **argv)
{
    check_seeds(test_short_text, 40);
    check_seeds(test_long_text, 9);
    for (Size size = 0; size < SIZES; size++)
        check_mean(size, argc > 1 && strcmp(argv[1], "-v") == 0);
    return 0;
}
