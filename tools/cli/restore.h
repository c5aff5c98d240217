/* Restoring the text that a file stands for, in memory that follows the file's size. */
#ifndef LZBWT_RESTORE_H
#define LZBWT_RESTORE_H

#include "common/parse/text_sink.h"
#include "formats/container.h"

TextSink output_sink(Output *output);

/* Takes an open .lz, .slp or .rlbwt file. A separator becomes a newline; the terminator, nothing.
 */
void restore_text(Reader *reader, Output *output);

/* Inverts an open .rlbwt file, and passes on a parse of its text, without the terminator. */
void restore_phrases(Reader *reader, PhraseSink sink);

#endif
