/* Converts a held parse to the stored text of an index, and that back to phrases. */
#ifndef LZBWT_TEXT_BUILDER_H
#define LZBWT_TEXT_BUILDER_H

#include "common/index/stored_text.h"
#include "common/parse/held_parse.h"

/* Changes the parse: long chains of copies are shortened first, since extraction follows them. */
StoredText stored_text_create(HeldParse *parse, Order order);

/* Sends all phrases but the terminator to the sink. False if they are no parse of such a text. */
bool stored_text_replay(const StoredText *text, const TextIdentity *identity, PhraseSink sink);

#endif
