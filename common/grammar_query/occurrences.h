/* How often something occurs in the text, and where first and last (the paper's Lemma 6.8). */
#ifndef LZBWT_OCCURRENCES_H
#define LZBWT_OCCURRENCES_H

#include "common/grammar/grammar.h"

typedef struct {
    uint64_t count, first, last;
} Occurrences;

#define NO_OCCURRENCES ((Occurrences){0, UINT64_MAX, 0})

static inline Occurrences occurrences_sum(Occurrences a, Occurrences b)
{
    return (Occurrences){a.count + b.count, min_u64(a.first, b.first), max_u64(a.last, b.last)};
}

/* `distance` may wrap around, to move them to the left. */
static inline Occurrences occurrences_moved(Occurrences found, uint64_t distance)
{
    return found.count ? (Occurrences){found.count, found.first + distance, found.last + distance}
                       : NO_OCCURRENCES;
}

/* The occurrences of each rule up to the root, by their starts. The caller frees the array. */
Occurrences *rule_occurrences(const Grammar *grammar);

#endif
