#include "common/grammar_query/powers.h"

#include "common/base/sort.h"

static inline bool power_is_less(const void *state, uint32_t first, uint32_t second)
{
    const Grammar *grammar = state;
    const Rule *a = &grammar->rules.at[first];
    const Rule *b = &grammar->rules.at[second];
    if (a->left == b->left)
        return a->length < b->length;
    if (rule_length(grammar, a->left) != rule_length(grammar, b->left))
        return rule_length(grammar, a->left) < rule_length(grammar, b->left);
    return a->left < b->left;
}

static void sum_up(Powers *powers, uint32_t base, const Occurrences *of_rules)
{
    PowerSums sums = {0, 0, UINT64_MAX, 0};
    for (size_t i = powers->base_starts.at[base + 1]; i-- > powers->base_starts.at[base];) {
        const RuleId rule = powers->rules.at[i];
        sums.count += of_rules[rule].count;
        sums.copies += of_rules[rule].count * powers->exponents.at[i];
        sums.first_start = min_u64(sums.first_start, of_rules[rule].first);
        sums.last_end =
            max_u64(sums.last_end, of_rules[rule].last + rule_length(powers->grammar, rule));
        powers->sums[i] = sums;
    }
}

Powers powers_create(const Grammar *grammar, const Occurrences *of_rules)
{
    Powers powers = {.grammar = grammar};
    for (RuleId id = 0; id <= grammar->root; id++)
        if (is_power(&grammar->rules.at[id]))
            ARRAY_PUSH(powers.rules, id);
    U32Array scratch = {0};
    sort_ids(powers.rules.at, powers.rules.count, &scratch, power_is_less, grammar);
    ARRAY_FREE(scratch);

    for (uint32_t i = 0; i < powers.rules.count; i++) {
        const Rule *rule = &grammar->rules.at[powers.rules.at[i]];
        ARRAY_PUSH(powers.exponents, rule->length / rule_length(grammar, rule->left));
        if (i == 0 || rule->left != grammar->rules.at[powers.rules.at[i - 1]].left)
            ARRAY_PUSH(powers.base_starts, i);
    }
    ARRAY_PUSH(powers.base_starts, (uint32_t)powers.rules.count);
    powers.sums = allocate(powers.rules.count, sizeof *powers.sums);
    for (uint32_t base = 0; base + 1 < powers.base_starts.count; base++)
        sum_up(&powers, base, of_rules);
    return powers;
}

void powers_free(Powers *powers)
{
    ARRAY_FREE(powers->rules);
    ARRAY_FREE(powers->exponents);
    ARRAY_FREE(powers->base_starts);
    free(powers->sums);
}

static uint64_t copies_covering(const Powers *powers, uint32_t base, uint64_t reach)
{
    return (reach - 1) / rule_length(powers->grammar, base_rule(powers, base)) + 1;
}

Range powers_reaching(const Powers *powers, uint32_t base, uint64_t reach)
{
    const size_t from = powers->base_starts.at[base];
    const size_t to = powers->base_starts.at[base + 1];
    return (Range){from + lower_bound(powers->exponents.at + from, to - from,
                                      copies_covering(powers, base, reach) + 1),
                   to};
}

Occurrences power_seams(const Powers *powers, uint32_t base, uint64_t reach)
{
    const Range range = powers_reaching(powers, base, reach);
    if (range.from == range.to)
        return NO_OCCURRENCES;
    const PowerSums *sums = &powers->sums[range.from];
    const uint64_t period = rule_length(powers->grammar, base_rule(powers, base));
    const uint64_t copies = copies_covering(powers, base, reach);
    return (Occurrences){sums->copies - copies * sums->count, sums->first_start + period,
                         sums->last_end - copies * period};
}
