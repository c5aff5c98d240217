/* Exhaustive search with IUPAC codes, mismatches or edits. A pattern takes the cheaper of two ways.
 *
 * In the trie. K errors leave at most a in the pattern's right part, or at most K - 1 - a in its
 * left. A walk is dearest near the root, so it begins with the part that has few: the right one,
 * and then that of the reverse complement, which is the left. With one strand there is one walk,
 * which allows all K from the start.
 *
 * By pieces. K errors leave one of K + 1 pieces exact. Its occurrences are *seeds*, around which
 * the text is read; see verify.h. That serves the walks with edits too, since only there can hits
 * that are shifts of one another be told. */
#ifndef LZBWT_INEXACT_H
#define LZBWT_INEXACT_H

#include "common/search/letter_sets.h"
#include "common/search/question.h"

/* What a pattern's matches are. */
typedef struct {
    Reason reason;
    uint64_t number;      /* that goes with the reason */
    uint64_t occurrences; /* of all its matches */
    bool are_seeds;       /* else each occurrence is a hit, and no two are the same */
    uint64_t steps_left;
} Finding;

/* Searches the patterns from `first` on, until their matches take some megabytes, and returns the
 * end of those. `findings` has a place for every pattern. The matches come by pattern. */
size_t match_inexact(const Question *question, const LetterSets *sets, size_t first,
                     Finding *findings, MatchArray *matches);

#endif
