/* The boundaries between *atoms*: the rules of a level so low that tau / 2 symbols on each side fix
 * them. Each boundary has a hash of the two atoms beside it.
 *
 * The rules above that level are copied into a small tree, in which each knows the least hash below
 * it. Only low hashes are ever chosen, so a listing can leave out most of the tree. */
#ifndef LZBWT_BOUNDARIES_H
#define LZBWT_BOUNDARIES_H

#include "common/grammar/grammar.h"

/* A rule above the atoms, or an atom of more than tau symbols, which is a power. */
typedef struct {
    uint64_t middle;      /* the length of its left child */
    uint32_t left, right; /* NO_ID for a short atom; `right` may also tell the kind of a power */
    uint32_t hash;        /* of its seam */
    uint16_t left_least, right_least; /* the upper half of the least hash within each child */
} Joint;

typedef struct {
    const Grammar *grammar;
    uint64_t tau;
    uint32_t level;
    uint16_t low; /* nearly any tau symbols have a boundary whose upper half is at most this */
    uint32_t *joint_of; /* for each rule */
    ARRAY(Joint) joints;
} BoundaryTree;

/* For the rules that `grammar` has now. O(rules). */
BoundaryTree boundary_tree_create(const Grammar *grammar, uint64_t tau);
void boundary_tree_free(BoundaryTree *tree);

typedef struct {
    uint64_t position;
    uint32_t hash;
    uint32_t next_tie;                /* the next with this hash, unless a less one precedes */
    uint64_t less_before, less_after; /* how far the nearest less hashes are */
} Boundary;

typedef struct {
    uint64_t start, period;
} LongAtom;

typedef struct {
    ARRAY(Boundary) boundaries; /* ascending, and not yet linked */
    ARRAY(LongAtom) long_atoms;
    uint64_t steps; /* that all listings into it have taken */
} BoundaryList;

/* Lists the boundaries from `from` to offset `to` of its rule, both included, and the long atoms
 * that touch them. Those whose hash has an upper half above `most` are left out. */
void list_boundaries(const BoundaryTree *tree, Place from, uint64_t to, uint16_t most,
                     BoundaryList *list);

/* Where the atom begins that holds `place`. */
uint64_t atom_start(const BoundaryTree *tree, Place place);

#endif
