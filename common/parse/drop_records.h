/* The parse of a collection without some of its records, in time that follows the phrases.
 *
 * A copy whose source is dropped needs another. The first such copy gets the source's own phrases,
 * and so becomes its *replacement*: the source for later copies.
 *
 *     in     GATTACA $1 (copy of ATTAC) $2 (copy of GATTA) $3      the first record is dropped
 *     out               ATTAC $1           G (copy of ATTA) $2
 */
#ifndef LZBWT_DROP_RECORDS_H
#define LZBWT_DROP_RECORDS_H

#include "common/base/numbers.h"
#include "common/parse/held_parse.h"

typedef ARRAY(Range) RangeArray;

/* As held_parse_replay(), but omits the text positions in `dropped`. Those ranges ascend, and each
 * has whole records with their separators. */
void held_parse_replay_without(const HeldParse *parse, const RangeArray *dropped, PhraseSink sink);

#endif
