#include "common/sync/selection.h"

#include "common/base/work.h"
#include "common/grammar/lce.h"

void selector_free(Selector *selector)
{
    ARRAY_FREE(selector->list.boundaries);
    ARRAY_FREE(selector->list.long_atoms);
    ARRAY_FREE(selector->stack);
    ARRAY_FREE(selector->repetitions);
    ARRAY_FREE(selector->choices);
}

/* Repetitions */

/* Notes the repetition through [position, position + period), if it is long enough for a flank. */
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
        grammar_extend(selector->tree->grammar, BACKWARD, here, later, position - stretch->from);
    const Extension ahead =
        grammar_extend(selector->tree->grammar, FORWARD, here, later, stretch->to - later.offset);
    const Periodic found = {position - back.length, later.offset + ahead.length, period};
    if (found.to - found.from < 2 * selector->tree->tau - 1)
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

static uint32_t take_tie(Boundary *boundary)
{
    const uint32_t next = boundary->next_tie;
    boundary->next_tie = NO_ID;
    return next;
}

/* Finds repetitions from a chain of equal hashes, which it unlinks. A repetition's least hash
 * recurs in each of three periods. (If it has no boundaries, it holds a long atom.) A chain may be
 * long, so only one link in every tau / 3 symbols is tried against those that follow it. If the
 * repetition's first link was skipped, two periods remain; else a third must confirm the period. */
static void try_ties(Selector *selector, const Stretch *stretch, uint32_t first)
{
    Boundary *boundaries = selector->list.boundaries.at;
    for (bool skipped = false; first != NO_ID;) {
        const uint64_t start = boundaries[first].position;
        const uint32_t next = boundaries[first].next_tie;
        uint32_t second = next;
        for (uint32_t third = next;
             second != NO_ID && boundaries[second].position - start <= selector->tree->tau / 3;) {
            const uint64_t period = boundaries[second].position - start;
            while (third != NO_ID && boundaries[third].position < start + 2 * period)
                third = boundaries[third].next_tie;
            if (skipped || (third != NO_ID && boundaries[third].position == start + 2 * period))
                try_period(selector, stretch, start, period);
            second = take_tie(&boundaries[second]);
        }
        take_tie(&boundaries[first]);
        skipped = second != next;
        first = second;
    }
}

/* Boundaries */

/* Whether any tau - 1 positions from `from` to `to` hold a listed boundary. */
static bool is_dense(const BoundaryList *list, uint64_t from, uint64_t to, uint64_t tau)
{
    uint64_t widest = 0;
    for (size_t i = 0; i < list->boundaries.count; from = list->boundaries.at[i++].position)
        widest = max_u64(widest, list->boundaries.at[i].position - from);
    return max_u64(widest, to - from) + 2 <= tau;
}

/* Lists only the low hashes if they are dense, since then every minimum is among them. */
static void list_candidates(Selector *selector, Place from, uint64_t to)
{
    const BoundaryTree *tree = selector->tree;
    list_boundaries(tree, from, to, tree->low, &selector->list);
    if (tree->low < UINT16_MAX && !is_dense(&selector->list, from.offset, to, tree->tau))
        list_boundaries(tree, from, to, UINT16_MAX, &selector->list);
}

static void link_boundaries(Selector *selector)
{
    Boundary *boundaries = selector->list.boundaries.at;
    ARRAY_RESERVE(selector->stack, selector->list.boundaries.count);
    uint32_t *stack = selector->stack.at; /* its hashes ascend */
    size_t depth = 0;
    for (uint32_t i = 0; i < selector->list.boundaries.count; i++) {
        Boundary *current = &boundaries[i];
        for (; depth && boundaries[stack[depth - 1]].hash > current->hash; depth--)
            boundaries[stack[depth - 1]].less_after =
                current->position - boundaries[stack[depth - 1]].position;
        if (depth) {
            Boundary *top = &boundaries[stack[depth - 1]];
            current->less_before = current->position - top->position;
            if (top->hash == current->hash) {
                top->next_tie = i;
                current->less_before += min_u64(top->less_before, selector->tree->tau);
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
            position + 2 * selector->tree->tau <= selector->repetitions.at[i].to)
            return;
    choose(selector, (Choice){position, FLANK_NONE, 0});
}

/* Chooses, of the windows from `first` to `last`, those whose middle half begins or ends with a
 * least hash. The two kinds are merged in order, so choose() has only the few flanks to move. */
static void choose_by_hashes(Selector *selector, uint64_t first, uint64_t last)
{
    const uint64_t tau = selector->tree->tau;
    const Boundary *const end = selector->list.boundaries.at + selector->list.boundaries.count;
    const Boundary *closing = selector->list.boundaries.at;
    for (const Boundary *opening = closing; opening <= end; opening++) {
        if (opening < end && (opening->less_after <= tau || opening->position - tau / 2 > last))
            continue;
        for (; closing < end && (opening == end || closing->position < opening->position + tau);
             closing++)
            if (closing->less_before > tau && closing->position - tau / 2 >= first + tau)
                choose_unless_periodic(selector, closing->position - tau / 2 - tau);
        if (opening < end)
            choose_unless_periodic(selector, opening->position - tau / 2);
    }
}

void select_windows(Selector *selector, const Stretch *stretch)
{
    const uint64_t tau = selector->tree->tau;
    selector->choices.count = selector->repetitions.count = 0;
    if (stretch->to - stretch->from < 2 * tau)
        return;
    const uint64_t last = stretch->to - 2 * tau;
    ARRAY_RESERVE(selector->list.boundaries, 0);
    list_candidates(selector, (Place){stretch->rule, stretch->from + tau / 2},
                    last + tau + tau / 2);
    for (size_t i = 0; i < selector->list.long_atoms.count; i++) {
        const LongAtom atom = selector->list.long_atoms.at[i];
        try_period(selector, stretch, max_u64(atom.start, stretch->from), atom.period);
    }
    link_boundaries(selector);
    count_work(1 + selector->list.boundaries.count);
    for (uint32_t i = 0; i < selector->list.boundaries.count; i++)
        if (selector->list.boundaries.at[i].next_tie != NO_ID)
            try_ties(selector, stretch, i);

    for (size_t i = 0; i < selector->repetitions.count; i++) {
        const Periodic *repetition = &selector->repetitions.at[i];
        if (repetition->from > stretch->from)
            choose(selector, (Choice){repetition->from - 1, FLANK_START, repetition->period});
        if (repetition->to < stretch->to)
            choose(selector, (Choice){repetition->to + 1 - 2 * tau, FLANK_END, repetition->period});
    }
    choose_by_hashes(selector, stretch->from, last);
    if (stretch->open_left) /* beside the padding there is only one window */
        choose(selector, (Choice){last, FLANK_NONE, 0});
}

/* The boundaries in one period, far enough inside, depend on the period's rotations alone. */
uint64_t find_root(Selector *selector, Place place, uint64_t period)
{
    const Place from = {place.rule, place.offset + 1 + selector->tree->tau / 2};
    list_boundaries(selector->tree, from, from.offset + period - 1, UINT16_MAX, &selector->list);
    if (!selector->list.boundaries.count) /* inside a power of the root */
        return from.offset + period - (from.offset - atom_start(selector->tree, from)) % period -
               place.offset;
    Place least = {place.rule, selector->list.boundaries.at[0].position};
    for (size_t i = 1; i < selector->list.boundaries.count; i++) {
        const Place other = {place.rule, selector->list.boundaries.at[i].position};
        if (grammar_extend(selector->tree->grammar, FORWARD, other, least, period).order < 0)
            least = other;
    }
    return least.offset - place.offset;
}
