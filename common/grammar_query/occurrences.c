#include "common/grammar_query/occurrences.h"

Occurrences *rule_occurrences(const Grammar *grammar)
{
    Occurrences *found = allocate(grammar->rules.count, sizeof *found);
    for (RuleId id = 0; id < grammar->root; id++)
        found[id] = NO_OCCURRENCES;
    found[grammar->root] = (Occurrences){1, 0, 0};
    for (RuleId id = grammar->root; id > 0; id--) {
        const Rule *rule = &grammar->rules.at[id];
        if (is_leaf(rule))
            continue;
        const uint64_t middle = rule_length(grammar, rule->left);
        Occurrences left = found[id];
        if (is_pair(rule)) {
            found[rule->right] =
                occurrences_sum(found[rule->right], occurrences_moved(found[id], middle));
        } else {
            left.count *= rule->length / middle;
            left.last += rule->length - middle;
        }
        found[rule->left] = occurrences_sum(found[rule->left], left);
    }
    return found;
}
