/* A text written out, and its BWT by suffix sorting: the way for a text that hardly repeats. */
#ifndef LZBWT_PLAIN_TEXT_H
#define LZBWT_PLAIN_TEXT_H

#include "common/base/suffix_array.h"
#include "common/base/text.h"

typedef struct {
    ByteArray letters;   /* their ranks; 0 in the place of a separator */
    U64Array separators; /* their positions */
} PlainText;

/* For a text of `length` symbols, the terminator excepted. */
PlainText plain_text_create(uint64_t length);
PhraseSink plain_text_sink(PlainText *text);
TextIdentity plain_text_identity(const PlainText *text, Order order);

/* Frees the text. It uses indexes of `least_width`, or wider ones if it must. A collection must
 * leave one of the 256 letters unused. */
void sort_bwt(PlainText *text, IndexWidth least_width, RunSink sink);

#endif
