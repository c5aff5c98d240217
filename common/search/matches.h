/* Exact matches of a batch of patterns: of whole patterns, or their SMEMs. An LF step mostly waits
 * for memory, so a thread interleaves dozens of searches, each in a slot called a *lane*. */
#ifndef LZBWT_MATCHES_H
#define LZBWT_MATCHES_H

#include "common/index/index.h"

typedef struct {
    const uint8_t *bytes;
    size_t size;
} Pattern;

/* The letters [start, end) of a pattern match a string of the text, which occurs `count` times. */
typedef struct {
    size_t pattern, start, end;
    uint64_t count;
    SaInterval interval;
    bool is_reverse;   /* the interval is that of the string's reverse complement */
    uint32_t distance; /* the mismatches, in an inexact search */
} Match;

typedef ARRAY(Match) MatchArray;

/* One match for each pattern, all of it, even if its count is 0. An empty pattern does not occur.
 * One LF step a letter. */
MatchArray match_whole(Workspace *work, const Index *index, const QueryCodes *codes,
                       const Pattern *patterns, size_t count);

/* The shortest length and fewest occurrences of a match. Both are at least 1. */
typedef struct {
    uint64_t length, count;
} MatchMinimum;

/* Where the search for SMEMs resumes. Starts as zero; it is done when `pattern` reaches the
 * count. */
typedef struct {
    size_t pattern, start;
    bool is_alone; /* the pattern has so many that the later ones must wait */
} SmemCursor;

/* Returns the next super-maximal exact matches, by pattern and start: substrings with at least the
 * minimum count and length, within no longer one that has that count. Requires both strands. */
MatchArray match_smems(Workspace *work, const Index *index, const QueryCodes *codes,
                       const Pattern *patterns, size_t count, MatchMinimum least,
                       SmemCursor *cursor);

/* A stable counting sort by pattern. */
void group_by_pattern(Workspace *work, MatchArray *matches, Range patterns);

#endif
