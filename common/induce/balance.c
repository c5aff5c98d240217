#include "common/induce/balance.h"

#include "common/base/budget.h"
#include "common/base/hash.h"
#include "common/base/message.h"
#include "common/base/packed.h"
#include "common/base/progress.h"
#include "common/grammar/avl.h"

/* One phrase in PHRASE_STRIDE is sampled. Balancing costs as much as chains of LONG_CHAIN steps. */
enum { PHRASE_STRIDE = TUNED(65, 1), LONG_CHAIN = TUNED(132, 4) };

enum { PHRASES_A_CHECK = 1 << 12 };

static uint64_t chain_length(const HeldParse *parse, uint64_t position)
{
    for (uint64_t steps = 0;; steps++) {
        const uint64_t content = content_of(held_parse_phrase_at(parse, position));
        if (content_kind(content) != HELD_COPY)
            return steps;
        position -= content_value(content);
    }
}

static bool has_long_chains(const HeldParse *parse)
{
    uint64_t copies = 0;
    for (size_t i = 0; i < parse->phrases.count; i++)
        copies += content_kind(content_of(&parse->phrases.at[i])) == HELD_COPY;
    const uint64_t most = 2 * (copies / PHRASE_STRIDE + 1) * LONG_CHAIN;
    uint64_t steps = 0;
    for (size_t first = 0; first < parse->phrases.count && steps <= most; first += PHRASE_STRIDE) {
        const size_t i = min_u64(first + hash_mix(first) % PHRASE_STRIDE, parse->phrases.count - 1);
        steps += chain_length(parse, parse->phrases.at[i].start) +
                 chain_length(parse, parse->phrases.at[i + 1].start - 1);
    }
    return steps > most;
}

typedef struct {
    HeldParse parse;
    const HeldParse *old;
} Rebuilder;

/* A part that is not a copy is one of the old phrases, at its old position. */
static void put_phrase(void *state, Phrase part)
{
    Rebuilder *rebuilder = state;
    const uint64_t position = rebuilder->parse.n;
    const HeldParse *old = rebuilder->old;
    held_parse_add_phrase(&rebuilder->parse,
                          part.source < position ? phrase_content(HELD_COPY, position - part.source)
                                                 : content_of(held_parse_phrase_at(old, position)),
                          part.length);
}

static void balance(HeldParse *old)
{
    AvlBuilder *builder = avl_create();
    const PhraseSink sink = avl_sink(builder);
    for (const HeldPhrase *phrase = old->phrases.at; phrase < old->phrases.at + old->phrases.count;
         phrase++) {
        const uint64_t content = content_of(phrase);
        const uint64_t length = phrase[1].start - phrase->start;
        if ((phrase - old->phrases.at) % PHRASES_A_CHECK == 0)
            budget_require(budget_resident() / 2); /* its table may double */
        if (content_kind(content) == HELD_COPY)
            sink.put(sink.state, (Phrase){phrase->start - content_value(content), length});
        else
            avl_add_slice(builder, length);
    }
    Rebuilder rebuilder = {.old = old};
    avl_finish_slices(builder, (PhraseSink){put_phrase, &rebuilder, NULL});
    report("%zu phrases became %zu", old->phrases.count, rebuilder.parse.phrases.count);
    free(old->phrases.at);
    old->phrases = rebuilder.parse.phrases;
}

/* A copy from within one earlier copy takes that one's source. That suffices for equal records. */
static void shortcut_copies(const HeldParse *parse)
{
    for (HeldPhrase *phrase = parse->phrases.at; phrase < parse->phrases.at + parse->phrases.count;
         phrase++) {
        const uint64_t content = content_of(phrase);
        if (content_kind(content) != HELD_COPY)
            continue;
        const HeldPhrase *source =
            held_parse_phrase_at(parse, phrase->start - content_value(content));
        if (content_kind(content_of(source)) == HELD_COPY &&
            phrase[1].start - content_value(content) <= source[1].start)
            set_content(phrase, content + content_value(content_of(source)));
    }
}

void shorten_chains(HeldParse *parse)
{
    if (!has_long_chains(parse))
        return;
    progress_phase("shortening chains of copies");
    shortcut_copies(parse);
    if (has_long_chains(parse))
        balance(parse);
}
