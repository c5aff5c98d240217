/* The first half of inducing a level's BWT. A run of the upper BWT says that some adjacent rows
 * follow the LMS substring w. For each suffix of w they give adjacent rows of this level, which
 * begin with that suffix and have the symbol before it: an *entry*. Entries are bucketed by group.
 *
 *     upper run    3 × ACTG·A        entries    G·A   3 × T         TG·A   3 × C
 *                                               CTG·A 3 × A         ACTG·A 3 × ?
 *
 * A whole substring follows the last symbol of the one before it. The rows that begin substrings
 * are in the order of the upper level, so the upper BWT gives those symbols in order. */
#ifndef LZBWT_ENTRIES_H
#define LZBWT_ENTRIES_H

#include "common/induce/dictionary.h"
#include "common/induce/level_bwt.h"
#include "common/induce/scatter.h"

/* An entry's value is one of these, or FIRST_LABEL plus the label of its symbol. */
enum { BEGINS_LMS, BEGINS_LONG_RUN, FIRST_LABEL };

/* A stored entry is its value above its group's offset in the bucket, its count of rows, and any
 * samples. After BEGINS_LONG_RUN come the true value, the run's label, twice its length plus 1 if
 * it rises and, with samples, its symbol's width. A bucket's `whole` counts the BEGINS_LMS rows. */
typedef struct {
    Scatter scatter;
    uint8_t *offset_bits; /* for each bucket */
    uint64_t count, group_limit;
    U64Array long_groups;
    LevelBwt last_symbols; /* the upper BWT, each substring replaced by its last symbol */
} Entries;

/* Takes over the dictionary and the upper BWT. */
Entries scatter_entries(Dictionary *dictionary, LevelBwt *upper, uint64_t n);
void entries_free(Entries *entries);

/* Whether `group` lies in a range of long groups. */
static inline bool is_long_group(const U64Array *long_groups, uint64_t group)
{
    return lower_bound(long_groups->at, long_groups->count, group + 1) % 2;
}

/* The number of a bucket's groups, gaps included. */
static inline uint64_t groups_in_bucket(const Entries *entries, size_t bucket)
{
    const U64Array *least_keys = &entries->scatter.keys.least_keys;
    return (bucket + 1 < least_keys->count ? least_keys->at[bucket + 1] : entries->group_limit) -
           least_keys->at[bucket];
}

#endif
