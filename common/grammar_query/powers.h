/* The grammar's powers, grouped by base (the paper's Observation 6.14 and Lemma 6.19). A pattern
 * that matches at one seam of a power matches at nearly all, so a formula counts them. */
#ifndef LZBWT_POWERS_H
#define LZBWT_POWERS_H

#include "common/base/min_tree.h"
#include "common/grammar/grammar.h"
#include "common/grammar_query/occurrences.h"

/* The sums over one power and the longer ones of its base. */
typedef struct {
    uint64_t count, copies; /* of the powers, and of the base within them */
    uint64_t first_start, last_end;
} PowerSums;

typedef struct {
    const Grammar *grammar;
    U32Array rules; /* by the length of their base, then by base, then by exponent */
    U64Array exponents;
    U32Array base_starts; /* of each base's powers, and one more */
    PowerSums *sums;
} Powers;

Powers powers_create(const Grammar *grammar, const Occurrences *of_rules);
void powers_free(Powers *powers);

static inline RuleId base_rule(const Powers *powers, uint32_t base)
{
    return powers->grammar->rules.at[powers->rules.at[powers->base_starts.at[base]]].left;
}

/* The powers of the base that have a seam with `reach` symbols after it. */
Range powers_reaching(const Powers *powers, uint32_t base, uint64_t reach);

/* All such seams in the text. */
Occurrences power_seams(const Powers *powers, uint32_t base, uint64_t reach);

#endif
