/* Subsamples the suffix array values at run ends, as in the sr-index; see index/samples.h. */
#ifndef LZBWT_SAMPLE_BUILDER_H
#define LZBWT_SAMPLE_BUILDER_H

#include "common/index/samples.h"
#include "common/indexing/move_builder.h"

/* Consumes the store's samples. Allocates `sampled`, which marks the runs that keep theirs. */
SampleTable sample_table_create(RunStore *store, RunBits **sampled);

#endif
