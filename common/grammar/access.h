/* Random access to the text of a grammar of either kind, in time linear in its height. */
#ifndef LZBWT_ACCESS_H
#define LZBWT_ACCESS_H

#include "common/grammar/grammar.h"

/* The same position, in the child that holds it. */
static inline Place grammar_descend(const Grammar *grammar, Place place)
{
    const Rule *rule = &grammar->rules.at[place.rule];
    const uint64_t middle = rule_length(grammar, rule->left);
    if (is_power(rule))
        return (Place){rule->left, place.offset % middle};
    const bool right = place.offset >= middle;
    return (Place){right ? rule->right : rule->left, place.offset - (right ? middle : 0)};
}

/* The same position in the lowest rule that holds the next `length` symbols: the paper's hook. */
Place grammar_hook(const Grammar *grammar, Place place, uint64_t length);

Symbol grammar_symbol(const Grammar *grammar, Place place);

/* Replaces each position by the symbol there, with interleaved descents to overlap cache misses. */
void grammar_symbols(const Grammar *grammar, uint64_t *positions, size_t count);

/* Writes the `length` symbols from `place` on, which must lie within its rule. */
void grammar_extract(const Grammar *grammar, Place place, uint64_t length, Symbol *symbols);

#endif
