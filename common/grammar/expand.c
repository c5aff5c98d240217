/* The recent text stays in a buffer, so a rule that has occurred there is copied, not walked. */
#include "common/grammar/expand.h"

#include <string.h>

#include "common/base/progress.h"

enum { BUFFER_SIZE = 64 << 20, LONGEST_COPY = 1 << 20, PIECE_SIZE = 1 << 18 };

typedef struct {
    const Grammar *grammar;
    void (*put)(void *state, const uint8_t *bytes, size_t size);
    void *state;
    uint64_t *last_ends; /* where each rule last ended; 0 if nowhere */
    uint8_t *buffer;
    uint64_t origin, passed, position; /* the buffer's start, what `put` has had, the end */
} Expander;

static void pass_on(Expander *expander)
{
    expander->put(expander->state, expander->buffer + (expander->passed - expander->origin),
                  expander->position - expander->passed);
    expander->passed = expander->position;
    progress_update(expander->position, expander->grammar->text.n);
    if (expander->position - expander->origin > BUFFER_SIZE - LONGEST_COPY - PIECE_SIZE) {
        const size_t kept = BUFFER_SIZE / 4;
        memcpy(expander->buffer, expander->buffer + (expander->position - expander->origin - kept),
               kept);
        expander->origin = expander->position - kept;
    }
}

/* Appends `length` symbols from `source` on, if the buffer still has those. */
static bool try_copy(Expander *expander, uint64_t source, uint64_t length)
{
    if (expander->position - expander->passed >= PIECE_SIZE)
        pass_on(expander);
    if (source < expander->origin || length > LONGEST_COPY)
        return false;
    memcpy(expander->buffer + (expander->position - expander->origin),
           expander->buffer + (source - expander->origin), length);
    expander->position += length;
    return true;
}

static void expand(Expander *expander, RuleId id);

static void expand_power(Expander *expander, const Rule *power)
{
    const uint64_t period = rule_length(expander->grammar, power->left);
    const uint64_t start = expander->position;
    for (uint64_t done = 0; done < power->length; done = expander->position - start) {
        const uint64_t length =
            min_u64(min_u64(done, power->length - done), LONGEST_COPY / period * period);
        if (!length || !try_copy(expander, expander->position - length, length))
            expand(expander, power->left);
    }
}

static void expand(Expander *expander, RuleId id)
{
    const Rule *rule = &expander->grammar->rules.at[id];
    const uint64_t end = expander->last_ends[id];
    if (is_leaf(rule) && rule->left == TERMINATOR)
        return;
    if (is_leaf(rule)) {
        if (expander->position - expander->passed >= PIECE_SIZE)
            pass_on(expander);
        expander->buffer[expander->position++ - expander->origin] =
            printed_byte(expander->grammar->text.order, rule->left);
    } else if (!end || !try_copy(expander, end - rule->length, rule->length)) {
        if (is_power(rule)) {
            expand_power(expander, rule);
        } else {
            expand(expander, rule->left);
            expand(expander, rule->right);
        }
    }
    expander->last_ends[id] = expander->position;
}

void grammar_expand(const Grammar *grammar,
                    void (*put)(void *state, const uint8_t *bytes, size_t size), void *state)
{
    Expander expander = {grammar,
                         put,
                         state,
                         allocate_zeroed(grammar->rules.count, sizeof(uint64_t)),
                         allocate(min_u64(grammar->text.n, BUFFER_SIZE), 1),
                         0,
                         0,
                         0};
    expand(&expander, grammar->root);
    pass_on(&expander);
    free(expander.buffer);
    free(expander.last_ends);
}
