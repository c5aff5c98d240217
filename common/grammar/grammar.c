#include "common/grammar/grammar.h"

#include <string.h>

#include "common/base/budget.h"
#include "common/base/work.h"

enum { LOOKAHEAD = 16 };

void grammar_prefetch(const Grammar *grammar, RuleId rule, uint32_t depth)
{
    const Rule *parent = &grammar->rules.at[rule];
    if (!depth) {
        prefetch(parent);
    } else if (is_pair(parent)) {
        grammar_prefetch(grammar, parent->left, depth - 1);
        grammar_prefetch(grammar, parent->right, depth - 1);
    }
}

RuleId grammar_add_pair(Grammar *grammar, RuleId left, RuleId right)
{
    const Rule pair = {rule_length(grammar, left) + rule_length(grammar, right), left, right};
    const uint64_t level = max_u64(grammar->levels.at[left], grammar->levels.at[right]) + 1;
    return grammar_add(grammar, pair, (uint32_t)level);
}

static RuleId copy_rule(const Grammar *from, RuleId id, RuleId *new_ids, Grammar *to)
{
    if (new_ids[id] != NO_ID)
        return new_ids[id];
    Rule rule = from->rules.at[id];
    if (is_pair(&rule))
        prefetch(&new_ids[rule.right]);
    if (!is_leaf(&rule))
        rule.left = copy_rule(from, rule.left, new_ids, to);
    if (is_pair(&rule))
        rule.right = copy_rule(from, rule.right, new_ids, to);
    return new_ids[id] = grammar_add(to, rule, from->levels.at[id]);
}

void grammar_finish(Grammar *grammar)
{
    Grammar finished = {.kind = grammar->kind, .seed = grammar->seed};
    ARRAY_RESERVE(finished.rules, grammar->rules.count);
    ARRAY_RESERVE(finished.levels, grammar->rules.count);
    RuleId *new_ids = allocate(grammar->rules.count, sizeof *new_ids);
    memset(new_ids, 0xff, grammar->rules.count * sizeof *new_ids);
    finished.root = copy_rule(grammar, grammar->root, new_ids, &finished);
    free(new_ids);
    grammar_free(grammar);
    grammar_identify(&finished, grammar->text.order);
    *grammar = finished;
}

uint32_t grammar_number_letters(const Grammar *grammar, uint16_t codes[256])
{
    memset(codes, 0, 256 * sizeof *codes);
    for (size_t id = 0; id <= grammar->root; id++)
        if (is_leaf(&grammar->rules.at[id]) && is_letter(grammar->rules.at[id].left))
            codes[grammar->rules.at[id].left - FIRST_LETTER] = 1;
    uint16_t used = 0;
    for (size_t rank = 0; rank < 256; rank++)
        if (codes[rank])
            codes[rank] = ++used;
    return used;
}

static Fingerprint fingerprint_of_power(Fingerprint base, uint64_t exponent)
{
    count_work(bit_width(exponent));
    return fingerprint_repeat(base, exponent);
}

Fingerprint *grammar_fingerprints(const Grammar *grammar)
{
    count_work(grammar->rules.count);
    Fingerprint *fingerprints = allocate(grammar->rules.count, sizeof *fingerprints);
    for (size_t id = 0; id < grammar->rules.count; id++) {
        const Rule *rule = &grammar->rules.at[id];
        const Rule *later = &grammar->rules.at[min_u64(id + LOOKAHEAD, grammar->rules.count - 1)];
        prefetch(&fingerprints[is_leaf(later) ? 0 : later->left]);
        prefetch(&fingerprints[is_pair(later) ? later->right : 0]);
        if (is_pair(rule))
            fingerprints[id] =
                fingerprint_join(fingerprints[rule->left], fingerprints[rule->right]);
        else if (is_power(rule))
            fingerprints[id] = fingerprint_of_power(
                fingerprints[rule->left], rule->length / rule_length(grammar, rule->left));
        else
            fingerprints[id] = fingerprint_of_symbol(rule->left);
    }
    return fingerprints;
}

uint64_t grammar_text_fingerprint(const Grammar *grammar)
{
    Fingerprint *fingerprints = grammar_fingerprints(grammar);
    const uint64_t value = fingerprints[grammar->root].value;
    free(fingerprints);
    return value;
}

void grammar_identify(Grammar *grammar, Order order)
{
    grammar->text = (TextIdentity){rule_length(grammar, grammar->root), 0,
                                   grammar_text_fingerprint(grammar), order, STRANDS_UNSTATED};
    for (const Rule *rule = grammar->rules.at; rule <= &ARRAY_LAST(grammar->rules); rule++)
        grammar->text.separators += is_leaf(rule) && is_separator(rule->left);
}

typedef struct {
    const Grammar *grammar;
    PhraseSink sink;
    uint64_t *first_ends; /* where each rule's first occurrence ends; 0 before it */
    uint64_t position;
} PhraseWalk;

static void put_phrase(PhraseWalk *walk, Phrase phrase)
{
    if (!phrase.length && phrase.source == TERMINATOR)
        return;
    walk->sink.put(walk->sink.state, phrase);
    walk->position += phrase_span(phrase);
}

static void walk_phrases(PhraseWalk *walk, RuleId id)
{
    const Rule *rule = &walk->grammar->rules.at[id];
    const uint64_t start = walk->position;
    if (is_leaf(rule)) {
        put_phrase(walk, (Phrase){rule->left, 0});
    } else if (walk->first_ends[id]) {
        put_phrase(walk, (Phrase){walk->first_ends[id] - rule->length, rule->length});
    } else {
        walk_phrases(walk, rule->left);
        if (is_pair(rule))
            walk_phrases(walk, rule->right);
        else
            put_phrase(walk, (Phrase){start, start + rule->length - walk->position});
        walk->first_ends[id] = walk->position;
    }
}

void grammar_to_phrases(const Grammar *grammar, PhraseSink sink)
{
    budget_require(grammar->rules.count * sizeof(uint64_t));
    PhraseWalk walk = {grammar, sink, allocate_zeroed(grammar->rules.count, sizeof(uint64_t)), 0};
    walk_phrases(&walk, grammar->root);
    free(walk.first_ends);
}

void grammar_to_reversed_phrases(const Grammar *grammar, PhraseSink sink)
{
    Grammar reversed = {.text = grammar->text, .kind = grammar->kind, .root = grammar->root};
    for (RuleId id = 0; id <= grammar->root; id++) {
        const Rule rule = grammar->rules.at[id];
        grammar_add(&reversed, is_pair(&rule) ? (Rule){rule.length, rule.right, rule.left} : rule,
                    grammar->levels.at[id]);
    }
    grammar_to_phrases(&reversed, sink);
    grammar_free(&reversed);
}

void grammar_free(Grammar *grammar)
{
    ARRAY_FREE(grammar->rules);
    ARRAY_FREE(grammar->levels);
}
