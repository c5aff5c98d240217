#include "common/grammar/speller.h"

#include "common/base/work.h"

bool can_spell(const Grammar *grammar)
{
    uint16_t codes[256];
    return grammar_number_letters(grammar, codes) <= UINT8_MAX;
}

static inline uint8_t *codes_of(const Speller *speller, RuleId id)
{
    return speller->short_rules + (size_t)id * SHORT_RULE;
}

Speller speller_create(const Grammar *grammar)
{
    uint16_t letters[256];
    grammar_number_letters(grammar, letters);
    const Speller speller = {grammar, allocate(grammar->rules.count + 1, SHORT_RULE)};
    for (RuleId id = 0; id < grammar->rules.count; id++) {
        const Rule *rule = &grammar->rules.at[id];
        if (rule->length > SHORT_RULE)
            continue;
        uint8_t codes[2 * SHORT_RULE] = {0};
        if (is_leaf(rule) && is_letter(rule->left))
            codes[0] = (uint8_t)letters[rule->left - FIRST_LETTER];
        for (uint64_t done = 0; !is_leaf(rule) && done < rule->length;) {
            const RuleId child = nearest_child(rule, done ? BACKWARD : FORWARD);
            memcpy(codes + done, codes_of(&speller, child), SHORT_RULE);
            done += rule_length(grammar, child);
        }
        memcpy(codes_of(&speller, id), codes, SHORT_RULE);
    }
    count_work(grammar->rules.count);
    return speller;
}

void speller_free(Speller *speller)
{
    free(speller->short_rules);
}

void spell(const Speller *speller, Place place, uint64_t length, uint8_t *codes)
{
    const Rule *rules = speller->grammar->rules.at;
    for (const Rule *rule; (rule = &rules[place.rule])->length > SHORT_RULE; count_work(1)) {
        if (is_pair(rule)) {
            prefetch(&rules[rule->right]);
            prefetch(codes_of(speller, rule->right));
        }
        const uint64_t middle = rules[rule->left].length;
        const uint64_t offset = is_pair(rule) ? place.offset : place.offset % middle;
        const uint64_t head = minus_or_zero(middle, offset);
        if (length <= head) {
            place = (Place){rule->left, offset};
            continue;
        }
        if (head)
            spell(speller, (Place){rule->left, offset}, head, codes);
        place = (Place){is_pair(rule) ? rule->right : place.rule, minus_or_zero(offset, middle)};
        codes += head;
        length -= head;
    }
    memcpy(codes, codes_of(speller, place.rule) + place.offset, SHORT_RULE);
}
