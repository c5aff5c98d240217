/* Finds, unsorted, the distinct contexts of the anchors of open strings, by writing out the text
 * around each seam. O(reach.right) steps a seam. */
#ifndef LZBWT_SPELLED_SCAN_H
#define LZBWT_SPELLED_SCAN_H

#include "common/base/tally_tree.h"
#include "common/grammar/seams.h"
#include "common/sync/open_strings.h"

typedef struct {
    Tally tally;
    uint64_t start; /* of its 2tau-mer, in the codes */
} SpelledContext;

typedef struct {
    ByteArray codes; /* contexts that overlap share them */
    ARRAY(SpelledContext) contexts;
    U32Array kmers; /* of each */
} SpelledContexts;

SpelledContexts scan_spelled_seams(const Speller *speller, const OpenStrings *strings,
                                   WindowShape shape, const SeamArray *seams);

#endif
