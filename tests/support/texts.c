#include "tests/support/texts.h"

#include "common/base/hash.h"

enum { FIXED_TEXTS = 5 };

uint64_t random_below(Random *random, uint64_t bound)
{
    /* NOLINTNEXTLINE(*DivideZero): callers give a bound from 1 */
    return hash_pair(random->state++, 1) % bound;
}

/* A number in [1, most], as often small as large. */
static size_t random_scale(Random *random, size_t most)
{
    const uint64_t ceiling = UINT64_C(1) << random_below(random, bit_width(most) + 1);
    return 1 + random_below(random, min_u64(ceiling, most));
}

static void append_copy(ByteArray *bytes, size_t source, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        const uint8_t byte = bytes->at[source + i];
        ARRAY_PUSH(*bytes, byte);
    }
}

static void append_mixture(ByteArray *bytes, Random *random, size_t size)
{
    static const uint64_t alphabets[] = {2, 2, 2, 3, 4, 26, 256};
    const uint64_t sigma = alphabets[random_below(random, COUNT_OF(alphabets))];
    const size_t longest_period = random_scale(random, size);
    while (bytes->count < size) {
        const uint64_t choice = bytes->count ? random_below(random, 6) : 0;
        if (choice < 2) {
            for (size_t i = random_scale(random, choice ? 2 : 12); i > 0; i--)
                ARRAY_PUSH(*bytes, (uint8_t)('a' + random_below(random, sigma)));
        } else if (choice < 4) {
            const size_t period = random_scale(random, min_u64(bytes->count, longest_period));
            const size_t length = random_scale(random, min_u64(period * 64, size / 3 + 1));
            append_copy(bytes, bytes->count - period, length);
        } else {
            const size_t source = random_below(random, bytes->count);
            append_copy(bytes, source, 1 + random_below(random, bytes->count - source));
        }
    }
}

/* Stretches of one period, in any phase and of many lengths, between a few kinds of breaks. */
static void append_broken_period(ByteArray *bytes, Random *random, size_t size)
{
    uint8_t root[32];
    const size_t period = random_scale(random, sizeof root);
    for (size_t i = 0; i < period; i++)
        root[i] = (uint8_t)('b' + random_below(random, 2));
    const size_t longest = period * (8 + random_below(random, 56));
    while (bytes->count < size) {
        const size_t phase = random_below(random, 2) ? random_below(random, period) : 0;
        const size_t length = random_below(random, 2) ? random_below(random, longest)
                                                      : longest >> random_below(random, 3);
        for (size_t i = 0; i < length; i++)
            ARRAY_PUSH(*bytes, root[(phase + i) % period]);
        for (size_t i = random_below(random, 3); i > 0; i--)
            ARRAY_PUSH(*bytes, (uint8_t)('a' + random_below(random, 4)));
    }
}

/* Long repetitions, each with a period that is a suffix of the text before it, so they overlap. */
static void append_overlapping_periods(ByteArray *bytes, Random *random, size_t size)
{
    for (size_t i = 2 + random_below(random, 4); i > 0; i--)
        ARRAY_PUSH(*bytes, (uint8_t)('a' + i));
    while (bytes->count < size) {
        if (random_below(random, 4) == 0)
            ARRAY_PUSH(*bytes, (uint8_t)('a' + random_below(random, 4)));
        const size_t period = 1 + random_below(random, min_u64(bytes->count, 8));
        append_copy(bytes, bytes->count - period, size / 8 + random_below(random, size / 4 + 8));
    }
}

/* A prefix of the Thue-Morse or the Fibonacci word. */
static void append_morphic(ByteArray *bytes, Random *random, size_t size)
{
    const bool fibonacci = random_below(random, 2);
    ARRAY_PUSH(*bytes, 'a');
    ARRAY_PUSH(*bytes, 'b');
    for (size_t i = 1; bytes->count < size; i++) {
        const bool is_a = bytes->at[i] == 'a';
        ARRAY_PUSH(*bytes, is_a || fibonacci ? 'a' : 'b');
        if (is_a || !fibonacci)
            ARRAY_PUSH(*bytes, is_a ? 'b' : 'a');
    }
}

static void append_fixed(ByteArray *bytes, uint64_t seed, size_t max_size)
{
    static const char example[] = "bbabaababababaababa";
    const size_t sizes[FIXED_TEXTS] = {0, 1, max_size, 1024, sizeof example - 1};
    for (size_t i = 0; i < sizes[seed]; i++)
        ARRAY_PUSH(*bytes, seed == 3 ? (uint8_t)i : seed == 4 ? (uint8_t)example[i] : 'a');
}

ByteArray sample_bytes(uint64_t seed, size_t max_size)
{
    Random random = {hash_mix(seed)};
    ByteArray bytes = {0};
    ARRAY_RESERVE(bytes, max_size);
    const size_t size = 1 + random_below(&random, seed % 5 ? max_size : max_size / 16 + 1);
    const uint64_t family = random_below(&random, 16);
    if (seed < FIXED_TEXTS)
        append_fixed(&bytes, seed, max_size);
    else if (family == 0)
        append_morphic(&bytes, &random, size);
    else if (family < 4)
        append_overlapping_periods(&bytes, &random, size);
    else if (family < 8)
        append_broken_period(&bytes, &random, size);
    else
        append_mixture(&bytes, &random, size);
    bytes.count = min_u64(bytes.count, max_size);
    return bytes;
}

Text sample_text(uint64_t seed, size_t max_size)
{
    Random random = {hash_mix(~seed)};
    ByteArray bytes = sample_bytes(seed, max_size);
    const bool collection = seed >= FIXED_TEXTS && seed % 4 == 0;
    const size_t record_size = random_scale(&random, bytes.count + 1);
    Text text = {0};
    Symbol separators = 0;
    for (size_t i = 0; i < bytes.count; i++) {
        const bool ends = i + 1 == bytes.count || random_below(&random, record_size) == 0;
        ARRAY_PUSH(text, collection && ends ? ++separators : FIRST_LETTER + bytes.at[i]);
    }
    ARRAY_PUSH(text, TERMINATOR);
    ARRAY_FREE(bytes);
    return text;
}

PhraseArray sample_parse(const Text *text, uint64_t seed)
{
    Random random = {hash_pair(seed, text->count)};
    PhraseArray parse = {0};
    for (size_t position = 0; position + 1 < text->count;) {
        Phrase best = {text->at[position], 0};
        for (size_t tries = position ? random_scale(&random, 4 * position) : 0; tries; tries--) {
            const size_t source = position - random_scale(&random, position);
            size_t length = 0;
            while (text->at[source + length] == text->at[position + length])
                length++;
            if (length > best.length)
                best = (Phrase){source, length};
            if (length > 64 && random_below(&random, 8) == 0)
                break;
        }
        ARRAY_PUSH(parse, best);
        position += phrase_span(best);
    }
    return parse;
}
