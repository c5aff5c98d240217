/* Longest common extensions, straight on the parse.
 *
 * Both positions follow their copies until they meet, or until both stand in strings, whose letters
 * are compared. In genomes that takes a few steps, but nothing bounds them. So once the long
 * queries have cost as much as the recompression grammar would, it is built and answers them in
 * O(log n). */
#ifndef LZBWT_COMPARER_H
#define LZBWT_COMPARER_H

#include "common/parse/held_parse.h"

typedef struct Comparer Comparer;

/* Copies the mosaic, which may wait in the scratch file until comparer_prepare(). */
Comparer *comparer_create(const HeldParse *parse);

/* Call it once, with the number of queries to expect. */
void comparer_prepare(Comparer *comparer, uint64_t queries);

/* Asks for the longest common prefix of T[i..) and T[j..), the terminator excepted. Requires i, j <
 * n. */
typedef struct {
    uint64_t i, j;
    uint64_t length; /* the most that is of interest; then the answer */
} Comparison;

/* Threads may call it at once. */
void comparer_run(Comparer *comparer, Comparison *comparisons, size_t count);

void comparer_free(Comparer *comparer);

#endif
