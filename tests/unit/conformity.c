/* A changed grammar conforms just if recompressing its text gives it again. */
#include <string.h>

#include "common/grammar/access.h"
#include "common/grammar/conformity.h"
#include "common/grammar/levels.h"
#include "common/grammar/recompress.h"
#include "tests/support/check.h"
#include "tests/support/oracle.h"

enum { MAX_SIZE = 60 };

static uint64_t conforming, others;

/* Keeps the lengths of all rules. */
static void change_rule(Grammar *grammar, Random *random)
{
    Rule *rules = grammar->rules.at;
    const RuleId id = (RuleId)random_below(random, grammar->root);
    const Rule old = rules[id];
    const uint64_t choice = random_below(random, 3);
    if (is_leaf(&old)) {
        rules[id].left = FIRST_LETTER + 'a' + (Symbol)choice;
    } else if (choice == 0) {
        grammar->levels.at[id] =
            (uint16_t)(grammar->levels.at[id] + 4 * random_below(random, 2) - 2);
    } else if (choice == 1 && is_pair(&old)) {
        rules[id] = (Rule){old.length, old.right, old.left};
    } else {
        for (RuleId other = 0; other < id; other++)
            if (rules[other].length == rules[old.left].length && random_below(random, 2))
                rules[id].left = other;
    }
}

static bool fits(const Grammar *grammar, RuleId child, uint32_t level)
{
    uint64_t limits[MAX_LEVEL + 1];
    level_limits(limits);
    return level <= MAX_LEVEL && grammar->levels.at[child] < level &&
           rule_length(grammar, child) <= limits[level];
}

/* What the reader of a file checks. */
static bool is_well_formed(const Grammar *grammar, const Text *text)
{
    for (RuleId id = 0; id <= grammar->root; id++) {
        const Rule *rule = &grammar->rules.at[id];
        const uint32_t level = grammar->levels.at[id];
        if (!is_leaf(rule) && !(fits(grammar, rule->left, level) &&
                                fits(grammar, is_pair(rule) ? rule->right : rule->left, level)))
            return false;
    }
    for (size_t i = 0; i < text->count; i++) {
        const Symbol symbol = grammar_symbol(grammar, (Place){grammar->root, i});
        if (symbol != text->at[i] && !(is_letter(symbol) && is_letter(text->at[i])))
            return false;
    }
    return true;
}

static bool is_made_again(const Grammar *grammar)
{
    Recompressor *builder = recompressor_create(grammar->seed);
    grammar_to_phrases(grammar, recompressor_sink(builder));
    Grammar again = recompressor_finish(builder, ORDER_BYTES);
    const size_t count = grammar->rules.count;
    const bool same = again.rules.count == count &&
                      memcmp(again.rules.at, grammar->rules.at, count * sizeof(Rule)) == 0 &&
                      memcmp(again.levels.at, grammar->levels.at, count * sizeof(uint16_t)) == 0;
    grammar_free(&again);
    return same;
}

static void test_conformity(uint64_t seed)
{
    Random random = {seed};
    Text text = sample_text(seed, MAX_SIZE);
    Grammar grammar = sample_grammar(&text, 0, seed);
    CHECK(grammar_conforms(&grammar));
    if (grammar.root)
        change_rule(&grammar, &random);
    if (is_well_formed(&grammar, &text)) {
        grammar_finish(&grammar);
        const bool conforms = is_made_again(&grammar);
        CHECK(grammar_conforms(&grammar) == conforms);
        ++*(conforms ? &conforming : &others);
    }
    grammar_free(&grammar);
    ARRAY_FREE(text);
}

int main(void)
{
    check_seeds(test_conformity, 4000);
    CHECK(conforming > 100 && others > 100);
    return 0;
}
