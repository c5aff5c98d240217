/* Reads a parse into memory, and forecasts from its size what its BWT needs. If it does not fit,
 * the rest is only counted, so that the refusal names an amount for the whole. */
#ifndef LZBWT_PARSE_METER_H
#define LZBWT_PARSE_METER_H

#include "common/parse/held_parse.h"

/* Begins with `mosaic` set and all else zero. */
typedef struct {
    HeldParse *parse; /* NULL once it has been freed for lack of room */
    PhraseSink sink;
    uint64_t forecast, checked;
} ParseMeter;

PhraseSink parse_meter_sink(ParseMeter *meter);

/* Fails if the parse did not fit. */
void parse_meter_finish(const ParseMeter *meter);

#endif
