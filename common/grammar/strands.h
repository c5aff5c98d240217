/* Whether a collection has both strands, by its letters. Only a file that does not state it, as
 * those of earlier releases and imported parses, is asked. */
#ifndef LZBWT_STRANDS_H
#define LZBWT_STRANDS_H

#include "common/parse/held_parse.h"
#include "common/parse/phrase_log.h"

/* Whether each second record is as long as the one before. They begin at `start`, and have their
 * separators at `ends`. */
bool lengths_pair(const uint64_t *ends, size_t count, uint64_t start);

/* Both, if it has letters, and each second record is the reverse complement of the one before.
 * Requires ORDER_DNA. Two copies that mirror each other need no reading. All else is compared:
 * letter by letter, or in a grammar if that would take too long. */
Strands strands_by_letters(HeldParse *parse);
Strands strands_of_log(const PhraseLog *log);

#endif
