/* Thins the samples of all runs; see index/samples.h. */
#ifndef LZBWT_SAMPLE_BUILDER_H
#define LZBWT_SAMPLE_BUILDER_H

#include "common/index/samples.h"
#include "common/indexing/move_builder.h"

/* Uses up the store's samples. `sampled` becomes a new array of the runs that keep theirs. */
SampleTable sample_table_create(RunStore *store, RunBits **sampled);

#endif
