/* Iterates over a job's patterns and their hits, exact or inexact as its options say. */
#ifndef LZBWT_HITS_H
#define LZBWT_HITS_H

#include "common/search/verify.h"

/* Only WANTS_ALL_HITS holds all of a pattern's hits at once, so `most_hits` limits only that. */
typedef enum { WANTS_COUNTS, WANTS_PORTIONS, WANTS_ALL_HITS } HitUse;

typedef struct {
    /* Of the current pattern */
    size_t pattern;
    PatternStatus status; /* its occurrences are its hits */
    HitList hits;

    const SearchJob *job;
    HitUse use;
    LetterSets sets;
    PatternStatus *statuses;
    size_t searched, begun; /* patterns */
    MatchArray matches;
    size_t match;   /* the next to be read */
    uint64_t taken; /* its rows that have been read */
    bool holds_hits;
    PositionReader positions;
    Verifier verifier;
} HitReader;

HitReader *hit_reader_create(const SearchJob *job, HitUse use);

/* Moves to the next pattern; false after the last. Unless it is left out or only counts are wanted,
 * all its hits must then be read. */
bool next_pattern(HitReader *reader);

/* Fills `hits` with the next portion, or with all, sorted. False if there are no more. */
bool next_hits(HitReader *reader);

#endif
