/* A run-length straight-line program (RLSLP, the paper's Section 6) for the text and terminator. */
#ifndef LZBWT_GRAMMAR_H
#define LZBWT_GRAMMAR_H

#include <string.h>

#include "common/base/hash.h"
#include "common/base/table.h"
#include "common/base/text.h"

typedef uint32_t RuleId;

/* A pair is `left` then `right`. A power repeats `left` to fill `length`. A leaf is the symbol
 * `left`. Powers and leaves are marked by these values of `right`. */
typedef struct {
    uint64_t length;
    RuleId left, right;
} Rule;

#define RULE_POWER (UINT32_MAX - 1)
#define RULE_LEAF UINT32_MAX

/* A rule's level is above its children's, so this bounds every stack and recursion. */
enum { MAX_LEVEL = 1000 };

typedef enum { GRAMMAR_RECOMPRESSION = 1, GRAMMAR_AVL } GrammarKind;

typedef struct {
    TextIdentity text;
    GrammarKind kind;
    uint64_t seed;
    ARRAY(Rule) rules; /* children come before their parents */
    ARRAY(uint16_t) levels;
    RuleId root;
} Grammar;

/* A position within a rule's expansion. */
typedef struct {
    RuleId rule;
    uint64_t offset;
} Place;

static inline bool is_leaf(const Rule *rule)
{
    return rule->right == RULE_LEAF;
}

static inline bool is_power(const Rule *rule)
{
    return rule->right == RULE_POWER;
}

static inline bool is_pair(const Rule *rule)
{
    return rule->right < RULE_POWER;
}

static inline uint64_t rule_length(const Grammar *grammar, RuleId rule)
{
    return grammar->rules.at[rule].length;
}

static inline RuleId grammar_add(Grammar *grammar, Rule rule, uint32_t level)
{
    const RuleId id = next_id(grammar->rules.count);
    ARRAY_PUSH(grammar->rules, rule);
    ARRAY_PUSH(grammar->levels, (uint16_t)level);
    return id;
}

static inline uint64_t hash_of_rule(const Rule *rule)
{
    return hash_pair(rule->length, (uint64_t)rule->left << 32 | rule->right);
}

static inline bool same_rule(const Rule *a, const Rule *b)
{
    return memcmp(a, b, sizeof *a) == 0;
}

typedef enum { FORWARD, BACKWARD } Direction;

/* The child that a reader in this direction meets first. Requires a pair or a power. */
static inline RuleId nearest_child(const Rule *rule, Direction direction)
{
    return direction == BACKWARD && is_pair(rule) ? rule->right : rule->left;
}

/* Drops all rules after the first `count`: the *scratch rules*, which the root does not use. */
static inline void grammar_keep_rules(Grammar *grammar, size_t count)
{
    grammar->rules.count = grammar->levels.count = count;
}

/* Prefetches the rules `depth` pairs below `rule`. Call it for the smaller depths first. */
void grammar_prefetch(const Grammar *grammar, RuleId rule, uint32_t depth);

/* Adds a scratch rule, one level above its children. The root stays. */
RuleId grammar_add_pair(Grammar *grammar, RuleId left, RuleId right);

/* Drops the rules that the root does not use, renumbers the others in post-order, and sets `text`
 * (keeping its order of letters). So equal parse trees give equal arrays, and rules that are
 * neighbours in the text lie close in memory. */
void grammar_finish(Grammar *grammar);

/* Gives the letters in use the codes 1, 2, ... by rank, and the others 0. Returns how many are. */
uint32_t grammar_number_letters(const Grammar *grammar, uint16_t codes[256]);

/* The Karp-Rabin fingerprint of each rule's expansion. The caller frees the array. */
Fingerprint *grammar_fingerprints(const Grammar *grammar);

uint64_t grammar_text_fingerprint(const Grammar *grammar);

/* Sets `text` from the rules, which must all be in use. */
void grammar_identify(Grammar *grammar, Order order);

/* A parse of the text, less the terminator, with at most one phrase more than there are rules. */
void grammar_to_phrases(const Grammar *grammar, PhraseSink sink);

/* The same for the reversed text, in which the separators descend. */
void grammar_to_reversed_phrases(const Grammar *grammar, PhraseSink sink);

void grammar_free(Grammar *grammar);

#endif
