/* Patterns that are given by their letters. They are parsed with the grammar's own rules. */
#ifndef LZBWT_LITERAL_H
#define LZBWT_LITERAL_H

#include "common/grammar_query/pattern.h"

/* Finds a rule by its content. */
typedef struct {
    Table table;
    U32Array symbols; /* of the pattern at hand, on the current level */
} RuleFinder;

RuleFinder rule_finder_create(const Grammar *grammar);
void rule_finder_free(RuleFinder *finder);

/* Sets the pattern to one or more letters, for which it adds scratch rules. False if their parse
 * shows that they do not occur. */
bool pattern_set_letters(Pattern *pattern, Grammar *grammar, RuleFinder *finder,
                         const Symbol *letters, size_t length);

#endif
