/* Recovers the text of a .lz, .slp, .rlbwt or .rlx, in memory proportional to the file. */
#ifndef LZBWT_RESTORE_H
#define LZBWT_RESTORE_H

#include "common/parse/text_sink.h"
#include "formats/container.h"

/* The kinds of file that stand for a text. A mapped index counts as an RLBWT. */
#define TEXT_KINDS (KIND_BIT(KIND_LZ) | KIND_BIT(KIND_SLP) | KIND_BIT(KIND_RLBWT))

TextSink output_sink(Output *output);

/* Takes an open file of those kinds. A separator becomes a newline; the terminator, nothing. */
void restore_text(Reader *reader, Output *output);

/* Passes on a parse of such a file's text, without the terminator. Only a .rlbwt is inverted. */
void restore_phrases(Reader *reader, PhraseSink sink);

#endif
