/* Decompresses long ranges of a grammar's text. */
#ifndef LZBWT_EXPAND_H
#define LZBWT_EXPAND_H

#include "common/grammar/grammar.h"
#include "common/parse/text_sink.h"

typedef struct Expander Expander;

/* It takes 8 bytes a rule and up to 64 MB. The grammar must stay where it is. */
Expander *expander_create(const Grammar *grammar);
void expander_free(Expander *expander);

/* Appends T[start..end) to the sink, as printed_byte() has it. Requires end < n. */
void expander_append(Expander *expander, uint64_t start, uint64_t end, TextSink sink);

#endif
