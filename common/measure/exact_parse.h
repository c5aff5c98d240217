/* The exact (greedy) LZ77 parse of any parse or grammar, by the faster of two methods: from the
 * BWT's samples or, if the text hardly repeats, from a suffix array. Both give the same lengths. */
#ifndef LZBWT_EXACT_PARSE_H
#define LZBWT_EXACT_PARSE_H

#include "common/grammar/grammar.h"
#include "common/parse/phrase_log.h"

/* Both pass on the phrases, the terminator excepted. The first frees the log. */
void exact_parse_of_log(PhraseLog *log, PhraseSink sink);
void exact_parse_of_grammar(const Grammar *grammar, PhraseSink sink);

#endif
