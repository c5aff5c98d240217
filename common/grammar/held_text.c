#include "common/grammar/held_text.h"

#include "common/base/progress.h"
#include "common/grammar/avl.h"
#include "common/grammar/expand.h"

enum { GRAMMAR_BYTES_PER_PHRASE = 64 };

struct HeldText {
    Grammar grammar;
    Expander *expander; /* NULL if the text is in `bytes` */
    uint8_t *bytes;
};

HeldText *hold_grammar(Grammar grammar)
{
    HeldText *text = allocate_zeroed(1, sizeof *text);
    text->grammar = grammar;
    text->expander = expander_create(&text->grammar);
    return text;
}

static HeldText *hold_plain_text(PlainText plain, Order order)
{
    HeldText *text = allocate_zeroed(1, sizeof *text);
    uint8_t *bytes = text->bytes = plain.letters.at;
    for (size_t i = 0; order != ORDER_BYTES && i < plain.letters.count; i++)
        bytes[i] = byte_of_letter(order, FIRST_LETTER + bytes[i]);
    for (size_t i = 0; i < plain.separators.count; i++)
        bytes[plain.separators.at[i]] = printed_byte(order, (Symbol)i + 1);
    ARRAY_FREE(plain.separators);
    return text;
}

HeldText *hold_parse(PhraseLog *log, Order order)
{
    if (log->length < GRAMMAR_BYTES_PER_PHRASE * log_phrase_estimate(log))
        return hold_plain_text(log_write_out(log), order);
    progress_phase("building a grammar");
    AvlBuilder *builder = avl_create();
    log_replay(log, 0, avl_sink(builder));
    ARRAY_FREE(log->bytes);
    return hold_grammar(avl_finish(builder, order));
}

void held_text_append(HeldText *text, uint64_t start, uint64_t end, TextSink sink)
{
    if (text->expander)
        expander_append(text->expander, start, end, sink);
    else
        sink.append(sink.state, text->bytes + start, end - start);
}

void held_text_free(HeldText *text)
{
    if (text->expander)
        expander_free(text->expander);
    grammar_free(&text->grammar);
    free(text->bytes);
    free(text);
}
