/* Cuts a range of a level's tiles into words.
 *
 * Inside a copy the cuts are those of its source. So a copy is read only up to its first cut and
 * from its last, and stays a copy between them. All else is spelled out, in *islands* of codes:
 *
 *     tiles     ──copy──────┼─string─┼──────copy─────────┼──copy──
 *     result    ──copy──|w|word|word|w|─────copy─────|word|word|───
 */
#ifndef LZBWT_CUTTER_H
#define LZBWT_CUTTER_H

#include "common/induce/namer.h"
#include "common/induce/scout.h"

/* Its words lie between its cuts, which end at `cuts_end`. What is left of a copy follows. */
typedef struct {
    size_t cuts_end;
    uint64_t copy_length, distance;
} Island;

/* All zero is valid. It keeps its memory from one range to the next. */
typedef struct {
    ByteArray codes;
    U64Array cuts; /* places in the codes */
    ARRAY(Island) islands;
    uint64_t start; /* the position of the first cut */
    Scout scouts[MOST_SCOUTS];
} Cutter;

/* The words of the tiles [from, to) are those from the first cut after the start of tile `from` to
 * the first after the start of tile `to`. The text's start and end count as cuts. */
void cut_phrases(Cutter *cutter, const Level *level, size_t from, size_t to);

void cutter_free(Cutter *cutter);

#endif
