/* Builds φ⁻¹ with its LCP values, as an interval exchange, from the runs and their samples. */
#ifndef LZBWT_LCP_MAP_H
#define LZBWT_LCP_MAP_H

#include "common/lcp/exchange.h"
#include "common/lcp/parse_lce.h"
#include "common/lcp/run_batches.h"

/* Makes one LCE query for each run, and frees the store's `sampled`. */
Exchange lcp_map_create(RunBatches *store, ParseLce *lce, uint64_t n);

#endif
