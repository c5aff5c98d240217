/* Builds the two tables that speed up backward search: the code sets and the k-mer table. */
#ifndef LZBWT_KMER_BUILDER_H
#define LZBWT_KMER_BUILDER_H

#include "common/index/kmer_table.h"

CodeSets code_sets_create(const MoveTable *lf);
KmerTable kmer_table_create(const MoveTable *lf, const CodeSets *sets);

#endif
