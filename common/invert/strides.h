/* A psi table that takes several steps at once. In a repetitive text, rows that move together
 * for one step mostly do so for the next few, so its entries are only a few times as many.
 *
 * An entry's code then holds the codes of its letters, the first one lowest. A stride ends early
 * before a separator, so those keep their entries and their code. */
#ifndef LZBWT_STRIDES_H
#define LZBWT_STRIDES_H

#include "common/index/move_table.h"

enum { LONGEST_STRIDE = 4, MOST_STRIDE_BITS = 15 };

/* Replaces a psi table, if that speeds up a walk through the whole text and memory allows. */
void lengthen_steps(MoveTable *table);

#endif
