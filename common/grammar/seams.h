/* Enumerates the *windows* of a text (its substrings of a given length) with their frequencies, in
 * time that depends on the grammar's size (the paper's Observation 6.4).
 *
 * A rule's *seam* is the boundary after its left child. A window of two or more symbols crosses the
 * seam of the lowest rule that holds it (the paper's hook). Pairs with the same long rules on both
 * sides of their seams have the same windows there, so they share one Seam.
 *
 * The text is *padded* with a terminator at each end: position i of the text is i + 1 here. */
#ifndef LZBWT_SEAMS_H
#define LZBWT_SEAMS_H

#include "common/grammar/grammar.h"

/* The scratch rules $ T and $ T $. */
typedef struct {
    RuleId left_padded, padded;
} Padding;

Padding grammar_pad(Grammar *grammar);

typedef struct {
    RuleId rule;    /* holds the windows; it may be a new scratch rule */
    RuleId example; /* one of the rules that it stands for */
    uint64_t count; /* how often those occur in all */
    uint64_t first; /* where `rule` begins at their first occurrence */
} Seam;

typedef ARRAY(Seam) SeamArray;

/* Which windows are sought: those of `shortest` to `longest` symbols, at least 2. */
typedef struct {
    Padding padding;
    uint64_t shortest, longest;
} WindowShape;

/* The seams of the rules up to the padded root. Also sets seam_of[rule], to NO_ID for a rule that
 * is too short; but leaves `count` and `first` unset. */
SeamArray seams_by_rule(Grammar *grammar, WindowShape shape, uint32_t *seam_of);

/* Sets each seam's `count` and `first`. */
void count_seams(const Grammar *grammar, Padding padding, const uint32_t *seam_of, SeamArray seams);

/* seams_by_rule(), then count_seams(). */
SeamArray seams_counted(Grammar *grammar, WindowShape shape);

/* The part [from, to) of a seam's rule that its windows cover. */
typedef struct {
    RuleId rule;
    uint64_t from, middle, to, length;
    bool is_power;
    bool open_left, open_right; /* windows may run off the padded text here */
} Stretch;

/* The stretch of seam `index`. It also prefetches the rules of the next few seams. */
Stretch seam_stretch(const Grammar *grammar, WindowShape shape, const SeamArray *seams,
                     size_t index);

/* How often the window [start, end) counts for each occurrence of the stretch's rule: 0 if it
 * belongs to another seam, and more than 1 only in a power, where it recurs at later seams. */
static inline uint64_t stretch_windows(const Stretch *stretch, int64_t start, uint64_t end)
{
    if (start >= (int64_t)stretch->middle || end <= stretch->middle ||
        (start < 0 && !stretch->open_left) || (end > stretch->length && !stretch->open_right))
        return 0;
    return stretch->is_power ? 1 + (stretch->length - end) / stretch->middle : 1;
}

#endif
