/* Exact matches of many patterns at a time: of whole patterns, or their SMEMs. An LF step mostly
 * waits for memory, so a thread keeps dozens of patterns in *lanes*, and steps each by turns. */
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
    uint32_t distance; /* if it matches but for some letters */
} Match;

typedef ARRAY(Match) MatchArray;

/* One match for each pattern, all of it, even if its count is 0. An empty pattern does not occur.
 * One LF step a letter. */
MatchArray match_whole(Workspace *work, const Index *index, const QueryCodes *codes,
                       const Pattern *patterns, size_t count);

/* Both are at least 1. */
typedef struct {
    uint64_t length, count;
} Least;

/* Where the search for SMEMs goes on. It starts as zero, and is over when `pattern` is the count.
 */
typedef struct {
    size_t pattern, start;
    bool is_alone; /* the pattern has so many that the later ones must wait */
} SmemCursor;

/* The next of the super-maximal exact matches, by pattern and start: those that have the least
 * count, lie in no longer one that does, and have the least length. Requires both strands. */
MatchArray match_smems(Workspace *work, const Index *index, const QueryCodes *codes,
                       const Pattern *patterns, size_t count, Least least, SmemCursor *cursor);

/* Sorts by pattern, and keeps the order of each one's matches. */
void group_by_pattern(Workspace *work, MatchArray *matches, Range patterns);

#endif
