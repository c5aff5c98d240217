/* The streaming LZ77-like parser: one pass, in memory that follows the text's distinct content. */
#ifndef LZBWT_STREAMING_H
#define LZBWT_STREAMING_H

#include "common/base/text.h"
#include "common/parse/text_sink.h"

/* In units of 128 bytes, which is about a chunk. */
enum { DEFAULT_WINDOW = 1 << 16, SMALLEST_WINDOW = 8 };

enum { LEAST_PARSER_MEMORY = 24000000 };

/* Long copies and strings come out after each `window` of text, without the terminator. A source
 * may lie any distance back. The sink is called outside parallel loops, and so must the parser be.
 *
 * When what it remembers would exceed budget_rest(), it forgets the text so far. Otherwise the
 * phrases depend only on the text and `window`, and not at all on the threads. */
TextSink streaming_parser(size_t window, PhraseSink phrases);

#endif
