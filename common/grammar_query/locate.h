/* All occurrences of a pattern, ascending (the paper's Theorem 6.10). They stream, so there may be
 * more than memory holds. */
#ifndef LZBWT_LOCATE_H
#define LZBWT_LOCATE_H

#include "common/grammar_query/index.h"

typedef struct {
    Index *index;
    Buckets parents; /* of each rule: twice the parent's id, plus 1 from the right */
    bool *holds;     /* for each rule: does the pattern at hand occur in it? */
} Locator;

Locator locator_create(Index *index);
void locator_free(Locator *locator);

void locate(Locator *locator, const Pattern *pattern, void (*put)(void *state, uint64_t position),
            void *state);

#endif
