/* Detects from its letters whether a collection has both strands. This is needed only for files
 * that do not say so: those of earlier releases, and imported parses. */
#ifndef LZBWT_STRANDS_H
#define LZBWT_STRANDS_H

#include "common/parse/held_parse.h"
#include "common/parse/phrase_log.h"

/* Whether records 2k and 2k + 1 are equally long. The first begins at `start`, and `ends` has the
 * positions of their separators. */
bool lengths_pair(const uint64_t *ends, size_t count, uint64_t start);

/* STRANDS_BOTH if it has letters, and each second record is the reverse complement of the one
 * before. Requires ORDER_DNA. Opposite copies whose sources are opposite too are not read. The rest
 * is compared letter by letter, or by LCE queries on a grammar if that would take too long. */
Strands strands_by_letters(HeldParse *parse);
Strands strands_of_log(const PhraseLog *log);

#endif
