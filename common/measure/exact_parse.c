#include "common/measure/exact_parse.h"

#include "common/base/message.h"
#include "common/base/progress.h"
#include "common/measure/factorize.h"
#include "common/measure/greedy.h"

/* Suffix sorting is chosen if there are fewer symbols than this for each phrase, or each rule. A
 * text below SHORT_TEXT is sorted in no time. */
enum { PHRASE_COST = 100, RULE_COST = 25, SHORT_TEXT = 1 << 16 };

static void sort_and_parse(PlainText text, PhraseSink sink)
{
    report("the text is short or hardly repetitive, so %s sorts its suffixes", suffix_sorter);
    greedy_parse(&text, INDEX_32_BITS, sink);
}

void exact_parse_of_log(PhraseLog *log, PhraseSink sink)
{
    if (log->length < SHORT_TEXT + PHRASE_COST * log_phrase_estimate(log) && log_fits_bytes(log)) {
        sort_and_parse(log_write_out(log), sink);
        return;
    }
    HeldParse parse = held_parse_create();
    log_replay(log, 0, held_parse_sink(&parse));
    ARRAY_FREE(log->bytes);
    factorize(&parse, sink);
}

void exact_parse_of_grammar(const Grammar *grammar, PhraseSink sink)
{
    uint16_t codes[256];
    if (grammar->text.n >= RULE_COST * grammar->rules.count ||
        (grammar->text.separators && grammar_number_letters(grammar, codes) == COUNT_OF(codes))) {
        HeldParse parse = held_parse_create();
        grammar_to_phrases(grammar, held_parse_sink(&parse));
        factorize(&parse, sink);
        return;
    }
    progress_phase("writing out the text");
    PlainText text = plain_text_create(grammar->text.n - 1);
    grammar_to_phrases(grammar, plain_text_sink(&text));
    sort_and_parse(text, sink);
}
