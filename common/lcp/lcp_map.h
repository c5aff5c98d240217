/* From the runs and their samples to the exchange that leads from each row to the next, with the
 * LCP value between them. */
#ifndef LZBWT_LCP_MAP_H
#define LZBWT_LCP_MAP_H

#include "common/lcp/comparer.h"
#include "common/lcp/exchange.h"
#include "common/lcp/run_batches.h"

/* Asks the comparer once for each run, and uses up the store's picks. */
Exchange lcp_map_create(RunBatches *store, Comparer *comparer, uint64_t n);

#endif
