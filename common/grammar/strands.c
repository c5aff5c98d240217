#include "common/grammar/strands.h"

#include "common/base/packed.h"
#include "common/grammar/lce.h"
#include "common/grammar/recompress.h"

enum { COMPARED_AT_ONCE = 1 << 12, LETTERS_PER_PHRASE = 16 };

typedef enum { PAIRS_DIFFER, PAIRS_MATCH, TOO_MANY_LETTERS } Comparison;

bool lengths_pair(const uint64_t *ends, size_t count, uint64_t start)
{
    for (size_t i = 0; i + 1 < count; start = ends[i + 1] + 1, i += 2)
        if (ends[i + 1] - ends[i] != ends[i] - start + 1)
            return false;
    return count % 2 == 0;
}

/* The opposite position on the other strand: its reflection in the separator between the two. */
static uint64_t opposite_of(const U64Array *ends, uint64_t position)
{
    return 2 * ends->at[lower_bound(ends->at, ends->count, position) / 2 * 2] - position;
}

static bool letters_match(HeldParse *parse, uint64_t position, uint64_t other, uint64_t size)
{
    uint8_t letters[2][COMPARED_AT_ONCE];
    for (size_t part = 0; size; size -= part, position += part, other -= part) {
        part = min_u64(size, COMPARED_AT_ONCE);
        held_parse_spell(parse, position, part, letters[0]);
        held_parse_spell(parse, other + 1 - part, part, letters[1]);
        for (size_t i = 0; i < part; i++)
            if (letters[0][i] != complement(letters[1][part - 1 - i]))
                return false;
    }
    return true;
}

/* Compares the record [start, end) with the next. Requires that all earlier pairs match. */
static Comparison compare_pair(HeldParse *parse, const U64Array *ends, uint64_t start, uint64_t end,
                               uint64_t *allowance)
{
    for (uint64_t position = start, size = 0; position < end; position += size) {
        const uint64_t other = 2 * end - position;
        const HeldPhrase *phrases[] = {held_parse_phrase_at(parse, position + 1),
                                       held_parse_phrase_at(parse, other + 1)};
        const uint64_t contents[] = {content_of(phrases[0]), content_of(phrases[1])};
        size = min_u64(phrases[0][1].start - position - 1, other + 2 - phrases[1]->start);
        const uint64_t source = position - content_value(contents[0]);
        const bool is_implied = content_kind(contents[0]) == HELD_COPY &&
                                content_kind(contents[1]) == HELD_COPY && source < start &&
                                opposite_of(ends, source) == other - content_value(contents[1]);
        if (is_implied)
            continue;
        if (size > *allowance)
            return TOO_MANY_LETTERS;
        *allowance -= size;
        if (!letters_match(parse, position, other, size))
            return PAIRS_DIFFER;
    }
    return PAIRS_MATCH;
}

/* Puts the reverse complement of a text after it. */
typedef struct {
    PhraseSink sink;
    uint64_t length, separators;
} RevcompWriter;

static void put_revcomp_phrase(void *state, Phrase phrase)
{
    RevcompWriter *writer = state;
    if (phrase.length)
        phrase.source += writer->length;
    else if (is_letter((Symbol)phrase.source))
        phrase.source = FIRST_LETTER + complement((uint8_t)phrase.source);
    else
        phrase.source = ++writer->separators;
    writer->sink.put(writer->sink.state, phrase);
}

/* Its time depends on the phrases only, but each costs as much as hundreds of letters. */
static Comparison compare_in_grammar(const HeldParse *parse, const U64Array *ends)
{
    Recompressor *builders[] = {recompressor_create(0), recompressor_create(0)};
    held_parse_replay(parse, recompressor_sink(builders[0]));
    held_parse_replay(parse, recompressor_sink(builders[1]));
    Grammar grammar = recompressor_finish(builders[0], ORDER_DNA);
    RevcompWriter writer = {recompressor_sink(builders[1]), parse->n - 1, ends->count};
    grammar_to_reversed_phrases(&grammar, (PhraseSink){put_revcomp_phrase, &writer, NULL});
    grammar_free(&grammar);
    grammar = recompressor_finish(builders[1], ORDER_DNA);
    bool matches = true;
    for (uint64_t i = 0, start = 0; matches && i < ends->count; start = ends->at[i + 1] + 1, i += 2)
        matches = start + grammar_lce(&grammar, start, 2 * writer.length - ends->at[i + 1]) >=
                  ends->at[i];
    grammar_free(&grammar);
    return matches ? PAIRS_MATCH : PAIRS_DIFFER;
}

Strands strands_by_letters(HeldParse *parse)
{
    U64Array ends = held_parse_separators(parse);
    const bool may_pair = parse->letters.count && ends.count && ARRAY_LAST(ends) + 2 == parse->n &&
                          lengths_pair(ends.at, ends.count, 0);
    uint64_t allowance =
        (parse->letters.count + LETTERS_PER_PHRASE * parse->phrases.count) * TUNED(4096, 3) / 16;
    Comparison result = may_pair ? PAIRS_MATCH : PAIRS_DIFFER;
    for (size_t i = 0; result == PAIRS_MATCH && i < ends.count; i += 2)
        result = compare_pair(parse, &ends, i ? ends.at[i - 1] + 1 : 0, ends.at[i], &allowance);
    if (result == TOO_MANY_LETTERS)
        result = compare_in_grammar(parse, &ends);
    ARRAY_FREE(ends);
    return result == PAIRS_MATCH ? STRANDS_BOTH : STRANDS_ONE;
}

Strands strands_of_log(const PhraseLog *log)
{
    if (!log->separators || log->separators % 2)
        return STRANDS_ONE;
    HeldParse parse = held_parse_create();
    log_replay(log, 0, held_parse_sink(&parse));
    const Strands strands = strands_by_letters(&parse);
    held_parse_free(&parse);
    return strands;
}
