/* Reports all occurrences of a pattern in text order (the paper's Theorem 6.10). They are not
 * stored, so there may be more than memory holds. */
#ifndef LZBWT_LOCATE_H
#define LZBWT_LOCATE_H

#include "common/grammar_query/index.h"

typedef struct {
    Index *index;
    Buckets parents; /* of each rule: twice the parent's id, plus 1 if it is the right child */
    bool *holds;     /* for each rule: does the pattern at hand occur in it? */
} Locator;

Locator locator_create(Index *index);
void locator_free(Locator *locator);

void locate(Locator *locator, const Pattern *pattern, void (*put)(void *state, uint64_t position),
            void *state);

#endif
