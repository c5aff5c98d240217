/* Every query on the grammar equals brute force. */
#include <string.h>

#include "common/grammar_query/internal.h"
#include "common/grammar_query/literal.h"
#include "common/grammar_query/locate.h"
#include "tests/support/check.h"
#include "tests/support/oracle.h"

enum { MAX_SIZE = 1500, QUERIES = 60 };

typedef struct {
    Text text;
    Random random;
    Grammar grammar;
    Pattern *pattern;
    Locator locator;
    RuleFinder finder;
} Case;

static U64Array search(const Text *text, const Symbol *symbols, uint64_t length, uint64_t from,
                       uint64_t to)
{
    U64Array positions = {0};
    for (uint64_t i = from; i + length <= to; i++)
        if (text->at[i] == symbols[0] && !memcmp(text->at + i, symbols, length * sizeof *symbols))
            ARRAY_PUSH(positions, i);
    return positions;
}

static void check_occurrences(Occurrences found, const U64Array *expected)
{
    CHECK(found.count == expected->count);
    CHECK(!found.count || (found.first == expected->at[0] && found.last == ARRAY_LAST(*expected)));
}

static void note_position(void *positions, uint64_t position)
{
    ARRAY_PUSH(*(U64Array *)positions, position);
}

/* `is_set` tells whether the case's pattern could be set to the symbols. */
static void check_search(Case *test, const Symbol *symbols, uint64_t length, bool is_set)
{
    U64Array expected = search(&test->text, symbols, length, 0, test->text.count);
    U64Array located = {0};
    if (is_set) {
        check_occurrences(index_find(test->locator.index, test->pattern), &expected);
        locate(&test->locator, test->pattern, note_position, &located);
    }
    CHECK(located.count == expected.count);
    for (size_t i = 0; i < located.count; i++)
        CHECK(located.at[i] == expected.at[i]);
    ARRAY_FREE(located);
    ARRAY_FREE(expected);
}

/* The letters of a fragment, half of the time with one changed. */
static void check_literal(Case *test, uint64_t position, uint64_t length)
{
    Symbol *letters = allocate(length, sizeof *letters);
    for (size_t i = 0; i < length; i++)
        letters[i] = FIRST_LETTER + test->text.at[position + i] % 256;
    if (random_below(&test->random, 2))
        letters[random_below(&test->random, length)] =
            FIRST_LETTER + 'a' + (Symbol)random_below(&test->random, 3);
    check_search(
        test, letters, length,
        pattern_set_letters(test->pattern, &test->grammar, &test->finder, letters, length));
    free(letters);
}

static void check_fragment(Case *test, uint64_t position, uint64_t length)
{
    const Text *text = &test->text;
    pattern_set_fragment(test->pattern, &test->grammar, position, length);
    check_search(test, text->at + position, length, true);

    const uint64_t from = random_below(&test->random, 2)
                              ? minus_or_zero(position, random_below(&test->random, length))
                              : random_below(&test->random, text->count);
    const uint64_t to =
        min_u64(from + 2 * length - 1 - random_below(&test->random, length), text->count);
    U64Array expected = search(text, text->at + position, length, from, to);
    check_occurrences(match_internally(&test->grammar, test->pattern, from, to), &expected);
    ARRAY_FREE(expected);

    const uint64_t period = oracle_period(text, position, length);
    CHECK(short_period(&test->grammar, test->pattern, position, length) ==
          (2 * period <= length ? period : 0));
}

static void test_queries(uint64_t seed)
{
    Case test = {
        .text = sample_text(seed, MAX_SIZE), .random = {seed}, .pattern = pattern_create()};
    const uint64_t n = test.text.count;
    test.grammar = sample_grammar(&test.text, seed, seed);
    test.finder = rule_finder_create(&test.grammar);
    test.locator = locator_create(index_create(&test.grammar, (uint32_t)(seed % 7)));
    for (size_t query = 0; query < QUERIES; query++) {
        const uint64_t position = random_below(&test.random, n);
        const uint64_t longest = min_u64(n - position, UINT64_C(2) << query % 11);
        const uint64_t length = 1 + random_below(&test.random, longest);
        check_fragment(&test, position, length);
        check_literal(&test, position, length);
    }
    index_free(test.locator.index);
    locator_free(&test.locator);
    rule_finder_free(&test.finder);
    pattern_free(test.pattern);
    grammar_free(&test.grammar);
    ARRAY_FREE(test.text);
}

int main(void)
{
    check_seeds(test_queries, 500);
    return 0;
}
