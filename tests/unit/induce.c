/* The AVL grammar is balanced and shares its rules; induction and both suffix sorts give the BWT
 * and its samples, from any parse and with any number of threads. */
#include "common/induce/induce.h"
#include "common/base/budget.h"
#include "common/base/sort.h"
#include "common/base/threads.h"
#include "common/grammar/access.h"
#include "common/grammar/avl.h"
#include "common/induce/sorted_text.h"
#include "common/radix/radix_bwt.h"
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
    uint64_t row, last;       /* the next row, and the sample of the one before */
    const SuffixArray *array; /* NULL if there are no samples */
    bool takes_single_rows;
} Collector;

static void check_last_sample(const Collector *collector)
{
    CHECK(!collector->array || !collector->row ||
          collector->last == collector->array->suffixes[collector->row - 1]);
}

static void collect_run(void *state, Run run, Samples samples)
{
    Collector *collector = state;
    const size_t before = collector->runs.count;
    runs_append(&collector->runs, run);
    CHECK(collector->runs.count > before || collector->takes_single_rows);
    if (collector->array && collector->runs.count > before) {
        CHECK(samples.first == collector->array->suffixes[collector->row]);
        check_last_sample(collector);
    }
    collector->last = samples.last;
    collector->row += run.length;
}

static void check_and_empty(Collector *collector, const RunArray *expected)
{
    CHECK(same_runs(&collector->runs, expected));
    check_last_sample(collector);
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

static void check_induced(HeldParse *held, const TextIdentity *identity, RunSink sink)
{
    Induction induction = induction_begin(held, ORDER_BYTES, sink.wants_samples);
    CHECK(induction.text.n == identity->n && induction.text.separators == identity->separators &&
          induction.text.fingerprint == identity->fingerprint);
    induction_finish(&induction, sink);
}

/* With a low work limit it gives up in some pass, and induces the rest. */
static void check_radix_sorted(HeldParse *held, const TextIdentity *identity, uint64_t seed,
                               Collector *runs, const RunArray *expected)
{
    if (held->separators && held->letters.count &&
        memchr(held->letters.at, 0, held->letters.count)) {
        held_parse_free(held);
        return;
    }
    PlainText text = plain_text_of(held);
    CHECK(plain_text_fingerprint(&text) == identity->fingerprint);
    radix_bwt(&text, UINT64_C(1) << seed % 7 * 2 >> 1,
              (RunSink){collect_run, runs, runs->array != NULL, NULL});
    check_and_empty(runs, expected);
}

static void check_held_parse_spells(HeldParse *held, const Text *text, uint64_t seed)
{
    Random random = {seed};
    const size_t from = random_below(&random, text->count);
    size_t count = 0;
    while (is_letter(text->at[from + count]))
        count++;
    uint8_t *ranks = allocate(count, 1);
    held_parse_spell(held, from, count, ranks);
    for (size_t i = 0; i < count; i++)
        CHECK(FIRST_LETTER + ranks[i] == text->at[from + i]);
    free(ranks);
}

/* Unlike held_parse_sink(), it keeps the short copies, which gives long chains and crowded seams.
 */
static HeldParse held_parse_of_every_phrase(const PhraseArray *parse)
{
    HeldParse held = held_parse_create();
    const PhraseSink sink = held_parse_sink(&held);
    for (size_t i = 0; i < parse->count; i++) {
        Phrase phrase = parse->at[i];
        if (!phrase.length)
            sink.put(sink.state, phrase);
        for (uint64_t length; phrase.length; phrase.length -= length) {
            const uint64_t distance = held.n - 1 - phrase.source;
            length = min_u64(phrase.length, distance);
            held_parse_add_phrase(&held, phrase_content(HELD_COPY, distance), length);
        }
    }
    return held;
}

static void check_methods(const Text *text, const PhraseArray *parse, uint64_t seed)
{
    threads_allow(1 + seed % 3);
    SuffixArray array = oracle_suffix_array(text);
    RunArray expected = oracle_bwt(text, &array, text->count);
    Collector runs = {.array = seed % 5 == 1 ? NULL : &array};
    const RunSink sink = {collect_run, &runs, runs.array != NULL, NULL};

    AvlBuilder *builder = avl_create();
    feed(parse, avl_sink(builder));
    Grammar balanced = avl_finish(builder, ORDER_BYTES);
    check_balanced(&balanced);
    check_derives(&balanced, text);

    HeldParse held = held_parse_create();
    if (seed % 2)
        feed(parse, held_parse_sink(&held));
    else
        grammar_to_phrases(&balanced, held_parse_sink(&held));
    check_held_parse_spells(&held, text, seed);
    check_induced(&held, &balanced.text, sink);
    check_and_empty(&runs, &expected);

    held = held_parse_of_every_phrase(parse);
    check_induced(&held, &balanced.text, sink);
    check_and_empty(&runs, &expected);

    runs.takes_single_rows = true;
    held = held_parse_of_every_phrase(parse);
    check_radix_sorted(&held, &balanced.text, seed, &runs, &expected);

    if (can_be_sorted(text)) {
        PlainText plain = plain_text_create(text->count - 1);
        feed(parse, plain_text_sink(&plain));
        CHECK(plain_text_fingerprint(&plain) == balanced.text.fingerprint);
        sort_bwt(&plain, seed % 2 ? INDEX_32_BITS : INDEX_64_BITS, sink);
        check_and_empty(&runs, &expected);
    }
    grammar_free(&balanced);
    ARRAY_FREE(expected);
    suffix_array_free(&array);
}

/* Frees the text. */
static void check_text(Text text, uint64_t seed)
{
    PhraseArray parse = sample_parse(&text, seed);
    check_methods(&text, &parse, seed);
    ARRAY_FREE(parse);
    ARRAY_FREE(text);
}

static void test_samples(uint64_t seed)
{
    check_text(sample_text(seed, MAX_SIZE), seed);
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
    check_text(text, seed);
}

/* Reads of a short genome, with errors and a rare letter: many ties, which separators end. */
static void test_reads(uint64_t seed)
{
    Random random = {seed};
    uint8_t genome[200];
    for (size_t i = 0; i < sizeof genome; i++)
        genome[i] = (uint8_t) "ACGT"[random_below(&random, 1 + seed % 4)];
    Text text = {0};
    for (Symbol separators = 0; text.count < MAX_SIZE; ARRAY_PUSH(text, ++separators)) {
        const size_t start = random_below(&random, sizeof genome / 2);
        for (size_t i = start, end = start + random_below(&random, sizeof genome / 2); i < end; i++)
            ARRAY_PUSH(text, FIRST_LETTER +
                                 (random_below(&random, 80) ? genome[i] : (uint8_t) "-ANZ"[i % 4]));
    }
    ARRAY_PUSH(text, TERMINATOR);
    check_text(text, seed);
}

static void add_phrase(Text *text, PhraseArray *parse, Phrase phrase)
{
    ARRAY_PUSH(*parse, phrase);
    CHECK(!phrase.length || text->at);
    for (uint64_t i = 0; i < phrase_span(phrase); i++) {
        const Symbol symbol = phrase.length ? text->at[phrase.source + i] : (Symbol)phrase.source;
        ARRAY_PUSH(*text, symbol);
    }
}

/* Each revision copies the last but for one letter, so the chains of copies must be shortened. */
static void test_histories(uint64_t seed)
{
    Random random = {seed};
    Text text = {0};
    PhraseArray parse = {0};
    const uint64_t size = 20 + random_below(&random, 100);
    while (text.count < size)
        add_phrase(&text, &parse, (Phrase){FIRST_LETTER + random_below(&random, 3), 0});
    while (text.count < 2 * MAX_SIZE) {
        const uint64_t last = text.count - size;
        const uint64_t edit = 1 + random_below(&random, size - 2);
        add_phrase(&text, &parse, (Phrase){last, edit});
        add_phrase(&text, &parse, (Phrase){FIRST_LETTER + random_below(&random, 3), 0});
        add_phrase(&text, &parse, (Phrase){last + edit + 1, size - edit - 1});
    }
    ARRAY_PUSH(text, TERMINATOR);
    check_methods(&text, &parse, seed);
    ARRAY_FREE(parse);
    ARRAY_FREE(text);
}

int main(void)
{
    check_seeds(test_samples, 400);
    check_seeds(test_ramps_and_runs, 60);
    check_seeds(test_reads, 70);
    check_seeds(test_histories, 30);
    budget_set(3 * budget_resident()); /* too tight for any spill buffer to stay in memory */
    check_seeds(test_samples, 20);
    return 0;
}
