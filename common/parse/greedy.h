/* The exact LZ77 parse, by suffix sorting: each phrase is the longest copy there is, overlaps
 * allowed, or else a letter's first occurrence. */
#ifndef LZBWT_GREEDY_H
#define LZBWT_GREEDY_H

#include "common/base/suffix_array.h"
#include "common/base/text.h"
#include "common/parse/text_sink.h"

/* Parses text[0..size), without the terminator, in two arrays of `size` indexes. In a collection
 * no copy holds RECORD_END. */
void greedy_parse(const uint8_t *text, size_t size, bool is_collection, IndexWidth width,
                  PhraseSink phrases);

/* Keeps the text, and parses it when it is finished. */
TextSink greedy_parser(bool is_collection, PhraseSink phrases);

#endif
