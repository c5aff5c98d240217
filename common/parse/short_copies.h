/* Parses the gaps between long copies greedily, against the store of distinct chunks.
 *
 * A search in the large index waits for memory several times. Where that keeps yielding only short
 * phrases, most blocks get a small index of recent text instead, or no search at all. */
#ifndef LZBWT_SHORT_COPIES_H
#define LZBWT_SHORT_COPIES_H

#include "common/base/text.h"
#include "common/parse/history.h"
#include "common/parse/prefix_index.h"

typedef struct {
    PhraseSink phrases;
    PrefixIndex large, small;
    int64_t credit; /* in bytes: what searches in the large index have gained over their cost */
    uint64_t unsearched;      /* how many bytes are still to be written as literals */
    Phrase longest_runs[256]; /* of each byte */
    ByteArray bytes;
} ShortCopies;

ShortCopies short_copies_create(PhraseSink phrases);
void short_copies_free(ShortCopies *copies);

/* Writes the phrases of T[start..end), which lies in the window, not after index `near`. */
void short_copies_parse(ShortCopies *copies, const History *history, uint64_t start, uint64_t end,
                        uint64_t near);

#endif
