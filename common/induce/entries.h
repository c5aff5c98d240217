/* The first half of a step down. A run of the upper BWT says that some adjacent rows follow the
 * word w. For each suffix of w, those rows give adjacent rows of this level, which begin with that
 * suffix and have the symbol before it. That is an *entry*. Entries are dealt by their suffixes'
 * groups.
 *
 *     upper run    3 × ACTG·A        entries    G·A   3 × T         TG·A   3 × C
 *                                               CTG·A 3 × A         ACTG·A 3 × ?
 *
 * What precedes a whole word is the last symbol of the word before it. The rows that begin words
 * are in the order of the upper level, so those symbols are the upper BWT's, word by word. */
#ifndef LZBWT_ENTRIES_H
#define LZBWT_ENTRIES_H

#include "common/induce/deal.h"
#include "common/induce/dictionary.h"
#include "common/induce/level_bwt.h"

/* An entry's value is one of these, or FIRST_LABEL plus the label of its symbol. */
enum { BEGINS_WORD, BEGINS_LONG_RUN, FIRST_LABEL };

/* In a pile, an entry is its value above its group's offset in the pile, and its count of rows.
 * With samples, those follow. After BEGINS_LONG_RUN come the true value, the run's label, twice
 * its length plus 1 if it rises and, with samples, its symbol's width. The marks count the rows
 * that begin words. */
typedef struct {
    Deal deal;
    uint8_t *offset_bits; /* for each pile */
    uint64_t count, group_limit;
    U64Array long_groups;
    LevelBwt last_symbols; /* the upper BWT, with each word's last symbol in its place */
} Entries;

/* Takes over the dictionary and the upper BWT. */
Entries deal_entries(Dictionary *dictionary, LevelBwt *upper, uint64_t n);
void entries_free(Entries *entries);

/* Whether `group` lies in a range of long groups. */
static inline bool is_long_group(const U64Array *long_groups, uint64_t group)
{
    return lower_bound(long_groups->at, long_groups->count, group + 1) % 2;
}

/* The number of a pile's groups, gaps included. */
static inline uint64_t groups_in_bucket(const Entries *entries, size_t bucket)
{
    const U64Array *firsts = &entries->deal.keys.firsts;
    return (bucket + 1 < firsts->count ? firsts->at[bucket + 1] : entries->group_limit) -
           firsts->at[bucket];
}

#endif
