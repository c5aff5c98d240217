/* The hits of a question's patterns, one pattern after another, exact or not as its options say. */
#ifndef LZBWT_HITS_H
#define LZBWT_HITS_H

#include "common/search/verify.h"

/* All of a pattern's hits at once are limited by the options. */
typedef enum { WANTS_COUNTS, WANTS_PORTIONS, WANTS_ALL_HITS } HitUse;

typedef struct {
    /* Of the current pattern */
    size_t pattern;
    Finding finding; /* its occurrences are its hits */
    HitList hits;

    const Question *question;
    HitUse use;
    LetterSets sets;
    Finding *findings;
    size_t searched, begun; /* patterns */
    MatchArray matches;
    size_t match;   /* the next to be read ... */
    uint64_t taken; /* ... but for so many of its rows */
    bool holds_hits;
    PositionReader positions;
    Verifier verifier;
} HitReader;

HitReader *hit_reader_create(const Question *question, HitUse use);

/* Moves to the next pattern; false after the last. Unless it is left out or only counts are wanted,
 * all its hits must then be read. */
bool next_pattern(HitReader *reader);

/* Fills `hits` with the next portion, or with all, sorted. False if there are no more. */
bool next_hits(HitReader *reader);

#endif
