#include "tools/cli/parse_meter.h"

#include "common/base/budget.h"

/* Roughly the least memory that induced sorting needs: a constant, and bytes for each item. */
enum { FIXED_BYTES = 20 << 20, LETTER_BYTES = 2, COPY_BYTES = 48, RECORD_BYTES = 40 };

/* MARGIN exceeds that of the budget's own checks, so that this check fails first. A parse below
 * SMALL_PARSE is left to those. */
enum { CHECK_STEP = 1 << 20, MARGIN = 7 << 20, SMALL_PARSE = 16 << 20 };

/* Adds to the estimate. False once the parse no longer fits, and phrases are only counted. */
static bool admits(ParseMeter *meter, uint64_t bytes)
{
    meter->forecast += bytes;
    if (meter->forecast - meter->checked >= CHECK_STEP) {
        meter->checked = meter->forecast;
        budget_expect(FIXED_BYTES + meter->forecast);
        if (meter->parse && meter->forecast > SMALL_PARSE && !budget_has_room(MARGIN)) {
            held_parse_free(meter->parse);
            meter->parse = NULL;
        }
    }
    return meter->parse;
}

static void put_phrase(void *state, Phrase phrase)
{
    ParseMeter *meter = state;
    const uint64_t bytes = phrase.length                      ? COPY_BYTES
                           : is_letter((Symbol)phrase.source) ? LETTER_BYTES
                                                              : RECORD_BYTES;
    if (admits(meter, bytes))
        meter->sink.put(meter->sink.state, phrase);
}

static void put_string(void *state, const uint8_t *ranks, size_t count)
{
    ParseMeter *meter = state;
    if (admits(meter, count * LETTER_BYTES))
        sink_string(meter->sink, ranks, count);
}

PhraseSink parse_meter_sink(ParseMeter *meter)
{
    meter->sink = held_parse_sink(meter->parse);
    return (PhraseSink){put_phrase, meter, put_string};
}

void parse_meter_finish(const ParseMeter *meter)
{
    if (!meter->parse)
        budget_refuse(FIXED_BYTES + meter->forecast);
}
