/* A text kept in memory for printing, whole or in parts. It is stored as a grammar, unless it
 * hardly repeats: then its plain bytes are smaller, and far quicker to make. */
#ifndef LZBWT_HELD_TEXT_H
#define LZBWT_HELD_TEXT_H

#include "common/grammar/grammar.h"
#include "common/parse/phrase_log.h"
#include "common/parse/text_sink.h"

typedef struct HeldText HeldText;

/* The first takes ownership of the grammar; the second frees the log. */
HeldText *hold_grammar(Grammar grammar);
HeldText *hold_parse(PhraseLog *log, Order order);

/* Appends T[start..end) to the sink, as printed_byte() has it. Requires end < n. */
void held_text_append(HeldText *text, uint64_t start, uint64_t end, TextSink sink);

void held_text_free(HeldText *text);

#endif
