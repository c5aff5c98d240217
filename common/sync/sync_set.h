/* The compressed tau-synchronizing set S of a text (Kempa and Kociumaka, 2019; the paper's Theorems
 * 5.4 and 5.10), as the rounds from ell on need it. formats/sss.md defines each field. */
#ifndef LZBWT_SYNC_SET_H
#define LZBWT_SYNC_SET_H

#include "common/base/sort.h"
#include "common/sync/build_positions.h"
#include "common/sync/reach.h"

/* A distinct T[s - reach.left..s + reach.right) for s in S. Contexts with the same 2tau-mer at s
 * form a *group*, which is sorted by right parts T[s..), then by reversed left parts. */
typedef struct {
    uint64_t position; /* the least such s */
    uint64_t count;
    uint64_t right_shared; /* the LCP with the previous context; 0 at the start of a group */
    uint64_t left_shared;  /* the LCP with the left part of the previous rank */
    uint32_t left_rank;    /* among the group's distinct left parts */
} Context;

/* A long repetition is stored as its two ends. */
typedef enum { REPETITION_WHOLE, REPETITION_TAIL, REPETITION_HEAD } RepetitionPart;

/* Equal maximal repetitions of at least 3 tau symbols, with a period of at most tau / 3. They are
 * sorted by *root*, the rotation of the period that stands for all (the paper's R-root); then by
 * end_phase() and by the text that follows; heads come last. */
typedef struct {
    RepetitionPart part;
    bool new_root;  /* its period is no rotation of the previous one's */
    bool breaks_up; /* the next symbol is larger than the period would have it */
    Symbol before;  /* unless it is a tail */
    uint64_t start; /* of the first of them */
    uint64_t length, count;
    uint64_t period, phase; /* `start` lies `phase` symbols into a copy of the root */
    uint64_t follow_shared; /* the LCP of the text after it and after the previous one */
} Repetition;

static inline uint64_t end_phase(const Repetition *repetition)
{
    return (repetition->phase + repetition->length) % repetition->period;
}

typedef enum {
    SET_WHOLE,
    SET_OF_GROUPS, /* it lacks the groups of other shards, or those that no open run needs */
    SET_THINNED    /* it is dense only in the strings of the open runs */
} SetExtent;

typedef ARRAY(Context) ContextArray;
typedef ARRAY(Repetition) RepetitionArray;

typedef struct {
    Reach reach;
    ContextArray contexts;
    RepetitionArray repetitions;
    SetExtent extent;
    Shard shard;
    U64Array gaps; /* in one of several shards, for each context: back to the previous s in S */
} SyncSet;

/* Shards may each make their own set, and must agree on the anchors, so theirs is not thinned. Nor
 * is the set for one round, which stays the paper's. */
static inline bool may_thin(Reach reach, Shard shard)
{
    return reach.rounds > 1 && shard.count == 1;
}

/* A set is made in three steps. The first needs no open runs. The second makes the set partial, and
 * may be left out; it takes the positions of the open runs of BWT_ell as keys, and frees them.
 *
 * They require a recompression grammar, and ell >= 3. They add scratch rules to it, and may replace
 * it by one with another seed, so the caller must keep no RuleId. */
typedef struct {
    Grammar *grammar;
    SyncSet set;
    SyncPositions syncs;
} SetBuilder;

SetBuilder sync_set_begin(Grammar *grammar, Reach reach, Shard shard);
void sync_set_restrict(SetBuilder *builder, KeyedArray *open_runs);
SyncSet sync_set_finish(SetBuilder *builder);

void sync_set_free(SyncSet *set);

/* Calls `put` with each position of S, ascending. */
void sync_set_list(Grammar *grammar, uint64_t tau, void (*put)(void *state, uint64_t position),
                   void *state);

#endif
