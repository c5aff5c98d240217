/* Builds the code sets of a move table, from the leaves up. */
#ifndef LZBWT_CODE_SET_BUILDER_H
#define LZBWT_CODE_SET_BUILDER_H

#include "common/index/code_sets.h"

CodeSets code_sets_create(const MoveTable *lf);

#endif
