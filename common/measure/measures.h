/* The measures r and delta, and the irreducible LCP values, computed exactly from a grammar. */
#ifndef LZBWT_MEASURES_H
#define LZBWT_MEASURES_H

#include "common/grammar/grammar.h"

/* The runs of the BWT; if `reversed`, of that of the reversed text with its terminator last. */
uint64_t count_runs(const Grammar *grammar, bool reversed);

/* The LCP value at the first row of a run, and the position of that row. */
typedef struct {
    uint64_t position, value;
} Irreducible;

typedef ARRAY(Irreducible) IrreducibleArray;

/* One for each run, by position. Requires a recompression grammar. */
IrreducibleArray irreducible_values(const Grammar *grammar);

/* The text with its terminator, read cyclically, has `count` distinct substrings of this length. */
typedef struct {
    uint64_t length, count;
} Complexity;

typedef ARRAY(Complexity) ComplexityArray;

/* The counts for length 1, and for each length at which their slope changes. The last is n. */
ComplexityArray substring_complexity(const IrreducibleArray *values, uint64_t n);

/* The shortest length that maximizes count / length. That ratio is delta. */
Complexity densest_length(const ComplexityArray *complexity);

#endif
