/* Proposes sources for long copies: where the names around an index last occurred. A gram is a
 * fixed number of consecutive names. Grams are sampled by content, the longer the fewer, so each
 * copy adds only a few of each size. Grams much longer than the recent copies are left out. */
#ifndef LZBWT_GRAM_INDEX_H
#define LZBWT_GRAM_INDEX_H

#include "common/parse/history.h"

enum { GRAM_SCALES = 5, MAX_GRAM_PROPOSALS = 2 * GRAM_SCALES + 1 };

typedef struct {
    uint64_t size;
    uint64_t shift;     /* the hash's base to the power of `size` */
    uint64_t threshold; /* a gram is sampled if its hash is below it */
} GramScale;

typedef struct {
    GramScale scales[GRAM_SCALES];
    U64Array latest; /* by name: one more than its last index before `passed`, or 0 */
    uint64_t *slots; /* a gram's tag, and the low bits of its last index; entries may be lost */
    size_t size;
    uint64_t queries, passed;
    uint64_t asked;    /* the index of the last query */
    uint64_t reach;    /* a few times the recent distance between queries */
    uint64_t first;    /* the index of prefixes.at[0] */
    U64Array prefixes; /* polynomial hashes of the names before each index of the window */
} GramIndex;

GramIndex gram_index_create(void);
void gram_index_free(GramIndex *index);

/* Call it whenever the window has changed. */
void gram_index_follow(GramIndex *index, const History *history);

/* Learns the names before index `end`, which must not fall from call to call. */
void gram_index_pass(GramIndex *index, const History *history, uint64_t end);

/* Passes to `here`, writes distances at which the names around it may have occurred, the most
 * promising first, and returns how many. None if its chunk is new; else the last one is certain
 * to hold that chunk. */
size_t gram_index_propose(GramIndex *index, const History *history, uint64_t here,
                          uint64_t distances[MAX_GRAM_PROPOSALS]);

#endif
