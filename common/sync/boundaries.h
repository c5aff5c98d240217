/* The candidates for synchronizing positions: the boundaries between *atoms*, the rules of a
 * recompression level so low that tau / 2 symbols on each side decide where they end. Each boundary
 * has a hash of the two atoms beside it.
 *
 * The rules above that level are copied into a small tree, whose nodes hold the least hash below
 * them. Only low hashes are ever chosen, so a listing can skip most of the tree. */
#ifndef LZBWT_BOUNDARIES_H
#define LZBWT_BOUNDARIES_H

#include "common/grammar/grammar.h"

/* A rule above the atoms, or an atom of more than tau symbols, which is a power. */
typedef struct {
    uint64_t middle;      /* the length of its left child */
    uint32_t left, right; /* NO_ID for a short atom; `right` may also tell the kind of a power */
    uint32_t hash;        /* of its seam */
    uint16_t left_least, right_least; /* the upper half of the least hash within each child */
} BoundaryNode;

typedef struct {
    const Grammar *grammar;
    uint64_t tau;
    uint32_t level;
    uint16_t low;      /* nearly any tau symbols have a hash whose upper half is at most this */
    uint32_t *node_of; /* for each rule */
    ARRAY(BoundaryNode) nodes;
} BoundaryTree;

/* For the rules that `grammar` has now. O(rules). */
BoundaryTree boundary_tree_create(const Grammar *grammar, uint64_t tau);
void boundary_tree_free(BoundaryTree *tree);

typedef struct {
    uint64_t position;
    uint32_t hash;
    uint32_t next_tie;                /* the next with this hash, if no smaller lies between */
    uint64_t less_before, less_after; /* the distances to the nearest smaller hashes */
} Boundary;

typedef struct {
    uint64_t start, period;
} LongAtom;

typedef struct {
    ARRAY(Boundary) boundaries; /* ascending; only `position` and `hash` are filled in */
    ARRAY(LongAtom) long_atoms;
    uint64_t steps; /* the work of all listings so far */
} BoundaryList;

/* Lists the boundaries from `from` to offset `to` of its rule, both included, and the long atoms
 * that touch them. Those whose hash has an upper half above `most` are left out. */
void list_boundaries(const BoundaryTree *tree, Place from, uint64_t to, uint16_t most,
                     BoundaryList *list);

/* Where the atom begins that holds `place`. */
uint64_t atom_start(const BoundaryTree *tree, Place place);

#endif
