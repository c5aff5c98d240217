#include "common/sync/selection.h"

#include "common/grammar/lce.h"
#include "common/grammar/levels.h"

Selector selector_create(const Grammar *grammar, uint64_t tau)
{
    Selector selector = {.grammar = grammar, .tau = tau, .longest_hashed = tau / 2};
    uint64_t limits[MAX_LEVEL + 1];
    level_limits(limits);
    /* Each level looks as far beyond the one below as its limit. */
    while (limits[selector.level + 1] + limits[selector.level + 2] <= selector.longest_hashed)
        selector.longest_hashed -= limits[++selector.level];

    selector.is_atom = allocate_zeroed(grammar->rules.count / 64 + 1, sizeof(uint64_t));
    for (size_t id = 0; id < grammar->rules.count; id++) {
        /* A scratch rule joins two rules whose boundary may be of any level. */
        const bool atom = grammar->levels.at[id] <= selector.level && id <= grammar->root;
        selector.is_atom[id / 64] |= (uint64_t)atom << (id % 64);
    }
    return selector;
}

void selector_free(Selector *selector)
{
    free(selector->is_atom);
    ARRAY_FREE(selector->boundaries);
    ARRAY_FREE(selector->stack);
    ARRAY_FREE(selector->repetitions);
    ARRAY_FREE(selector->choices);
}

/* Repetitions */

/* Notes the repetition through [position, position + period), if a window can border on it. */
static void try_period(Selector *selector, const Stretch *stretch, uint64_t position,
                       uint64_t period)
{
    if (position + period > stretch->to)
        return;
    for (size_t i = 0; i < selector->repetitions.count; i++) {
        const Periodic *known = &selector->repetitions.at[i];
        /* Two repetitions may overlap by almost the sum of their periods. */
        if (known->from <= position && position + period + known->period <= known->to &&
            known->period <= period)
            return;
    }
    const Place here = {stretch->rule, position};
    const Place later = {stretch->rule, position + period};
    const Extension back =
        grammar_extend(selector->grammar, BACKWARD, here, later, position - stretch->from);
    const Extension ahead =
        grammar_extend(selector->grammar, FORWARD, here, later, stretch->to - later.offset);
    const Periodic found = {position - back.length, later.offset + ahead.length, period};
    if (found.to - found.from < 2 * selector->tau - 1)
        return;
    for (size_t i = 0; i < selector->repetitions.count; i++) {
        Periodic *known = &selector->repetitions.at[i];
        if (known->from == found.from) {
            known->period = min_u64(known->period, period);
            return;
        }
    }
    ARRAY_PUSH(selector->repetitions, found);
}

/* Inside a repetition the boundaries repeat, so the least hash occurs three times at equal
 * distances. (If it has no boundaries, it holds a long atom.) */
static void try_ties(Selector *selector, const Stretch *stretch, const Boundary *first)
{
    const Boundary *boundaries = selector->boundaries.at;
    uint32_t third = first->next_tie;
    for (uint32_t second = third; second != NO_ID; second = boundaries[second].next_tie) {
        const uint64_t period = boundaries[second].position - first->position;
        while (third != NO_ID && boundaries[third].position < first->position + 2 * period)
            third = boundaries[third].next_tie;
        if (period > selector->tau / 3 || third == NO_ID)
            return;
        if (boundaries[third].position == first->position + 2 * period)
            try_period(selector, stretch, first->position, period);
    }
}

/* Boundaries */

typedef struct {
    Selector *selector;
    const Stretch *stretch; /* NULL if repetitions are not sought */
    uint64_t from, to;      /* the boundaries wanted, both ends included */
    uint32_t previous;      /* what the last atom adds to a hash */
    Place last_atom;
} AtomWalk;

static inline void visit_atom(AtomWalk *walk, RuleId id, uint64_t start)
{
    Selector *selector = walk->selector;
    const Rule *rule = &selector->grammar->rules.at[id];
    const uint32_t current = rule->length <= selector->longest_hashed ? id : NO_ID;
    if (start >= walk->from) {
        const uint32_t hash = (uint32_t)hash_pair(walk->previous, current);
        ARRAY_PUSH(selector->boundaries, (Boundary){start, hash, NO_ID, UINT64_MAX, UINT64_MAX});
    }
    walk->previous = current;
    walk->last_atom = (Place){id, start};
    if (rule->length > selector->tau && walk->stretch)
        try_period(selector, walk->stretch, max_u64(start, walk->stretch->from),
                   rule_length(selector->grammar, rule->left));
}

/* Visits the atoms that touch [from, to], in the rule `id` that begins at `start` and does. */
static void walk_atoms(AtomWalk *walk, RuleId id, uint64_t start)
{
    const Rule *rules = walk->selector->grammar->rules.at;
    while (!(walk->selector->is_atom[id / 64] >> (id % 64) & 1)) {
        const Rule *rule = &rules[id];
        const uint64_t middle = rules[rule->left].length;
        if (is_power(rule)) {
            const uint64_t end = min_u64(start + rule->length, walk->to + 1);
            start += minus_or_zero(walk->from, start + 1) / middle * middle;
            for (; start < end; start += middle)
                walk_atoms(walk, rule->left, start);
            return;
        }
        prefetch(&rules[rule->right]);
        if (start + middle >= walk->from)
            walk_atoms(walk, rule->left, start);
        start += middle;
        if (start > walk->to)
            return;
        id = rule->right;
    }
    visit_atom(walk, id, start);
}

