#include "tools/cli/parse_meter.h"

#include "common/base/budget.h"

/* About the least with which the induction gets by, in bytes. */
enum { FOR_ANY_TEXT = 20 << 20, A_LETTER = 2, A_COPY = 48, A_RECORD = 40 };

/* The margin is above that of the budget's own checks, so that this one comes first. A parse below
 * SMALL_PARSE is left to those. */
enum { CHECK_STEP = 1 << 20, MARGIN = 7 << 20, SMALL_PARSE = 16 << 20 };

/* False if the phrase is only to be counted. */
static bool admits(ParseMeter *meter, uint64_t bytes)
{
    meter->forecast += bytes;
    if (meter->forecast - meter->checked >= CHECK_STEP) {
        meter->checked = meter->forecast;
        budget_expect(FOR_ANY_TEXT + meter->forecast);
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
    const uint64_t bytes = phrase.length                      ? A_COPY
                           : is_letter((Symbol)phrase.source) ? A_LETTER
                                                              : A_RECORD;
    if (admits(meter, bytes))
        meter->sink.put(meter->sink.state, phrase);
}

static void put_string(void *state, const uint8_t *ranks, size_t count)
{
    ParseMeter *meter = state;
    if (admits(meter, count * A_LETTER))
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
        budget_refuse(FOR_ANY_TEXT + meter->forecast);
}
