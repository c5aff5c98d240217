/* A pattern, cut into O(log n) pieces so that each of its occurrences *splits* between two of them
 * (the paper's Lemma 6.5, where a split is called an anchor).
 *
 * An occurrence of two or more symbols splits at the seam of the lowest rule that holds it; in a
 * power, at the first seam that it crosses. All occurrences are parsed alike but near their ends.
 * So the pieces are what each level must take off those ends, since it might join a neighbour.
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

/* It can be set many times. */
typedef struct {
    Place place; /* where its symbols can be read */
    uint64_t length;
    uint64_t position; /* in the text, if it was given as a fragment */
    CopiesArray pieces;

    CopiesArray last_pieces; /* while it is being cut: those from the right end, outermost first */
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

/* Joins the pieces from both ends, once all are cut. */
void pattern_close(Pattern *pattern);

#endif
