/* From the runs of a BWT to the tables of its index. */
#ifndef LZBWT_INDEX_BUILDER_H
#define LZBWT_INDEX_BUILDER_H

#include "common/index/index.h"
#include "common/indexing/run_store.h"

/* Makes the tables for searching, with positions if the store has samples, and frees the store. The
 * index's records must be there, or at least their case. */
void index_add_runs(Index *index, RunStore *store);

/* Frees an index that was built in memory, not mapped. Parts may be missing. */
void built_index_free(Index *index);

#endif
