/* From a pattern's seeds to its hits, by reading the text around them.
 *
 * A seed's *diagonal* is where the pattern would begin if it had no gaps. Close diagonals share a
 * *window* of the text. A window that lies within a copy of the parse has the hits of that copy's
 * source, so sequence that many genomes share is verified once. */
#ifndef LZBWT_VERIFY_H
#define LZBWT_VERIFY_H

#include "common/search/hit_list.h"
#include "common/search/inexact.h"
#include "common/search/positions.h"

/* Relative to its window's start, on the record's forward strand. */
typedef struct {
    uint64_t offset;
    uint16_t distance;
    int16_t excess;
} WindowHit;

typedef struct {
    uint64_t start, size; /* in the text */
    Range hits[2];        /* for either strand; `to` is SIZE_MAX until they are known */
} ReadWindow;

/* Set the first two members; the rest start as zero. */
typedef struct {
    const SearchJob *job;
    const LetterSets *sets;

    size_t size, reach; /* the pattern's length, and how far a hit may be from its diagonal */
    uint64_t steps;
    KeyedArray diagonals;
    ARRAY(ReadWindow) windows;
    U64Array starts; /* of all windows so far, ascending ... */
    U32Array equals; /* ... and for each, its equal in `windows` */
    ARRAY(WindowHit) hits;
    ByteArray pattern, text; /* classes: forward, and then backward */
    ARRAY(int64_t) furthest;
    ARRAY(uint16_t) distances;
    ExcerptArray stack;
} Verifier;

/* Takes the positions of one pattern's seeds from the reader, and appends its hits. False if that
 * would take more steps than it has left. */
bool verify_seeds(Verifier *verifier, const Match *seeds, size_t count, const PatternStatus *status,
                  PositionReader *positions, HitList *hits);

#endif
