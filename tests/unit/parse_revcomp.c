/* Both strands from the parse of one, against reverse complements made letter by letter. */
#include "common/base/numbers.h"
#include "common/grammar/strands.h"
#include "common/parse/checker.h"
#include "common/parse/revcomp.h"
#include "tests/support/check.h"
#include "tests/support/spelling.h"

static Symbol base(size_t index)
{
    return letter_of_byte(ORDER_DNA, (uint8_t) "ACNGT"[index]);
}

static Symbol partner(Symbol letter)
{
    size_t index = 0;
    while (base(index) != letter)
        index++;
    return base(4 - index);
}

static Text sample_records(Random *random, uint64_t seed)
{
    ByteArray bytes = sample_bytes(seed, 3000);
    const uint64_t mean_length = UINT64_C(1) << random_below(random, 13);
    Text text = {0};
    Symbol separators = 0;
    for (size_t i = 0; i < bytes.count; i++) {
        while (random_below(random, mean_length + 1) == 0)
            ARRAY_PUSH(text, ++separators);
        ARRAY_PUSH(text, base(bytes.at[i] % 5));
    }
    ARRAY_PUSH(text, ++separators);
    ARRAY_FREE(bytes);
    return text;
}

static Text both_strands(Text one)
{
    Text both = {0};
    for (size_t i = 0; i < one.count; i++) {
        ARRAY_PUSH(both, is_letter(one.at[i]) ? one.at[i] : 2 * one.at[i] - 1);
        if (is_letter(one.at[i]))
            continue;
        for (size_t j = i; j && is_letter(one.at[j - 1]); j--)
            ARRAY_PUSH(both, partner(one.at[j - 1]));
        ARRAY_PUSH(both, 2 * one.at[i]);
    }
    return both;
}

static PhraseArray with_revcomps(PhraseArray phrases, Random *random, size_t allowance)
{
    PhraseArray result = {0};
    Revcomp *revcomp = revcomp_create(allowance, collecting_sink(&result));
    send_phrases(phrases, random, revcomp_sink(revcomp));
    revcomp_free(revcomp);
    return result;
}

static Strands strands_of(PhraseArray phrases)
{
    HeldParse parse = held_parse_create();
    for (size_t i = 0; i < phrases.count; i++)
        held_parse_sink(&parse).put(&parse, phrases.at[i]);
    const Strands strands = strands_by_letters(&parse);
    held_parse_free(&parse);
    return strands;
}

/* One changed letter anywhere makes it one strand, however the text is parsed. */
static void check_strands(Text both, Random *random)
{
    Text text = {0};
    for (size_t i = 0; i < both.count; i++)
        ARRAY_PUSH(text, both.at[i]);
    ARRAY_PUSH(text, TERMINATOR);
    const size_t place = random_below(random, text.count);
    for (size_t changes = 0; changes < 2 && is_letter(text.at[place]); changes++) {
        PhraseArray phrases = sample_parse(&text, random->state);
        CHECK(strands_of(phrases) == (changes ? STRANDS_ONE : STRANDS_BOTH));
        ARRAY_FREE(phrases);
        text.at[place] = base(text.at[place] == base(0));
    }
    ARRAY_FREE(text);
}

static void check_revcomp(Text one, PhraseArray phrases, Random *random)
{
    Text both = both_strands(one);
    const size_t allowance = random_below(random, 4) ? SIZE_MAX / 2 : 1 + random_below(random, 500);
    PhraseArray result = with_revcomps(phrases, random, allowance);
    check_spells_text(result, both);
    size_t letters = 0;
    for (size_t i = 0; i < one.count; i++)
        letters += is_letter(one.at[i]);
    CHECK(strands_of(result) == (letters ? STRANDS_BOTH : STRANDS_ONE));
    check_strands(both, random);
    ARRAY_FREE(result);
    ARRAY_FREE(both);
    ARRAY_FREE(phrases);
    ARRAY_FREE(one);
}

static void test_sample(uint64_t seed)
{
    Random random = {seed};
    Text one = sample_records(&random, seed);
    ARRAY_PUSH(one, TERMINATOR);
    const PhraseArray phrases = sample_parse(&one, seed);
    one.count--;
    CHECK(one.count < 1000 || seed < 5 || strands_of(phrases) == STRANDS_ONE);
    check_revcomp(one, phrases, &random);
}

/* Copies of copies, near and far, so that periods nest and begin in other records. */
static void test_tangle(uint64_t seed)
{
    Random random = {seed};
    Text one = {0};
    PhraseArray phrases = {0};
    Symbol separators = 0;
    ARRAY_RESERVE(one, 1);
    for (size_t left = 1 + random_below(&random, 100); left--;) {
        const uint64_t distance = 1 + random_below(&random, 1U << random_below(&random, 12));
        const uint64_t most =
            distance > one.count ? 0 : random_below(&random, 400) / 4 * (left % 9);
        Phrase phrase = {one.count - distance, 0};
        for (; left && phrase.length < most && is_letter(one.at[one.count - distance]);
             phrase.length++)
            ARRAY_PUSH(one, one.at[one.count - distance]);
        if (!phrase.length) {
            const bool ends = !left || random_below(&random, 12) == 0;
            phrase.source = ends ? ++separators : base(random_below(&random, 5));
            ARRAY_PUSH(one, (Symbol)phrase.source);
        }
        ARRAY_PUSH(phrases, phrase);
    }
    check_revcomp(one, phrases, &random);
}

/* Runs that could never be written out, of a letter that the record takes from the one before. */
static void test_long_runs(void)
{
    const uint64_t run = UINT64_C(1) << 40;
    Phrase given[] = {{base(2), 0}, {1, 0}, {0, 1}, {2, run}, {base(0), 0}, {2, run * 100}, {2, 0}};
    PhraseArray result =
        with_revcomps((PhraseArray){given, COUNT_OF(given), 0}, &(Random){0}, 1000);
    ParseChecker checker = {0};
    for (size_t i = 0; i < result.count; i++)
        CHECK(!checker_accept(&checker, result.at[i]));
    CHECK(checker.position == 2 * (101 * run + 5) && result.count < 30);
    checker_free(&checker);
    ARRAY_FREE(result);
}

int main(void)
{
    check_seeds(test_sample, 100);
    check_seeds(test_tangle, 500);
    test_long_runs();
    return EXIT_SUCCESS;
}
