#include "common/parse/held_parse.h"

#include <string.h>

#include "common/base/budget.h"
#include "common/base/numbers.h"

enum { SHORT_COPY = 48, MOST_STEPS = 2 * SHORT_COPY };

static void lengthen(HeldParse *parse, uint64_t length)
{
    parse->phrases.at[parse->phrases.count].start = parse->n += length;
}

void held_parse_add_phrase(HeldParse *parse, uint64_t content, uint64_t length)
{
    HeldPhraseArray *phrases = &parse->phrases;
    const bool goes_on = phrases->count && content_kind(content) == HELD_COPY &&
                         content == content_of(&ARRAY_LAST(*phrases)) &&
                         parse->n + length - ARRAY_LAST(*phrases).start <= content_value(content);
    if (!goes_on) {
        budget_spend(sizeof(HeldPhrase));
        ARRAY_RESERVE(*phrases, phrases->count + 2);
        phrases->at[phrases->count].start = parse->n;
        set_content(&phrases->at[phrases->count++], content);
    }
    lengthen(parse, length);
}

HeldParse held_parse_create(void)
{
    HeldParse parse = {0};
    held_parse_add_phrase(&parse, phrase_content(HELD_RUN, TERMINATOR), 1);
    return parse;
}

void held_parse_free(HeldParse *parse)
{
    ARRAY_FREE(parse->phrases);
    ARRAY_FREE(parse->letters);
    ARRAY_FREE(parse->pending);
}

static void put_string(void *state, const uint8_t *ranks, size_t count)
{
    HeldParse *parse = state;
    ByteArray *letters = &parse->letters;
    for (size_t size; count; ranks += size, count -= size) {
        const uint64_t last = content_of(&ARRAY_LAST(parse->phrases));
        if (content_kind(last) != HELD_STRING || string_count(last) == LONGEST_STRING)
            held_parse_add_phrase(parse, string_content(letters->count, 0), 0);
        HeldPhrase *phrase = &ARRAY_LAST(parse->phrases);
        size = min_u64(count, LONGEST_STRING - string_count(content_of(phrase)));
        ARRAY_RESERVE(*letters, letters->count + size);
        memcpy(letters->at + letters->count, ranks, size);
        letters->count += size;
        budget_spend(size);
        set_content(phrase, content_of(phrase) + size);
        lengthen(parse, size);
    }
}

/* False if that would visit more than `steps` phrases. The stack has ranges, the next on top. */
static bool spell(HeldParse *parse, uint64_t from, uint64_t to, uint8_t *ranks, uint64_t steps)
{
    U64Array *pending = &parse->pending;
    pending->count = 0;
    for (; from < to || pending->count; steps--) {
        if (!steps)
            return false;
        if (from == to) {
            to = pending->at[--pending->count];
            from = pending->at[--pending->count];
        }
        const HeldPhrase *phrase = held_parse_phrase_at(parse, from);
        const uint64_t content = content_of(phrase);
        const uint64_t end = min_u64(to, phrase[1].start);
        if (content_kind(content) == HELD_STRING) {
            const uint64_t index = string_index(content) + (from - phrase->start);
            ranks = mempcpy(ranks, parse->letters.at + index, end - from);
            from = end;
            continue;
        }
        if (end < to) {
            ARRAY_PUSH(*pending, end);
            ARRAY_PUSH(*pending, to);
        }
        from -= content_value(content);
        to = end - content_value(content);
    }
    return true;
}

void held_parse_spell(HeldParse *parse, uint64_t from, size_t count, uint8_t *ranks)
{
    spell(parse, from + 1, from + 1 + count, ranks, UINT64_MAX);
}

static void put_copy(HeldParse *parse, uint64_t source, uint64_t length)
{
    uint8_t ranks[SHORT_COPY];
    if (length < SHORT_COPY && spell(parse, source, source + length, ranks, MOST_STEPS))
        put_string(parse, ranks, length);
    else
        held_parse_add_phrase(parse, phrase_content(HELD_COPY, parse->n - source), length);
}

static void put_separator(HeldParse *parse, uint64_t separator)
{
    parse->separators++;
    held_parse_add_phrase(parse, phrase_content(HELD_RUN, separator), 1);
}

static void put_phrase(void *state, Phrase phrase)
{
    HeldParse *parse = state;
    if (!phrase.length && is_letter((Symbol)phrase.source))
        put_string(parse, &(uint8_t){(uint8_t)phrase.source}, 1);
    else if (!phrase.length)
        put_separator(parse, phrase.source);
    while (phrase.length) { /* a copy that overlaps itself doubles */
        const uint64_t length = min_u64(phrase.length, parse->n - 1 - phrase.source);
        put_copy(parse, phrase.source + 1, length);
        phrase.length -= length;
    }
}

PhraseSink held_parse_sink(HeldParse *parse)
{
    return (PhraseSink){put_phrase, parse, put_string};
}

void held_parse_replay(const HeldParse *parse, PhraseSink sink)
{
    held_parse_replay_phrases(parse, (Range){0, parse->phrases.count}, sink);
}

void held_parse_replay_phrases(const HeldParse *parse, Range phrases, PhraseSink sink)
{
    for (size_t i = max_u64(phrases.from, 1); i < phrases.to; i++) {
        const HeldPhrase *phrase = &parse->phrases.at[i];
        const uint64_t content = content_of(phrase);
        const uint64_t length = phrase[1].start - phrase->start;
        if (content_kind(content) == HELD_STRING)
            sink_string(sink, parse->letters.at + string_index(content), length);
        else if (content_kind(content) == HELD_COPY)
            sink.put(sink.state, (Phrase){phrase->start - 1 - content_value(content), length});
        else
            sink.put(sink.state, (Phrase){content_value(content), 0});
    }
}

U64Array held_parse_separators(const HeldParse *parse)
{
    U64Array positions = {0};
    budget_require(parse->separators * sizeof(uint64_t));
    ARRAY_RESERVE(positions, parse->separators);
    for (size_t i = 1; i < parse->phrases.count; i++)
        if (content_kind(content_of(&parse->phrases.at[i])) == HELD_RUN)
            ARRAY_PUSH(positions, parse->phrases.at[i].start - 1);
    return positions;
}
