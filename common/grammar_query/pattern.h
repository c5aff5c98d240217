/* A pattern as O(log n) *pieces*, each a run of one rule: Tomohiro I's popped sequence. The offsets
 * between the pieces are the potential anchors of the paper's Lemma 6.5, here called *splits*.
 *
 * An occurrence of two or more symbols splits at the first seam that it crosses in its hook, the
 * lowest rule that holds it. All occurrences are parsed alike except near their ends. The pieces
 * are what each level must pop off those ends, because it might join a symbol outside the pattern.
 * Requires the recompression grammar. */
#ifndef LZBWT_PATTERN_H
#define LZBWT_PATTERN_H

#include "common/grammar/grammar.h"

/* `count` copies of a rule. */
typedef struct {
    RuleId rule;
    uint64_t count;
} Copies;

typedef ARRAY(Copies) CopiesArray;

/* One Pattern can be reused for many queries. */
typedef struct {
    Place place; /* where its symbols can be read */
    uint64_t length;
    uint64_t position; /* in the text, if it was given as a fragment */
    CopiesArray pieces;

    CopiesArray last_pieces; /* while parsing: those popped from the right, outermost first */
    uint64_t limits[MAX_LEVEL + 1];
} Pattern;

Pattern *pattern_create(void);
void pattern_free(Pattern *pattern);

static inline uint64_t copies_length(const Grammar *grammar, Copies copies)
{
    return rule_length(grammar, copies.rule) * copies.count;
}

/* Sets it to T[position..position + length). Requires 1 <= length <= n - position. */
void pattern_set_fragment(Pattern *pattern, const Grammar *grammar, uint64_t position,
                          uint64_t length);

/* Appends `last_pieces` to `pieces` in text order, once all are popped. */
void pattern_finish(Pattern *pattern);

#endif
