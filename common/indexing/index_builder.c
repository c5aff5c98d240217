#include "common/indexing/index_builder.h"

#include <inttypes.h>

#include "common/base/message.h"
#include "common/base/progress.h"
#include "common/indexing/code_set_builder.h"
#include "common/indexing/kmer_builder.h"
#include "common/indexing/sample_builder.h"
#include "common/io/spill_array.h"

void index_add_runs(Index *index, RunStore *store)
{
    RunBits *sampled = NULL;
    if (store->has_samples) {
        progress_phase("thinning the samples");
        index->samples = sample_table_create(store, &sampled);
        report("%" PRIu64 " samples and %" PRIu64 " pieces of phi are kept", index->samples.count,
               index->samples.pieces.count);
    }
    progress_phase("building tables");
    index->runs = store->count;
    index->lf = lf_table_create(store, sampled);
    free(sampled);
    run_store_free(store);
    report("%" PRIu64 " runs in %" PRIu64 " entries", index->runs, index->lf.count);
    index->sets = code_sets_create(&index->lf);
    index->kmers = kmer_table_create(&index->lf, &index->sets);
    index_derive_alphabet(index);
}

void built_index_free(Index *index)
{
    IndexTable tables[INDEX_TABLES];
    list_tables(index, tables);
    for (size_t i = 0; i < INDEX_TABLES; i++)
        spill_array_free(tables[i].columns[0]->bytes);
    *index = (Index){0};
}
