/* The positions of a tau-synchronizing set S, stored on the grammar in place of the paper's
 * comp_k(S) (Definition 5.5). Each rule lists the positions whose 2tau-mer crosses its seam, so the
 * space follows the distinct seams and not the text. In names, `kmer` is a 2tau-mer. */
#ifndef LZBWT_SYNC_POSITIONS_H
#define LZBWT_SYNC_POSITIONS_H

#include "common/sync/selection.h"

/* A synchronizing position s, and the number of T[s..s + 2 tau) among the distinct 2tau-mers. */
typedef struct {
    uint64_t position;
    uint32_t kmer;
} SyncPos;

/* A *flank*: a 2tau-mer that lies in a repetition but for its first or its last symbol. */
typedef struct {
    FlankSide side;
    bool breaks_up; /* at an end: the last symbol is larger than the period would have it */
    Symbol outside; /* the one symbol that is not part of the repetition */
    uint32_t root;  /* the same for periods that are rotations of each other */
    uint64_t period;
    uint64_t phase; /* how far into a copy of the root the repetition starts or ends */
} Flank;

typedef struct {
    uint64_t tau;
    Padding padding;
    U32Array seam_of;    /* for each rule; NO_ID if it holds no position of S */
    U32Array starts;     /* seam i has list[starts[i]..starts[i + 1]) */
    ARRAY(SyncPos) list; /* here a position is counted from 2 tau before the seam */
    U32Array kmers;      /* for each 2tau-mer, its index in `flanks` or NO_ID */
    ARRAY(Flank) flanks;
    uint8_t *is_dropped; /* for each 2tau-mer: its contexts are not needed */
} SyncPositions;

void sync_positions_free(SyncPositions *syncs);

/* Frees what only sync_positions_visit() needs. */
void sync_positions_keep_kmers(SyncPositions *syncs);

/* Gives each seam's scratch rule the positions of the rules that it stands for. Requires seams for
 * windows of at least 2 tau symbols. */
void sync_positions_add_seams(SyncPositions *syncs, const Grammar *grammar, const SeamArray *seams);

/* Calls `put`, in order, with each position whose 2tau-mer lies within [from, to) of `rule`. */
void sync_positions_visit(const Grammar *grammar, const SyncPositions *syncs, RuleId rule,
                          uint64_t from, uint64_t to, void (*put)(void *state, SyncPos sync),
                          void *state);

static inline const Flank *flank_of(const SyncPositions *syncs, uint32_t kmer)
{
    if (!syncs->flanks.count || syncs->kmers.at[kmer] == NO_ID)
        return NULL;
    return &syncs->flanks.at[syncs->kmers.at[kmer]];
}

/* A flank is never dropped, since its contexts order the repetitions. */
static inline void drop_kmer(SyncPositions *syncs, uint32_t kmer)
{
    syncs->is_dropped[kmer] = !flank_of(syncs, kmer);
}

#endif
