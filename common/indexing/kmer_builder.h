/* Builds the k-mer table, which spares backward search its first steps. */
#ifndef LZBWT_KMER_BUILDER_H
#define LZBWT_KMER_BUILDER_H

#include "common/index/kmer_table.h"

KmerTable kmer_table_create(const MoveTable *lf, const CodeSets *sets);

#endif
