/* Parses the gaps between long copies greedily, against the store of distinct chunks.
 *
 * A search waits for memory several times, so there is a budget for searches, which grows with the
 * text. Where a text hardly repeats it runs out, and most blocks are left to near_copies.h. */
#ifndef LZBWT_SHORT_COPIES_H
#define LZBWT_SHORT_COPIES_H

#include "common/base/text.h"
#include "common/parse/history.h"
#include "common/parse/prefix_index.h"

typedef struct {
    PhraseSink phrases;
    PrefixIndex index;
    uint64_t paid_until; /* the position by which the text will have earned the searches so far */
    Phrase longest_runs[256]; /* of each byte */
    ByteArray bytes;
} ShortCopies;

ShortCopies short_copies_create(PhraseSink phrases);
void short_copies_free(ShortCopies *copies);

/* Writes the phrases of T[start..end), which lies in the window, not after index `near`. */
void short_copies_parse(ShortCopies *copies, const History *history, uint64_t start, uint64_t end,
                        uint64_t near);

#endif
