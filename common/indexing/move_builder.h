/* From the runs to a move table, in three passes on all threads. */
#ifndef LZBWT_MOVE_BUILDER_H
#define LZBWT_MOVE_BUILDER_H

#include <stdatomic.h>

#include "common/index/move_table.h"
#include "common/indexing/run_store.h"

/* A bit for each run, which threads may set at once. */
typedef _Atomic uint64_t RunBits;

/* `sampled` has the runs whose last rows have a sample, and may be NULL. */
MoveTable lf_table_create(const RunStore *store, const RunBits *sampled);

MoveTable psi_table_create(const RunStore *store);

/* Allocates `count` entries, with the field widths that the table states. */
void move_table_allocate(MoveTable *table);

void move_table_free(MoveTable *table);

#endif
