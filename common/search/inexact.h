/* Exhaustive search with IUPAC codes, mismatches or edits. A pattern takes the cheaper of two ways.
 *
 * Backtracking. K errors leave at most a in the pattern's right part, or at most K - 1 - a in its
 * left. Branching costs most near the root, so each of two walks starts with the part that has few:
 * the pattern's right part, and that of its reverse complement. With one strand there is one walk,
 * which allows all K from the start.
 *
 * The pigeonhole filter. K errors leave one of K + 1 pieces exact. Its occurrences are *seeds*,
 * around which the text is verified; see verify.h. Walks with edits are verified too, since only
 * the text shows which hits are shifts of one another. */
#ifndef LZBWT_INEXACT_H
#define LZBWT_INEXACT_H

#include "common/search/job.h"
#include "common/search/letter_sets.h"

/* The outcome of searching one pattern. */
typedef struct {
    Reason reason;
    uint64_t number;      /* the reason's detail; see left_out() */
    uint64_t occurrences; /* of all its matches */
    bool are_seeds;       /* else each occurrence is a hit, and no two are the same */
    uint64_t steps_left;
} PatternStatus;

/* Searches the patterns from `first` on, until their matches take some megabytes, and returns the
 * first that is not searched. `statuses` has an item for every pattern. Matches come by pattern. */
size_t match_inexact(const SearchJob *job, const LetterSets *sets, size_t first,
                     PatternStatus *statuses, MatchArray *matches);

#endif
