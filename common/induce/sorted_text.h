/* The BWT by suffix sorting with libdivsufsort: a check on the induction. */
#ifndef LZBWT_SORTED_TEXT_H
#define LZBWT_SORTED_TEXT_H

#include "common/base/suffix_array.h"
#include "common/parse/plain_text.h"

/* Frees the parse. Fails on a collection that has all 256 letters. */
PlainText write_out_for_sorting(HeldParse *parse);

/* Frees the text. It uses indexes of `least_width`, or wider ones if it must. A collection must
 * leave one of the 256 letters unused. */
void sort_bwt(PlainText *text, IndexWidth least_width, RunSink sink);

#endif
