#include "common/grammar/access.h"

#include <string.h>

#include "common/base/work.h"

enum { PARALLEL_DESCENTS = 32 };

Place grammar_hook(const Grammar *grammar, Place place, uint64_t length)
{
    while (!is_leaf(&grammar->rules.at[place.rule])) {
        const Place child = grammar_descend(grammar, place);
        if (child.offset + length > rule_length(grammar, child.rule))
            break;
        place = child;
    }
    return place;
}

Symbol grammar_symbol(const Grammar *grammar, Place place)
{
    uint64_t steps = 1;
    for (; !is_leaf(&grammar->rules.at[place.rule]); steps++)
        place = grammar_descend(grammar, place);
    count_work(steps);
    return grammar->rules.at[place.rule].left;
}

static void descend_together(const Grammar *grammar, uint64_t *positions, size_t count)
{
    const Rule *rules = grammar->rules.at;
    Place places[PARALLEL_DESCENTS];
    for (size_t i = 0; i < count; i++)
        places[i] = (Place){grammar->root, positions[i]};
    for (bool moved = true; moved;) {
        moved = false;
        count_work(count);
        for (size_t i = 0; i < count; i++) {
            if (!is_leaf(&rules[places[i].rule])) {
                places[i] = grammar_descend(grammar, places[i]);
                prefetch(&rules[places[i].rule]);
                moved = true;
            }
        }
    }
    for (size_t i = 0; i < count; i++)
        positions[i] = rules[places[i].rule].left;
}

void grammar_symbols(const Grammar *grammar, uint64_t *positions, size_t count)
{
    for (size_t done = 0; done < count; done += PARALLEL_DESCENTS)
        descend_together(grammar, positions + done, min_u64(count - done, PARALLEL_DESCENTS));
}

/* Writes the power's first period from `offset` on, and copies the rest from that. */
static void extract_power(const Grammar *grammar, RuleId base, uint64_t offset, uint64_t length,
                          Symbol *symbols)
{
    const uint64_t period = rule_length(grammar, base);
    const uint64_t phase = offset % period;
    const uint64_t head = min_u64(period - phase, length);
    grammar_extract(grammar, (Place){base, phase}, head, symbols);
    grammar_extract(grammar, (Place){base, 0}, min_u64(phase, length - head), symbols + head);
    for (uint64_t done = period; done < length; done *= 2)
        memcpy(symbols + done, symbols, min_u64(done, length - done) * sizeof *symbols);
}

void grammar_extract(const Grammar *grammar, Place place, uint64_t length, Symbol *symbols)
{
    while (length) {
        count_work(1);
        const Rule *rule = &grammar->rules.at[place.rule];
        if (is_leaf(rule)) {
            *symbols = rule->left;
            return;
        }
        if (is_power(rule)) {
            extract_power(grammar, rule->left, place.offset, length, symbols);
            return;
        }
        const uint64_t middle = rule_length(grammar, rule->left);
        const uint64_t head = min_u64(minus_or_zero(middle, place.offset), length);
        if (head)
            grammar_extract(grammar, (Place){rule->left, place.offset}, head, symbols);
        place = (Place){rule->right, minus_or_zero(place.offset, middle)};
        symbols += head;
        length -= head;
    }
}
