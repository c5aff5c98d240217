/* Normalizes the quoted patterns of slpquery(1) as the text was: to upper case, or to ACGTN. */
#ifndef LZBWT_PATTERN_SPELLER_H
#define LZBWT_PATTERN_SPELLER_H

#include "common/grammar/grammar.h"
#include "formats/catalog.h"

typedef struct {
    const char *name; /* of the grammar's file */
    Order order;
    bool has_only_dna, has_lower_case, was_upper_cased;
    bool has_hinted;
} PatternSpeller;

PatternSpeller pattern_speller(const char *name, const Grammar *grammar, LetterCase letter_case);

/* Normalizes in place. The first pattern that seems not meant for this text gets a hint. */
void spell_pattern(PatternSpeller *speller, U32Array *letters);

#endif
