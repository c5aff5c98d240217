#include "common/induce/induce.h"

#include "common/base/hash.h"
#include "common/base/progress.h"
#include "common/induce/balance.h"
#include "common/induce/descent.h"

/* From the fingerprint of the text with its terminator first. */
static uint64_t text_fingerprint(uint64_t rotated, uint64_t n)
{
    const Fingerprint terminator = fingerprint_of_symbol(TERMINATOR);
    const uint64_t shift = fingerprint_repeat(terminator, n - 1).shift;
    const uint64_t rest =
        fingerprint_multiply_add(shift, FINGERPRINT_MODULUS - terminator.value, rotated);
    return fingerprint_join((Fingerprint){rest, shift}, terminator).value;
}

Induction induction_begin(HeldParse *parse, Order order, bool for_samples)
{
    Induction induction = {.text = {parse->n, parse->separators, .order = order}};
    shorten_chains(parse);
    Level level = level_of_held_parse(parse);
    progress_phase("naming LMS substrings");
    SpillBuffer measures = {0};
    const uint32_t expected_levels = bit_width(level.n) * 2 / 3;
    while (level.n > 1 && level.alphabet.size > 1) {
        progress_update(min_u64(level.alphabet.height, expected_levels), expected_levels);
        ARRAY_PUSH(induction.dictionaries, ascend(&level, &measures, for_samples));
    }
    uint8_t *top = spill_buffer_take(&measures);
    induction.text.fingerprint = text_fingerprint(
        level.n > 1 ? load_u64(top) : fingerprint_of_symbol(TERMINATOR).value, level.n);
    free(top);
    level_free_text(&level);
    packed_free(&level.alphabet.widths);
    return induction;
}

void induction_finish(Induction *induction, RunSink sink)
{
    progress_phase("inducing rows");
    const size_t count = induction->dictionaries.count;
    if (!count)
        sink.put(sink.state, (Run){TERMINATOR, 1}, (Samples){0, 0});
    LevelBwt bwt = top_bwt(sink.wants_samples, induction->text.n);
    for (size_t height = count; height-- > 0;) {
        progress_update(count - 1 - height, count);
        Dictionary dictionary = load_dictionary(&induction->dictionaries.at[height]);
        descend(&dictionary, &bwt, induction->text.n, sink);
    }
    level_bwt_free(&bwt);
    ARRAY_FREE(induction->dictionaries);
}

void induce_grammar(const Grammar *grammar, bool reversed, RunSink sink)
{
    HeldParse parse = held_parse_create();
    (reversed ? grammar_to_reversed_phrases : grammar_to_phrases)(grammar, held_parse_sink(&parse));
    Induction induction = induction_begin(&parse, grammar->text.order, sink.wants_samples);
    induction_finish(&induction, sink);
}