static Place list_boundaries(Selector *selector, const Stretch *stretch, Place from, uint64_t to)
{
    AtomWalk walk = {selector, stretch, from.offset, to, NO_ID, from};
    selector->boundaries.count = 0;
    walk_atoms(&walk, from.rule, 0);
    return walk.last_atom;
}

static void link_boundaries(Selector *selector)
{
    Boundary *boundaries = selector->boundaries.at;
    ARRAY_RESERVE(selector->stack, selector->boundaries.count);
    uint32_t *stack = selector->stack.at; /* its hashes ascend */
    size_t depth = 0;
    for (uint32_t i = 0; i < selector->boundaries.count; i++) {
        Boundary *current = &boundaries[i];
        for (; depth && boundaries[stack[depth - 1]].hash > current->hash; depth--)
            boundaries[stack[depth - 1]].less_after =
                current->position - boundaries[stack[depth - 1]].position;
        if (depth) {
            Boundary *top = &boundaries[stack[depth - 1]];
            current->less_before = current->position - top->position;
            if (top->hash == current->hash) {
                top->next_tie = i;
                current->less_before += min_u64(top->less_before, selector->tau);
            }
        }
        stack[depth++] = i;
    }
}

/* Choices */

/* Keeps the choices ascending. Of two at one position, the first stays. */
static void choose(Selector *selector, Choice choice)
{
    size_t slot = selector->choices.count;
    while (slot && selector->choices.at[slot - 1].position > choice.position)
        slot--;
    if (slot && selector->choices.at[slot - 1].position == choice.position)
        return;
    ARRAY_PUSH(selector->choices, choice);
    for (size_t i = selector->choices.count - 1; i > slot; i--)
        selector->choices.at[i] = selector->choices.at[i - 1];
    selector->choices.at[slot] = choice;
}

static void choose_unless_periodic(Selector *selector, uint64_t position)
{
    for (size_t i = 0; i < selector->repetitions.count; i++)
        if (selector->repetitions.at[i].from <= position &&
            position + 2 * selector->tau <= selector->repetitions.at[i].to)
            return;
    choose(selector, (Choice){position, BORDER_NONE, 0});
}

void select_windows(Selector *selector, const Stretch *stretch)
{
    const uint64_t tau = selector->tau;
    selector->choices.count = selector->repetitions.count = 0;
    if (stretch->to - stretch->from < 2 * tau)
        return;
    const uint64_t last = stretch->to - 2 * tau;
    list_boundaries(selector, stretch, (Place){stretch->rule, stretch->from + tau / 2},
                    last + tau + tau / 2);
    link_boundaries(selector);
    for (size_t i = 0; i < selector->boundaries.count; i++)
        if (selector->boundaries.at[i].next_tie != NO_ID)
            try_ties(selector, stretch, &selector->boundaries.at[i]);

    for (size_t i = 0; i < selector->repetitions.count; i++) {
        const Periodic *repetition = &selector->repetitions.at[i];
        if (repetition->from > stretch->from)
            choose(selector, (Choice){repetition->from - 1, BORDER_START, repetition->period});
        if (repetition->to < stretch->to)
            choose(selector,
                   (Choice){repetition->to + 1 - 2 * tau, BORDER_END, repetition->period});
    }
    for (size_t i = 0; i < selector->boundaries.count; i++) {
        const Boundary *boundary = &selector->boundaries.at[i];
        const uint64_t position = boundary->position - tau / 2;
        if (boundary->less_before > tau && position >= stretch->from + tau)
            choose_unless_periodic(selector, position - tau);
        if (boundary->less_after > tau && position <= last)
            choose_unless_periodic(selector, position);
    }
    if (stretch->open_left) /* beside the padding there is only one window */
        choose(selector, (Choice){last, BORDER_NONE, 0});
}

/* The boundaries in one period, far enough inside, depend on the period's rotations alone. */
uint64_t find_root(Selector *selector, Place place, uint64_t period)
{
    const Place from = {place.rule, place.offset + 1 + selector->tau / 2};
    const Place atom = list_boundaries(selector, NULL, from, from.offset + period - 1);
    if (!selector->boundaries.count) /* inside a power of the root */
        return from.offset + period - (from.offset - atom.offset) % period - place.offset;
    Place least = {place.rule, selector->boundaries.at[0].position};
    for (size_t i = 1; i < selector->boundaries.count; i++) {
        const Place other = {place.rule, selector->boundaries.at[i].position};
        if (grammar_extend(selector->grammar, FORWARD, other, least, period).order < 0)
            least = other;
    }
    return least.offset - place.offset;
}
