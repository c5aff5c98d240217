/* Finds the nearest move-table entry with a given letter code, in O(log r) for any alphabet. It is
 * a tree of bit sets: a leaf has the codes in a block of entries, and a parent their union. */
#ifndef LZBWT_CODE_SETS_H
#define LZBWT_CODE_SETS_H

#include "common/index/move_table.h"

enum { SET_FANOUT_BITS = 5, SET_FANOUT = 1 << SET_FANOUT_BITS, MOST_SET_LEVELS = 14 };

typedef struct {
    Packed bytes;                     /* all levels, the lowest first */
    uint64_t size, set_size;          /* in bytes */
    uint64_t starts[MOST_SET_LEVELS]; /* level 0 is the move table itself */
    uint64_t top;
} CodeSets;

/* Computes the sizes and offsets, but allocates nothing. */
CodeSets code_sets_shape(const MoveTable *table);

/* The first entry in [from, to] with the code, or one after `to`. */
uint64_t next_with_code(const MoveTable *table, const CodeSets *sets, uint64_t code, uint64_t from,
                        uint64_t to);

/* The last entry in (least, from] with the code, or else `least`. */
uint64_t previous_with_code(const MoveTable *table, const CodeSets *sets, uint64_t code,
                            uint64_t least, uint64_t from);

#endif
