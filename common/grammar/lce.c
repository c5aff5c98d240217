#include "common/grammar/lce.h"

#include "common/base/work.h"

/* `count` copies of a rule. */
typedef struct {
    const Rule *rule;
    uint64_t count;
} RulesAhead;

/* A cursor is a stack of the rules still to read, the next on top. Scratch rules add levels. */
enum { CURSOR_SIZE = MAX_LEVEL + 16 };

SPECIALISED const Rule *near_child(const Rule *rules, const Rule *pair, Direction direction)
{
    return &rules[direction == FORWARD ? pair->left : pair->right];
}

SPECIALISED const Rule *far_child(const Rule *rules, const Rule *pair, Direction direction)
{
    return &rules[direction == FORWARD ? pair->right : pair->left];
}

/* Fills the stack above `top` with all that lies ahead of `place`, and returns the new top. */
SPECIALISED RulesAhead *seek(const Rule *rules, RulesAhead *top, Place place, Direction direction,
                             uint64_t *steps)
{
    const Rule *rule = &rules[place.rule];
    uint64_t skip = direction == FORWARD ? place.offset : rule->length - place.offset;
    for (; skip; ++*steps) {
        if (is_power(rule)) {
            const Rule *base = &rules[rule->left];
            const uint64_t whole = (rule->length - skip) / base->length;
            skip %= base->length;
            if (whole)
                *++top = (RulesAhead){base, whole};
            if (!skip)
                return top;
            rule = base;
            continue;
        }
        const Rule *near = near_child(rules, rule, direction);
        const Rule *far = far_child(rules, rule, direction);
        prefetch(far);
        const bool inside_near = skip < near->length;
        top[1] = (RulesAhead){far, 1};
        top += inside_near;
        skip -= inside_near ? 0 : near->length;
        rule = inside_near ? near : far;
    }
    *++top = (RulesAhead){rule, 1};
    return top;
}

/* Replaces the nearest rule by its children. */
SPECIALISED RulesAhead *unfold(const Rule *rules, RulesAhead *top, Direction direction)
{
    const Rule *rule = top->rule;
    top += --top->count != 0;
    if (is_power(rule)) {
        *top = (RulesAhead){&rules[rule->left], rule->length / rules[rule->left].length};
        return top;
    }
    top[0] = (RulesAhead){far_child(rules, rule, direction), 1};
    top[1] = (RulesAhead){near_child(rules, rule, direction), 1};
    return top + 1;
}

SPECIALISED Extension extend(const Rule *rules, Place first, Place second, uint64_t limit,
                             Direction direction, uint64_t *steps)
{
    RulesAhead first_stack[CURSOR_SIZE];
    RulesAhead second_stack[CURSOR_SIZE];
    RulesAhead *a = seek(rules, first_stack, first, direction, steps);
    RulesAhead *b = seek(rules, second_stack, second, direction, steps);
    for (uint64_t length = 0;; ++*steps) {
        /* NOLINTNEXTLINE(*UndefinedBinaryOperatorResult): something lies ahead of each place */
        if (a->rule == b->rule) {
            const uint64_t count = min_u64(a->count, b->count);
            length += count * a->rule->length;
            if (length >= limit)
                return (Extension){limit, 0};
            a->count -= count;
            b->count -= count;
            a -= !a->count;
            b -= !b->count;
        } else if (a->rule->length > b->rule->length) {
            a = unfold(rules, a, direction);
        } else if (!is_leaf(b->rule)) {
            b = unfold(rules, b, direction);
        } else {
            return (Extension){length, a->rule->left < b->rule->left ? -1 : 1};
        }
    }
}

Extension grammar_extend(const Grammar *grammar, Direction direction, Place first, Place second,
                         uint64_t limit)
{
    if (!limit)
        return (Extension){0, 0};
    uint64_t steps = 1;
    const Extension extension =
        direction == FORWARD ? extend(grammar->rules.at, first, second, limit, FORWARD, &steps)
                             : extend(grammar->rules.at, first, second, limit, BACKWARD, &steps);
    count_work(steps);
    return extension;
}

uint64_t grammar_lce(const Grammar *grammar, uint64_t i, uint64_t j)
{
    return grammar_extend(grammar, FORWARD, (Place){grammar->root, i}, (Place){grammar->root, j},
                          grammar->text.n - max_u64(i, j))
        .length;
}

uint64_t grammar_lcs(const Grammar *grammar, uint64_t i, uint64_t j)
{
    return grammar_extend(grammar, BACKWARD, (Place){grammar->root, i}, (Place){grammar->root, j},
                          min_u64(i, j))
        .length;
}
