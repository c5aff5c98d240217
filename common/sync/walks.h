/* Collects and counts, unsorted, the distinct contexts of the synchronizing positions, as walks in
 * the graph of edges.h, and the distinct pieces of repetitions (the paper's Lemma 5.24). */
#ifndef LZBWT_SYNC_WALKS_H
#define LZBWT_SYNC_WALKS_H

#include "common/base/tally_tree.h"
#include "common/sync/edges.h"
#include "common/sync/reach.h"
#include "common/sync/sync_positions.h"

/* The edges that cover a context. They reach beyond it, so two walks may be one context. */
typedef struct {
    Tally tally;
    uint32_t kmer;
    uint32_t middle;      /* the index in `paths` of the edge that leaves the position */
    uint32_t left, right; /* how many edges lie before that, and from it on */
} Walk;

/* A whole repetition, or the head or the tail of one with at least `max_piece` symbols. */
typedef struct {
    uint32_t start_kmer; /* NO_ID for the tail of a long one */
    uint32_t end_walk;   /* NO_ID for the head of a long one */
    uint64_t length;     /* of the piece */
    Tally starts;        /* of its occurrences */
} RepetitionPiece;

typedef struct {
    EdgeGraph graph;
    U32Array paths;
    ARRAY(Walk) walks;
    ARRAY(RepetitionPiece) pieces;
} WalkSet;

WalkSet collect_walks(Grammar *grammar, SyncPositions *syncs, Reach reach);
void walk_set_free(WalkSet *collected);

#endif
