/* Between a parse in memory and the text of an index. */
#ifndef LZBWT_TEXT_BUILDER_H
#define LZBWT_TEXT_BUILDER_H

#include "common/index/stored_text.h"
#include "common/parse/held_parse.h"

/* It first shortens the mosaic's chains of copies, if they are long. */
StoredText stored_text_create(HeldParse *parse, Order order);

/* Passes on its phrases, the terminator excepted. False if they are no parse of such a text. */
bool stored_text_replay(const StoredText *text, const TextIdentity *identity, PhraseSink sink);

#endif
