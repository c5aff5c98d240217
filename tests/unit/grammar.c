/* The recompression grammar derives the text, depends on no parse, and answers LCE queries. */
#include <string.h>

#include "common/grammar/access.h"
#include "common/grammar/expand.h"
#include "common/grammar/fragments.h"
#include "common/grammar/lce.h"
#include "tests/support/check.h"
#include "tests/support/oracle.h"

enum { MAX_SIZE = 3000, QUERIES = 200 };

static void check_derivation(const Grammar *grammar, const Text *text, Random *random)
{
    CHECK(grammar->text.n == text->count);
    Fingerprint print = EMPTY_FINGERPRINT;
    uint64_t *positions = allocate(text->count, sizeof *positions);
    for (size_t i = 0; i < text->count; i++)
        positions[i] = i;
    grammar_symbols(grammar, positions, text->count);
    for (size_t i = 0; i < text->count; i++) {
        CHECK(positions[i] == text->at[i]);
        print = fingerprint_join(print, fingerprint_of_symbol(text->at[i]));
    }
    CHECK(grammar->text.fingerprint == print.value);
    free(positions);

    Symbol *symbols = allocate(text->count, sizeof *symbols);
    for (size_t query = 0; query < QUERIES / 10; query++) {
        const uint64_t from = random_below(random, text->count);
        const uint64_t length = random_below(random, text->count - from + 1);
        grammar_extract(grammar, (Place){grammar->root, from}, length, symbols);
        CHECK(memcmp(symbols, text->at + from, length * sizeof *symbols) == 0);
    }
    free(symbols);
}

typedef struct {
    const Text *text;
    size_t position;
} Comparison;

static void compare_bytes(void *state, const uint8_t *bytes, size_t size)
{
    Comparison *comparison = state;
    for (size_t i = 0; i < size; i++)
        CHECK(bytes[i] == printed_byte(ORDER_BYTES, comparison->text->at[comparison->position++]));
}

static void compare_phrase(void *state, Phrase phrase)
{
    Comparison *comparison = state;
    const Symbol *symbols = comparison->text->at;
    CHECK(phrase.length ? phrase.source < comparison->position
                        : phrase.source == symbols[comparison->position]);
    CHECK(memcmp(symbols + (phrase.length ? phrase.source : 0), symbols + comparison->position,
                 phrase.length * sizeof *symbols) == 0);
    comparison->position += phrase_span(phrase);
}

static void check_round_trips(const Grammar *grammar, const Text *text)
{
    Comparison phrases = {text, 0};
    grammar_to_phrases(grammar, (PhraseSink){compare_phrase, &phrases, NULL});
    CHECK(phrases.position == text->count - 1);
}

/* First the whole text, and then parts that may overlap. */
static void check_expansions(const Grammar *grammar, const Text *text, Random *random)
{
    Expander *expander = expander_create(grammar);
    for (uint64_t part = 0, start = 0, end = text->count - 1; part < 8; part++) {
        Comparison bytes = {text, start};
        expander_append(expander, start, end, (TextSink){.append = compare_bytes, .state = &bytes});
        CHECK(bytes.position == end);
        end = random_below(random, text->count);
        start = random_below(random, end + 1);
    }
    expander_free(expander);
}

static void check_queries(const Grammar *grammar, const Text *text, Random *random)
{
    check_expansions(grammar, text, random);
    const uint64_t n = text->count;
    Fingerprint *prints = grammar_fingerprints(grammar);
    FragmentNames names = fragment_names_create(grammar, prints);
    for (size_t query = 0; query < QUERIES; query++) {
        const uint64_t i = random_below(random, n + 1);
        const uint64_t j = min_u64(i + random_below(random, query % 2 ? n : 40), n);
        const uint64_t shared = oracle_shared(text, i, j, 1, n - j);
        CHECK(grammar_lce(grammar, i, j) == shared);
        CHECK(grammar_lcs(grammar, j, i) == oracle_shared(text, i, j, -1, i));
        const uint64_t length = min_u64(shared + query % 3 / 2, n - j);
        const uint32_t name = fragment_name(&names, (Fragment){{grammar->root, i}, length});
        CHECK((fragment_name(&names, (Fragment){{grammar->root, j}, length}) == name) ==
              (length <= shared));
    }
    fragment_names_free(&names);
    free(prints);
}

static void test_grammar(uint64_t seed)
{
    Random random = {seed};
    Text text = sample_text(seed, MAX_SIZE);
    Grammar grammar = sample_grammar(&text, 0, seed);
    Grammar other = sample_grammar(&text, 1, seed);
    CHECK(grammar.rules.count == other.rules.count);
    CHECK(memcmp(grammar.rules.at, other.rules.at, grammar.rules.count * sizeof(Rule)) == 0);
    check_derivation(&grammar, &text, &random);
    check_round_trips(&grammar, &text);
    check_queries(&grammar, &text, &random);
    grammar_free(&grammar);
    grammar_free(&other);
    ARRAY_FREE(text);
}

int main(void)
{
    check_seeds(test_grammar, 600);
    return 0;
}
