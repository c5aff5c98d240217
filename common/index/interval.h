/* Backward search (Ferragina and Manzini). The suffixes that begin with a string are its *SA
 * interval*. To prepend a letter, both ends move inward to the nearest BWT row with it; then LF.
 *
 * A *toehold* tracks the text position of the last row, as in the r-index (Gagie, Navarro and
 * Prezza): when that end moves inward it lands on a run's last row, which the samples locate. */
#ifndef LZBWT_INTERVAL_H
#define LZBWT_INTERVAL_H

#include "common/index/code_sets.h"

/* ABSENT_CODE stands for any letter that the text lacks. */
enum { ABSENT_CODE = MOST_CODES, NEAR_ENTRIES = 12 };

/* The interval's last row is `steps` LF steps from the last row of the run that ends in `entry`. */
typedef struct {
    uint64_t entry, steps;
} Toehold;

typedef struct {
    MovePosition first, last; /* they need not be fast-forwarded */
    Toehold toehold;
} SaInterval;

static inline SaInterval whole_interval(const MoveTable *lf)
{
    return (SaInterval){{0, 0}, last_row_of(lf, lf->count - 1), {lf->count - 1, 0}};
}

static inline uint64_t interval_size(const MoveTable *lf, const SaInterval *interval)
{
    if (interval->last.entry - interval->first.entry > NEAR_ENTRIES)
        return row_of(lf, interval->last) - row_of(lf, interval->first) + 1;
    uint64_t size = interval->last.offset - interval->first.offset + 1;
    for (uint64_t entry = interval->first.entry; entry < interval->last.entry; entry++)
        size += length_at(lf, entry);
    return size;
}

static inline SaInterval fast_forward_ends(const MoveTable *lf, const SaInterval *interval)
{
    return (SaInterval){fast_forward(lf, interval->first), fast_forward(lf, interval->last),
                        interval->toehold};
}

/* One step of backward search. Requires fast-forwarded ends. False if the result is empty. */
SPECIALISED bool prepend_code(const MoveTable *lf, const CodeSets *sets, SaInterval *interval,
                              uint64_t code)
{
    MovePosition first = interval->first;
    MovePosition last = interval->last;
    if (code_at(lf, first.entry) != code) {
        if (code == ABSENT_CODE)
            return false;
        first = (MovePosition){next_with_code(lf, sets, code, first.entry + 1, last.entry), 0};
        if (first.entry > last.entry)
            return false;
    }
    if (code_at(lf, last.entry) != code) {
        last = last_row_of(lf, previous_with_code(lf, sets, code, first.entry, last.entry - 1));
        interval->toehold = (Toehold){last.entry, 0};
    }
    interval->first = move_step(lf, first);
    interval->last = move_step(lf, last);
    interval->toehold.steps++;
    return true;
}

/* As prepend_code(), for any ends. False, with no change, if the longer string occurs fewer than
 * `least` times. Requires least >= 1. */
SPECIALISED bool extend_interval(const MoveTable *lf, const CodeSets *sets, SaInterval *interval,
                                 uint64_t code, uint64_t least)
{
    SaInterval next = fast_forward_ends(lf, interval);
    if (!prepend_code(lf, sets, &next, code) || (least > 1 && interval_size(lf, &next) < least))
        return false;
    *interval = next;
    return true;
}

#endif
