#include "common/grammar_query/pattern.h"

#include "common/grammar/access.h"
#include "common/grammar/levels.h"

Pattern *pattern_create(void)
{
    Pattern *pattern = allocate_zeroed(1, sizeof *pattern);
    level_limits(pattern->limits);
    return pattern;
}

void pattern_free(Pattern *pattern)
{
    ARRAY_FREE(pattern->pieces);
    ARRAY_FREE(pattern->last_pieces);
    free(pattern);
}

typedef struct {
    RuleId rule;
    uint64_t start;
} PlacedRule;

/* The nodes from the pattern's rule down to one of its symbols. */
typedef struct {
    PlacedRule nodes[MAX_LEVEL + 1];
    PlacedRule *lowest;
} Path;

/* The symbol of `level` that holds `offset`. The path is kept, since successive calls are close. */
static inline PlacedRule move_to(const Grammar *grammar, Path *path, uint64_t offset,
                                 uint32_t level)
{
    PlacedRule *node = path->lowest;
    while (node > path->nodes && (offset - node->start >= rule_length(grammar, node->rule) ||
                                  grammar->levels.at[node[-1].rule] <= level))
        node--;
    for (; grammar->levels.at[node->rule] > level; node++) {
        const Place child = grammar_descend(grammar, (Place){node->rule, offset - node->start});
        node[1] = (PlacedRule){child.rule, offset - child.offset};
    }
    return *(path->lowest = node);
}

/* What `level` pops off the end of [from, to) that lies in `node`; the count is 0 if nothing. */
static inline Copies popped_piece(const Pattern *pattern, const Grammar *grammar, PlacedRule node,
                                  uint64_t from, uint64_t to, uint32_t level)
{
    const Rule *rule = &grammar->rules.at[node.rule];
    if (grammar->levels.at[node.rule] < level)
        return (Copies){node.rule, rule->length <= pattern->limits[level]};
    const uint64_t inside = min_u64(node.start + rule->length, to) - max_u64(node.start, from);
    if (is_power(rule))
        return (Copies){rule->left, inside / rule_length(grammar, rule->left)};
    return (Copies){node.start < from ? rule->right : rule->left, inside < rule->length};
}

void pattern_set_fragment(Pattern *pattern, const Grammar *grammar, uint64_t position,
                          uint64_t length)
{
    pattern->place = grammar_hook(grammar, (Place){grammar->root, position}, length);
    pattern->length = length;
    pattern->position = position;
    pattern->pieces.count = pattern->last_pieces.count = 0;
    Path front;
    Path back;
    front.nodes[0] = back.nodes[0] = (PlacedRule){pattern->place.rule, 0};
    front.lowest = front.nodes;
    back.lowest = back.nodes;
    uint64_t from = pattern->place.offset;
    uint64_t to = from + length;
    for (uint32_t level = 1; from < to; level++) {
        const Copies first =
            popped_piece(pattern, grammar, move_to(grammar, &front, from, level), from, to, level);
        if (first.count)
            ARRAY_PUSH(pattern->pieces, first);
        if ((from += copies_length(grammar, first)) == to)
            break;
        const Copies last =
            popped_piece(pattern, grammar, move_to(grammar, &back, to - 1, level), from, to, level);
        if (last.count)
            ARRAY_PUSH(pattern->last_pieces, last);
        to -= copies_length(grammar, last);
    }
    pattern_finish(pattern);
}

void pattern_finish(Pattern *pattern)
{
    CopiesArray *pieces = &pattern->pieces;
    while (pattern->last_pieces.count)
        ARRAY_PUSH(*pieces, pattern->last_pieces.at[--pattern->last_pieces.count]);
    const Copies first = pieces->at[0];
    if (pieces->count == 1 && first.count > 1) { /* a run of one letter splits after the first */
        pieces->at[0].count = 1;
        ARRAY_PUSH(*pieces, (Copies){first.rule, first.count - 1});
    }
}
