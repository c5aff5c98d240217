/* Chooses the cheapest cover of a text by overlapping copies, by dynamic programming. */
#ifndef LZBWT_COVER_H
#define LZBWT_COVER_H

#include "common/base/text.h"
#include "common/parse/history.h"

/* A copy costs the later stages as much as this many letters of a string. */
enum { COPY_COST = 96 };

/* T[start..end) also occurs `distance` bytes earlier. */
typedef struct {
    uint64_t start, end, distance;
} Copy;

typedef ARRAY(Copy) CopyArray;

/* A candidate copy, and the best cover of the text up to its end. */
typedef struct {
    Copy copy;
    uint64_t saving; /* by the best cover that ends with this copy */
    size_t previous; /* the candidate before it in that cover */
    size_t best;     /* the candidate with the greatest saving up to here */
} Candidate;

/* Set `phrases`; the rest starts as zero. */
typedef struct {
    PhraseSink phrases;
    ARRAY(Candidate) candidates;
    Copy held;                /* the last one chosen, which the next batch may continue */
    uint64_t copies, letters; /* written so far */
} Cover;

/* Takes a copy within the batch. Copies come by rising end; one that does not is ignored. */
void cover_offer(Cover *cover, Copy copy);

/* Writes the phrases of the batch, with strings between the chosen copies. */
void cover_write(Cover *cover, const History *history);

/* Writes the held copy, and frees the cover. */
void cover_finish(Cover *cover);

#endif
