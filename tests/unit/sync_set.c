/* The synchronizing set is consistent and dense, and its contexts are the distinct ones, sorted. */
#include "common/sync/sync_set.h"
#include "common/base/threads.h"
#include "common/grammar/node.h"
#include "tests/support/check.h"
#include "tests/support/oracle.h"

enum { MAX_SIZE = 1500 };

static void note_position(void *positions, uint64_t position)
{
    ARRAY_PUSH(*(U64Array *)positions, position);
}

/* chosen[i] for each position; the list must ascend and leave room for each window. */
static bool *list_set(const Text *text, uint64_t seed, uint64_t tau)
{
    Grammar grammar = sample_grammar(text, seed, seed);
    U64Array positions = {0};
    sync_set_list(&grammar, tau, note_position, &positions);
    bool *chosen = allocate_zeroed(text->count, sizeof *chosen);
    for (size_t i = 0; i < positions.count; i++) {
        CHECK(positions.at[i] + 2 * tau <= text->count);
        CHECK(i == 0 || positions.at[i - 1] < positions.at[i]);
        chosen[positions.at[i]] = true;
    }
    ARRAY_FREE(positions);
    grammar_free(&grammar);
    return chosen;
}

static void check_consistency(const Text *text, const SuffixArray *array, const bool *chosen,
                              uint64_t tau)
{
    for (size_t row = 1; row < text->count; row++)
        if (array->lcp[row] >= 2 * tau)
            CHECK(chosen[array->suffixes[row]] == chosen[array->suffixes[row - 1]]);
}

static void check_density(const Text *text, const bool *chosen, uint64_t tau)
{
    for (uint64_t i = 0; i + 3 * tau - 1 <= text->count; i++) {
        bool any = false;
        bool periodic = false;
        for (uint64_t j = i; j < i + tau; j++)
            any |= chosen[j];
        for (uint64_t period = 1; period <= tau / 3 && !periodic; period++)
            periodic = oracle_shared(text, i, i + period, 1, 3 * tau) >= 3 * tau - 1 - period;
        CHECK(any != periodic);
    }
}

static void check_context(const Text *text, const bool *chosen, const SyncSet *set, size_t index)
{
    const Context *context = &set->contexts.at[index];
    const uint64_t left = set->reach.ell - 2 * set->reach.tau + 1;
    const uint64_t right = set->reach.ell << set->reach.rounds;
    uint64_t count = 0;
    for (uint64_t s = 0; s < text->count; s++) {
        if (chosen[s] && oracle_shared(text, s, context->position, -1, left) == left &&
            oracle_shared(text, s, context->position, 1, right) == right)
            CHECK(count++ ? s > context->position : s == context->position);
    }
    CHECK(count == context->count);
    if (!context->right_shared)
        return;
    const uint64_t previous = context[-1].position;
    const uint64_t shared = oracle_shared(text, previous, context->position, 1, right);
    CHECK(shared == context->right_shared && shared >= 2 * set->reach.tau);
    CHECK(shared == right ? context[-1].left_rank < context->left_rank
                          : text->at[previous + shared] < text->at[context->position + shared]);
}

static void check_contexts(const Text *text, const bool *chosen, uint64_t seed, uint64_t ell)
{
    Grammar grammar = sample_grammar(text, seed, seed);
    SetBuilder builder = sync_set_begin(&grammar, reach_of(ell, 1 + seed / 3 % 3), WHOLE_ROUND);
    SyncSet set = sync_set_finish(&builder);
    uint64_t unmatched = 0;
    for (size_t i = 0; i < text->count; i++)
        unmatched += chosen[i];
    for (size_t i = 0; i < set.contexts.count; i++) {
        if (i % 8 == seed % 8 || set.contexts.count < 100)
            check_context(text, chosen, &set, i);
        unmatched -= set.contexts.at[i].count;
    }
    CHECK(unmatched == 0);
    sync_set_free(&set);
    grammar_free(&grammar);
}

static void test_sync_set(uint64_t seed)
{
    Random random = {seed};
    Text text = sample_text(seed, MAX_SIZE);
    SuffixArray array = oracle_suffix_array(&text);
    for (uint64_t tau = 1 + seed % 3; tau <= text.count;
         tau += 1 + random_below(&random, 3 * tau)) {
        bool *chosen = list_set(&text, seed, tau);
        check_consistency(&text, &array, chosen, tau);
        check_density(&text, chosen, tau);
        check_contexts(&text, chosen, seed, 3 * tau + random_below(&random, 3));
        free(chosen);
    }
    suffix_array_free(&array);
    ARRAY_FREE(text);
}

/* Whether the seed lets two letters alternate unjoined for so many levels. */
static bool keeps_apart(uint64_t seed, Symbol one, Symbol other, uint32_t levels)
{
    const Node a = node_at_level((Rule){0}, hash_of_leaf(seed, one), 0);
    const Node b = node_at_level((Rule){0}, hash_of_leaf(seed, other), 0);
    for (uint32_t level = 2; level <= levels; level += 2)
        if (goes_left(&a, level) != goes_left(&b, level))
            return false;
    return true;
}

/* Runs of ab, with a seed that joins those late: it is given up, and the next one's set is right.
 */
static void test_unlucky_seed(uint64_t seed)
{
    const uint64_t tau = 120;
    Random random = {seed};
    for (seed <<= 32; !keeps_apart(seed, FIRST_LETTER + 'a', FIRST_LETTER + 'b', 30);)
        seed++;
    Text text = {0};
    for (Symbol letter = 'c'; letter < 'p'; letter++) {
        for (uint64_t i = tau + random_below(&random, 2 * tau); i; i--)
            ARRAY_PUSH(text, FIRST_LETTER + 'a' + i % 2);
        ARRAY_PUSH(text, FIRST_LETTER + letter);
    }
    ARRAY_PUSH(text, TERMINATOR);
    Grammar grammar = sample_grammar(&text, seed, seed);
    SyncPositions syncs = sync_positions_build(&grammar, tau, WHOLE_ROUND);
    CHECK(grammar.seed != seed && syncs.kmers.count < 10 * text.count / tau);
    sync_positions_free(&syncs);
    grammar_free(&grammar);

    SuffixArray array = oracle_suffix_array(&text);
    bool *chosen = list_set(&text, seed, tau);
    check_consistency(&text, &array, chosen, tau);
    check_density(&text, chosen, tau);
    check_contexts(&text, chosen, seed, 3 * tau);
    free(chosen);
    suffix_array_free(&array);
    ARRAY_FREE(text);
}

int main(void)
{
    check_seeds(test_sync_set, 300);
    threads_allow(2);
    check_seeds(test_unlucky_seed, 4);
    return 0;
}
