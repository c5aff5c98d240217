/* Records of any bytes are parsed, fingerprinted and dropped, against the text written out. */
#include "common/base/hash.h"
#include "common/parse/byte_records.h"
#include "common/parse/drop_records.h"
#include "common/parse/parse_fingerprint.h"
#include "common/parse/streaming.h"
#include "tests/support/check.h"
#include "tests/support/spelling.h"

/* Each record is some stretches of one seeded text, so that they copy from each other. */
static Text sample_records(Random *random, uint64_t seed)
{
    ByteArray bytes = sample_bytes(seed, 2000);
    Text text = {0};
    const uint64_t count = 1 + random_below(random, 12);
    for (Symbol separator = 1; separator <= count; separator++) {
        for (uint64_t stretches = random_below(random, 4); stretches; stretches--) {
            const size_t to = random_below(random, bytes.count + 1);
            for (size_t i = random_below(random, to + 1); i < to; i++)
                ARRAY_PUSH(text, FIRST_LETTER + bytes.at[i]);
        }
        ARRAY_PUSH(text, separator);
    }
    ARRAY_FREE(bytes);
    return text;
}

static PhraseArray parse_bytes(Text text, Random *random)
{
    PhraseArray phrases = {0};
    const TextSink parser = byte_records_parser((size_t)SMALLEST_WINDOW << random_below(random, 6),
                                                collecting_sink(&phrases));
    uint8_t piece[700];
    size_t size = 0;
    for (size_t i = 0; i < text.count; i++) {
        if (is_letter(text.at[i]))
            piece[size++] = (uint8_t)text.at[i];
        if (!is_letter(text.at[i]) || size == sizeof piece || !random_below(random, 300)) {
            parser.append(parser.state, piece, size);
            size = 0;
        }
        if (!is_letter(text.at[i]))
            parser.end_record(parser.state);
    }
    parser.finish(parser.state);
    return phrases;
}

static void check_fingerprint(const HeldParse *parse, Text text)
{
    Fingerprint print = EMPTY_FINGERPRINT;
    for (size_t i = 0; i <= text.count; i++)
        print = fingerprint_join(print,
                                 fingerprint_of_symbol(i < text.count ? text.at[i] : TERMINATOR));
    CHECK(held_parse_fingerprint(parse) == print.value);
}

static void check_dropping(const HeldParse *parse, Text text, Random *random)
{
    RangeArray dropped = {0};
    Text kept = {0};
    Symbol separators = 0;
    const uint64_t odds = random_below(random, 4);
    for (size_t start = 0, end = 0; end < text.count; start = end) {
        while (is_letter(text.at[end++]))
            continue;
        if (random_below(random, 4) <= odds) {
            ARRAY_PUSH(dropped, (Range){start, end});
            continue;
        }
        for (size_t i = start; i < end; i++)
            ARRAY_PUSH(kept, i + 1 < end ? text.at[i] : ++separators);
    }
    PhraseArray phrases = {0};
    held_parse_replay_without(parse, &dropped, collecting_sink(&phrases));
    check_spells_text(phrases, kept);
    ARRAY_FREE(phrases);
    ARRAY_FREE(kept);
    ARRAY_FREE(dropped);
}

static void check_parse(PhraseArray phrases, Text text, Random *random)
{
    check_spells_text(phrases, text);
    HeldParse parse = held_parse_create();
    send_phrases(phrases, random, held_parse_sink(&parse));
    check_fingerprint(&parse, text);
    for (int i = 0; i < 4; i++)
        check_dropping(&parse, text, random);
    held_parse_free(&parse);
    ARRAY_FREE(phrases);
}

static void test_sample(uint64_t seed)
{
    Random random = {seed};
    Text text = sample_records(&random, seed);
    check_parse(parse_bytes(text, &random), text, &random);
    ARRAY_PUSH(text, TERMINATOR);
    const PhraseArray phrases = sample_parse(&text, seed);
    text.count--;
    check_parse(phrases, text, &random);
    ARRAY_FREE(text);
}

/* A run that could never be written out, and that only a dropped record spells. */
static void test_long_run(void)
{
    const uint64_t run = UINT64_C(1) << 50;
    const Phrase given[] = {{FIRST_LETTER, 0}, {0, run}, {1, 0}, {3, run - 3}, {2, 0}};
    HeldParse parse = held_parse_create();
    for (size_t i = 0; i < COUNT_OF(given); i++)
        held_parse_sink(&parse).put(&parse, given[i]);
    HeldParse rest = held_parse_create();
    held_parse_replay_without(&parse, &(RangeArray){&(Range){0, run + 2}, 1, 1},
                              held_parse_sink(&rest));
    const Fingerprint print = fingerprint_join(
        fingerprint_repeat(fingerprint_of_symbol(FIRST_LETTER), run - 3),
        fingerprint_join(fingerprint_of_symbol(1), fingerprint_of_symbol(TERMINATOR)));
    CHECK(rest.n == run - 1 && held_parse_fingerprint(&rest) == print.value);
    held_parse_free(&rest);
    held_parse_free(&parse);
}

int main(void)
{
    check_seeds(test_sample, 150);
    test_long_run();
    return EXIT_SUCCESS;
}
