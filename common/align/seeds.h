/* The seeds of a query: strings of the text that are too similar to it to occur by chance.
 *
 * Each k-mer of the query is looked up, and extended to the left without gaps by backward search,
 * until its score is high enough or an X-drop ends it. So chance k-mers, which are the majority,
 * are discarded without being located, and once for all genomes. */
#ifndef LZBWT_SEEDS_H
#define LZBWT_SEEDS_H

#include "common/search/matches.h"

enum { MATCH_SCORE = 2, MISMATCH_COST = 3, GAP_OPEN_COST = 5, GAP_LETTER_COST = 2 };

enum { LONGEST_SEED = 40 };

typedef struct {
    Match match;
    uint8_t letters[LONGEST_SEED]; /* the text's, right-aligned */
    uint64_t unexplained;          /* its occurrences that lie in no alignment yet */
} AlignmentSeed;

typedef ARRAY(AlignmentSeed) SeedArray;

typedef struct {
    size_t k, stride; /* a k-mer is taken every so many letters */
    int64_t least_score;
} SeedRule;

/* For a query of which an alignment must have `covered` letters. The more distinct sequence the
 * index has, the higher the score. */
SeedRule choose_seed_rule(const Index *index, size_t size, size_t covered);

/* Replaces the seeds. Only A, C, G and T match. Returns the steps that it took; once those are
 * above `most_steps`, it has stopped early. */
uint64_t find_seeds(Workspace *work, const Index *index, Pattern query, SeedRule rule,
                    uint64_t most_steps, SeedArray *seeds);

#endif
