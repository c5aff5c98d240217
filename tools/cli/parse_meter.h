/* Reads a parse into memory, and estimates from its size the memory that its BWT will need. If it
 * does not fit, the rest is only counted, so that the error can name the total. */
#ifndef LZBWT_PARSE_METER_H
#define LZBWT_PARSE_METER_H

#include "common/parse/held_parse.h"

/* Set `parse`; the rest starts as zero. */
typedef struct {
    HeldParse *parse; /* NULL once it has been freed for lack of room */
    PhraseSink sink;
    uint64_t forecast, checked;
} ParseMeter;

PhraseSink parse_meter_sink(ParseMeter *meter);

/* Fails if the parse did not fit. */
void parse_meter_finish(const ParseMeter *meter);

#endif
