/* An index of a seeded text, from the brute-force suffix array. */
#ifndef LZBWT_SAMPLE_INDEX_H
#define LZBWT_SAMPLE_INDEX_H

#include "common/indexing/run_store.h"
#include "formats/rlx.h"
#include "tests/support/oracle.h"

typedef enum { SAMPLE_BYTES, SAMPLE_ONE_STRAND, SAMPLE_BOTH_STRANDS } SampleForm;

typedef struct {
    Text text;
    TextIdentity identity;
    SuffixArray array;
    ByteArray printed;
    OpenIndex open; /* with all parts; each three records are a file */
} SampleIndex;

/* Makes DNA of the text's letters, as records, and frees it. */
Text as_dna(Text text, bool has_both_strands);

/* It takes over the text, and sets the threads by the seed. */
SampleIndex index_of_text(Text text, SampleForm form, uint64_t seed);

SampleIndex sample_index_create(uint64_t seed, size_t max_size, SampleForm form);
void sample_index_free(SampleIndex *sample);

RunStore *sample_store(const SampleIndex *sample);

#endif
