/* The nearest entry with a given code, in O(log r) for any alphabet. Each block of entries has the
 * set of its codes, each block of those sets has their union, and so on. */
#ifndef LZBWT_CODE_SETS_H
#define LZBWT_CODE_SETS_H

#include "common/index/move_table.h"

enum { SET_FAN_BITS = 5, SET_FAN = 1 << SET_FAN_BITS, MOST_SET_LEVELS = 14 };

typedef struct {
    Packed bytes;                     /* all levels, the lowest first */
    uint64_t size, set_size;          /* in bytes */
    uint64_t starts[MOST_SET_LEVELS]; /* level 0 is the move table itself */
    uint64_t top;
} CodeSets;

/* The layout of the table's sets; they have no bytes yet. */
CodeSets code_sets_shape(const MoveTable *table);

/* The first entry in [from, to] with the code, or one after `to`. */
uint64_t next_with_code(const MoveTable *table, const CodeSets *sets, uint64_t code, uint64_t from,
                        uint64_t to);

/* The last entry in (least, from] with the code, or else `least`. */
uint64_t previous_with_code(const MoveTable *table, const CodeSets *sets, uint64_t code,
                            uint64_t least, uint64_t from);

#endif
