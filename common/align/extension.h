/* Gapped X-drop extension of a seed, both ways from its end, the *anchor*. Each side proceeds in
 * *segments*, one run of the wavefront algorithm each, and text is extracted only as needed. */
#ifndef LZBWT_EXTENSION_H
#define LZBWT_EXTENSION_H

#include "common/align/wavefronts.h"

enum { LONGEST_QUERY = 1 << 28 };

/* NO_BASE_IN_QUERY replaces any letter but A, C, G and T, and pads the query on both sides. */
enum { NO_BASE_IN_QUERY = 1, QUERY_PADDING = 8 };

/* The letters that one side of the alignment takes, from the anchor on. */
typedef struct {
    int64_t score, query, text;
    int64_t read; /* the letters of the text that the result depends on */
} SideReach;

/* Set the first two members; the rest start as zero. */
typedef struct {
    Workspace *work;
    const StoredText *text;

    /* The last result */
    SideReach sides[2];
    U32Array operations;   /* from left to right; neighbours may be of one kind */
    uint8_t *letters;      /* of the text, at the anchor */
    uint64_t cells_filled; /* in all */

    const uint8_t *query; /* at the anchor */
    uint64_t position;
    int64_t query_room[2], text_room[2], extracted[2];
    U32Array outward[2]; /* each side's operations, from the anchor on */
    ByteArray window;
    ExcerptArray stack;
    Wavefronts wavefronts;
} Extender;

typedef struct {
    size_t query;      /* the anchor's place in it ... */
    uint64_t position; /* ... and in the text */
    Range strand;      /* the positions that the alignment may have */
} Anchor;

/* Begins anew, with no letter extracted. */
void place_anchor(Extender *extender, Pattern query, Anchor anchor);

/* Extracts up to `wanted` letters beyond the side's current end. Returns how many there are. */
int64_t extract_beyond(Extender *extender, size_t side, int64_t wanted);

/* The large X-drop is tried only once the alignment has `retry_length` letters of the query. */
void extend_from_anchor(Extender *extender, int64_t retry_length);

/* The middle of the last result's longest exact match, with the letters that were read for that
 * result. All seeds of one hit mostly lead to the same. */
Anchor central_anchor(const Extender *extender);

#endif
