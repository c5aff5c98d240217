/* The recent text stays in a buffer, so a rule that has occurred there is copied, not walked. */
#include "common/grammar/expand.h"

#include <string.h>

#include "common/base/progress.h"

enum { BUFFER_SIZE = 64 << 20, LONGEST_COPY = 1 << 20, FLUSH_SIZE = 1 << 18 };

struct Expander {
    const Grammar *grammar;
    TextSink sink;
    uint64_t *last_ends; /* where each rule last ended; 0 if nowhere */
    uint8_t *buffer;
    uint64_t origin, flushed,
        position; /* output offsets: the buffer's start, the sink's end, ours */
};

static void flush(Expander *expander)
{
    expander->sink.append(expander->sink.state,
                          expander->buffer + (expander->flushed - expander->origin),
                          expander->position - expander->flushed);
    expander->flushed = expander->position;
    progress_update(expander->position, expander->grammar->text.n);
    if (expander->position - expander->origin > BUFFER_SIZE - LONGEST_COPY - FLUSH_SIZE) {
        const size_t kept = BUFFER_SIZE / 4;
        memcpy(expander->buffer, expander->buffer + (expander->position - expander->origin - kept),
               kept);
        expander->origin = expander->position - kept;
    }
}

/* Appends `length` symbols from `source` on, if the buffer still has those. */
static bool try_copy(Expander *expander, uint64_t source, uint64_t length)
{
    if (expander->position - expander->flushed >= FLUSH_SIZE)
        flush(expander);
    if (source < expander->origin || length > LONGEST_COPY)
        return false;
    memcpy(expander->buffer + (expander->position - expander->origin),
           expander->buffer + (source - expander->origin), length);
    expander->position += length;
    return true;
}

static void expand(Expander *expander, RuleId id);

/* Appends `total` symbols, which must be whole copies of the rule. */
static void repeat(Expander *expander, RuleId id, uint64_t total)
{
    const uint64_t period = rule_length(expander->grammar, id);
    const uint64_t start = expander->position;
    for (uint64_t done = 0; done < total; done = expander->position - start) {
        const uint64_t length =
            min_u64(min_u64(done, total - done), LONGEST_COPY / period * period);
        if (!length || !try_copy(expander, expander->position - length, length))
            expand(expander, id);
    }
}

static void expand(Expander *expander, RuleId id)
{
    const Rule *rule = &expander->grammar->rules.at[id];
    const uint64_t end = expander->last_ends[id];
    if (is_leaf(rule)) {
        if (expander->position - expander->flushed >= FLUSH_SIZE)
            flush(expander);
        expander->buffer[expander->position++ - expander->origin] =
            printed_byte(expander->grammar->text.order, rule->left);
    } else if (!end || !try_copy(expander, end - rule->length, rule->length)) {
        if (is_power(rule)) {
            repeat(expander, rule->left, rule->length);
        } else {
            expand(expander, rule->left);
            expand(expander, rule->right);
        }
    }
    expander->last_ends[id] = expander->position;
}

static void expand_part(Expander *expander, RuleId id, uint64_t start, uint64_t end);

/* A power's part is the end of one copy, whole copies, and the start of one. */
static void expand_part_of_power(Expander *expander, RuleId base, uint64_t start, uint64_t end)
{
    const uint64_t period = rule_length(expander->grammar, base);
    const uint64_t head = min_u64(end - start, period - start % period);
    const uint64_t tail = (end - start - head) % period;
    expand_part(expander, base, start % period, start % period + head);
    repeat(expander, base, end - start - head - tail);
    expand_part(expander, base, 0, tail);
}

static void expand_part(Expander *expander, RuleId id, uint64_t start, uint64_t end)
{
    const Rule *rule = &expander->grammar->rules.at[id];
    if (start >= end)
        return;
    if (end - start == rule->length) {
        expand(expander, id);
    } else if (is_power(rule)) {
        expand_part_of_power(expander, rule->left, start, end);
    } else {
        const uint64_t middle = rule_length(expander->grammar, rule->left);
        expand_part(expander, rule->left, start, min_u64(end, middle));
        expand_part(expander, rule->right, minus_or_zero(start, middle),
                    minus_or_zero(end, middle));
    }
}

Expander *expander_create(const Grammar *grammar)
{
    Expander *expander = allocate(1, sizeof *expander);
    *expander = (Expander){.grammar = grammar,
                           .last_ends = allocate_zeroed(grammar->rules.count, sizeof(uint64_t)),
                           .buffer = allocate(min_u64(grammar->text.n, BUFFER_SIZE), 1)};
    return expander;
}

void expander_append(Expander *expander, uint64_t start, uint64_t end, TextSink sink)
{
    const Grammar *grammar = expander->grammar;
    if (expander->position - expander->origin + (end - start) > grammar->text.n)
        expander->origin = expander->position; /* a short text's buffer holds it only once */
    expander->sink = sink;
    expand_part(expander, grammar->root, start, end);
    flush(expander);
}

void expander_free(Expander *expander)
{
    free(expander->buffer);
    free(expander->last_ends);
    free(expander);
}
