#include "common/grammar_query/internal.h"

#include "common/grammar/lce.h"

/* The rules that begin, or end, at a seam, as a Bloom filter on the low bits of their ids. The two
 * pieces beside a split must be among them, which rejects nearly every split. */
typedef struct {
    uint64_t bits[4];
} Spine;

static Spine spine_of(const Grammar *grammar, RuleId id, Direction direction)
{
    Spine spine = {{0}};
    for (;; id = nearest_child(&grammar->rules.at[id], direction)) {
        spine.bits[id / 64 % 4] |= UINT64_C(1) << id % 64;
        if (is_leaf(&grammar->rules.at[id]))
            return spine;
    }
}

static bool may_hold(const Spine *spine, Copies piece)
{
    return spine->bits[piece.rule / 64 % 4] >> piece.rule % 64 & 1;
}

/* Whether the pattern occurs with `split` symbols before `seam`, where it fits. */
static bool matches_at(const Grammar *grammar, const Pattern *pattern, uint64_t split, Place seam)
{
    const Place cut = {pattern->place.rule, pattern->place.offset + split};
    return !grammar_extend(grammar, BACKWARD, seam, cut, split).order &&
           !grammar_extend(grammar, FORWARD, seam, cut, pattern->length - split).order;
}

/* The occurrences within [from, to) of the rule that split at a seam of it. */
static Occurrences match_at_seams(const Grammar *grammar, const Pattern *pattern, RuleId id,
                                  uint64_t from, uint64_t to)
{
    const Rule *rule = &grammar->rules.at[id];
    const uint64_t middle = rule_length(grammar, rule->left);
    const Spine before = spine_of(grammar, rule->left, BACKWARD);
    const Spine after = spine_of(grammar, is_pair(rule) ? rule->right : rule->left, FORWARD);
    Occurrences found = NO_OCCURRENCES;
    uint64_t split = 0;
    for (size_t i = 0; i + 1 < pattern->pieces.count; i++) {
        split += copies_length(grammar, pattern->pieces.at[i]);
        if (split > middle)
            break;
        if (!may_hold(&before, pattern->pieces.at[i]) ||
            !may_hold(&after, pattern->pieces.at[i + 1]))
            continue;
        /* Seam k lies after k copies of the left child. */
        const uint64_t first = (from + split + middle - 1) / middle;
        const uint64_t last =
            min_u64((to - (pattern->length - split)) / middle, is_pair(rule) ? 1 : UINT64_MAX);
        if (first <= last && matches_at(grammar, pattern, split, (Place){id, middle}))
            found = occurrences_sum(found, (Occurrences){last - first + 1, first * middle - split,
                                                         last * middle - split});
    }
    return found;
}

/* All occurrences within [from, to) of the rule. At most one child has room for the pattern. */
static Occurrences match_within(const Grammar *grammar, const Pattern *pattern, RuleId id,
                                uint64_t from, uint64_t to)
{
    const Rule *rule = &grammar->rules.at[id];
    if (to < from + pattern->length)
        return NO_OCCURRENCES;
    if (is_leaf(rule))
        return id == pattern->place.rule ? (Occurrences){1, 0, 0} : NO_OCCURRENCES;
    const uint64_t middle = rule_length(grammar, rule->left);
    const bool crosses_seam = is_pair(rule) ? from < middle && middle < to : true;
    Occurrences found =
        crosses_seam ? match_at_seams(grammar, pattern, id, from, to) : NO_OCCURRENCES;
    if (is_power(rule) && middle < pattern->length)
        return found;
    for (uint64_t start = is_pair(rule) ? 0 : from - from % middle; start < to;) {
        const RuleId child = is_pair(rule) && start ? rule->right : rule->left;
        const uint64_t length = rule_length(grammar, child);
        const Occurrences inner = match_within(grammar, pattern, child, minus_or_zero(from, start),
                                               min_u64(to - start, length));
        found = occurrences_sum(found, occurrences_moved(inner, start));
        start += length;
    }
    return found;
}

Occurrences match_internally(const Grammar *grammar, const Pattern *pattern, uint64_t from,
                             uint64_t to)
{
    return match_within(grammar, pattern, grammar->root, from, to);
}

/* If there is such a period, the first half occurs again first at that distance. */
uint64_t short_period(const Grammar *grammar, Pattern *pattern, uint64_t position, uint64_t length)
{
    if (length < 2)
        return 0;
    pattern_set_fragment(pattern, grammar, position, (length + 1) / 2);
    const Occurrences found = match_internally(grammar, pattern, position + 1, position + length);
    if (!found.count ||
        found.first + grammar_lce(grammar, position, found.first) < position + length)
        return 0;
    return found.first - position;
}
