/* The fast parse: one pass, in memory that follows the text's distinct content. */
#ifndef LZBWT_STREAMING_H
#define LZBWT_STREAMING_H

#include "common/base/text.h"
#include "common/parse/text_sink.h"

/* In chunks of about 150 bytes. */
enum { DEFAULT_WINDOW = 80000, SMALLEST_WINDOW = 8 };

/* Phrases come out as they are found, without the terminator. A source may lie any distance back;
 * `window` only sets how much is compared at full speed and how far the parser looks ahead. */
TextSink streaming_parser(size_t window, PhraseSink phrases);

#endif
