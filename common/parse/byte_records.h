/* Parses a collection whose records may hold any byte, such as the revisions of a document. Their
 * bytes are parsed in a row, and the separators are put between the phrases afterwards. */
#ifndef LZBWT_BYTE_RECORDS_H
#define LZBWT_BYTE_RECORDS_H

#include "common/base/text.h"
#include "common/parse/text_sink.h"

/* Takes `window` as streaming_parser() does, and each record's end through `end_record`. */
TextSink byte_records_parser(size_t window, PhraseSink phrases);

#endif
