/* Splits a range of a level's phrases into LMS substrings.
 *
 * Inside a copy the LMS positions are those of its source. So a copy is read only up to its first
 * and from its last, and stays a copy between them. All else is spelled out, in *stretches*:
 *
 *     phrases   ──copy──────┼─string─┼──────copy─────────┼──copy──
 *     result    ──copy──|s|subs|subs|s|─────copy─────|subs|subs|───
 */
#ifndef LZBWT_LMS_SCAN_H
#define LZBWT_LMS_SCAN_H

#include "common/induce/boundary_reader.h"
#include "common/induce/namer.h"

/* Its LMS positions are those of `lms` up to `lms_end`. What is left of a copy follows it. */
typedef struct {
    size_t lms_end;
    uint64_t copy_length, distance;
} Stretch;

/* All zero is valid. It keeps its memory from one range to the next. */
typedef struct {
    ByteArray codes;
    U64Array lms; /* the LMS positions, as indexes into the codes */
    ARRAY(Stretch) stretches;
    uint64_t start; /* the text position of the first of them */
    BoundaryReader readers[MOST_READERS];
} LmsScanner;

/* Finds the substrings from the first LMS position after the start of phrase `from` to the first
 * after the start of phrase `to`. The text's start and end count as LMS positions. */
void lms_scan(LmsScanner *scanner, const Level *level, size_t from, size_t to);

void lms_scanner_free(LmsScanner *scanner);

#endif
