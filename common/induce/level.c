#include "common/induce/level.h"

static uint32_t add_production(Level *level, uint32_t left, uint32_t right)
{
    ARRAY_PUSH(level->productions, (Production){left, right, (uint32_t)level->symbols.count});
    return next_id(level->productions.count - 1);
}

static uint32_t add_power(Level *level, uint32_t base, uint64_t exponent)
{
    if (exponent == 1)
        return base;
    const uint32_t half = add_power(level, base, exponent / 2);
    const uint32_t even = add_production(level, half, half);
    return exponent % 2 ? add_production(level, even, base) : even;
}

/* The terminator and the separators keep their values; the letters in use follow. */
static void list_meanings(const Grammar *grammar, const uint16_t codes[256], U32Array *meanings)
{
    for (Symbol symbol = TERMINATOR; symbol <= grammar->text.separators; symbol++)
        ARRAY_PUSH(*meanings, symbol);
    for (uint32_t rank = 0; rank < 256; rank++)
        if (codes[rank])
            ARRAY_PUSH(*meanings, FIRST_LETTER + rank);
}

Level level_of_grammar(const Grammar *grammar, U32Array *meanings)
{
    const uint32_t separators = (uint32_t)grammar->text.separators;
    uint16_t codes[256];
    grammar_number_letters(grammar, codes);
    list_meanings(grammar, codes, meanings);
    Level level = {.alphabet_size = meanings->count};
    ARRAY_RESERVE(level.productions, grammar->rules.count + 1);
    uint32_t *productions = allocate(grammar->rules.count, sizeof *productions);
    for (size_t id = 0; id <= grammar->root; id++) {
        const Rule *rule = &grammar->rules.at[id];
        if (is_pair(rule)) {
            productions[id] =
                add_production(&level, productions[rule->left], productions[rule->right]);
        } else if (is_power(rule)) {
            productions[id] = add_power(&level, productions[rule->left],
                                        rule->length / rule_length(grammar, rule->left));
        } else {
            ARRAY_PUSH(level.symbols, is_letter(rule->left)
                                          ? separators + codes[rule->left - FIRST_LETTER]
                                          : rule->left);
            productions[id] = add_production(&level, NO_ID, NO_ID);
        }
    }
    free(productions);
    return level;
}

void level_free(Level *level)
{
    ARRAY_FREE(level->productions);
    ARRAY_FREE(level->symbols);
}
