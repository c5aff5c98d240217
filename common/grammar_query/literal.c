#include "common/grammar_query/literal.h"

#include "common/grammar/levels.h"

static RuleId find_rule(const RuleFinder *finder, const Grammar *grammar, Rule wanted, Probe *probe)
{
    *probe = table_probe(&finder->table, hash_of_rule(&wanted));
    while (table_next(&finder->table, probe))
        if (same_rule(&grammar->rules.at[probe->id], &wanted))
            return probe->id;
    return NO_ID;
}

RuleFinder rule_finder_create(const Grammar *grammar)
{
    RuleFinder finder = {table_create(grammar->root), {0}};
    Probe probe;
    for (RuleId id = 0; id <= grammar->root; id++)
        if (find_rule(&finder, grammar, grammar->rules.at[id], &probe) == NO_ID)
            table_insert(&finder.table, &probe, id);
    return finder;
}

void rule_finder_free(RuleFinder *finder)
{
    table_free(&finder->table);
    ARRAY_FREE(finder->symbols);
}

typedef struct {
    Pattern *pattern;
    const Grammar *grammar;
    RuleFinder *finder;
    uint32_t level;
} LiteralParser;

/* What the level makes of the symbols from `index` on: sets `taken` to how many it joins, and
 * returns their rule. That is NO_ID for a run that the text does not have. */
static RuleId join_next(const LiteralParser *parser, size_t index, size_t *taken)
{
    const U32Array *symbols = &parser->finder->symbols;
    const RuleId first = symbols->at[index];
    const uint64_t length = rule_length(parser->grammar, first);
    Probe probe;
    *taken = 1;
    if (length > parser->pattern->limits[parser->level] || index + 1 == symbols->count)
        return first;
    if (is_power_level(parser->level)) {
        while (index + *taken < symbols->count && symbols->at[index + *taken] == first)
            ++*taken;
        const Rule power = {length * *taken, first, RULE_POWER};
        return *taken == 1 ? first : find_rule(parser->finder, parser->grammar, power, &probe);
    }
    const RuleId second = symbols->at[index + 1];
    const Rule pair = {length + rule_length(parser->grammar, second), first, second};
    const RuleId found = find_rule(parser->finder, parser->grammar, pair, &probe);
    if (found == NO_ID || parser->grammar->levels.at[found] != parser->level)
        return first;
    *taken = 2;
    return found;
}

/* Pops the ends that could join a neighbour, and joins the rest. False if a run is absent. */
static bool parse_level(const LiteralParser *parser)
{
    Pattern *pattern = parser->pattern;
    U32Array *symbols = &parser->finder->symbols;
    size_t kept = 0;
    for (size_t index = 0, taken = 0; index < symbols->count; index += taken) {
        const RuleId first = symbols->at[index];
        const RuleId joined = join_next(parser, index, &taken);
        const bool may_grow =
            rule_length(parser->grammar, first) <= pattern->limits[parser->level] &&
            (is_power_level(parser->level) || taken == 1);
        if (may_grow && index == 0)
            ARRAY_PUSH(pattern->pieces, (Copies){first, taken});
        else if (may_grow && index + taken == symbols->count)
            ARRAY_PUSH(pattern->last_pieces, (Copies){first, taken});
        else if ((symbols->at[kept++] = joined) == NO_ID)
            return false;
    }
    symbols->count = kept;
    return true;
}

static RuleId add_rules(Grammar *grammar, const Copies *pieces, size_t count)
{
    if (count > 1) {
        const RuleId left = add_rules(grammar, pieces, count / 2);
        return grammar_add_pair(grammar, left,
                                add_rules(grammar, pieces + count / 2, count - count / 2));
    }
    if (pieces->count == 1)
        return pieces->rule;
    return grammar_add(grammar, (Rule){copies_length(grammar, *pieces), pieces->rule, RULE_POWER},
                       grammar->levels.at[pieces->rule] + 1U);
}

bool pattern_set_letters(Pattern *pattern, Grammar *grammar, RuleFinder *finder,
                         const Symbol *letters, size_t length)
{
    Probe probe;
    ARRAY_RESIZE(finder->symbols, length);
    for (size_t i = 0; i < length; i++) {
        finder->symbols.at[i] =
            find_rule(finder, grammar, (Rule){1, letters[i], RULE_LEAF}, &probe);
        if (finder->symbols.at[i] == NO_ID)
            return false;
    }
    pattern->pieces.count = pattern->last_pieces.count = 0;
    for (LiteralParser parser = {pattern, grammar, finder, 1}; finder->symbols.count;
         parser.level++)
        if (parser.level > grammar->levels.at[grammar->root] || !parse_level(&parser))
            return false;
    pattern_finish(pattern);
    pattern->place = (Place){add_rules(grammar, pattern->pieces.at, pattern->pieces.count), 0};
    pattern->length = length;
    return true;
}
