/* Let P(x) be the fingerprint of the text before position x. A phrase at t that repeats what stands
 * at s has P(t + k) = (P(t) - P(s)) B^k + P(s + k). For a string, the second and third P are those
 * of the parse's `letters`. */
#include "common/parse/parse_fingerprint.h"

#include "common/base/budget.h"
#include "common/base/fingerprinter.h"

enum { LETTERS_A_PREFIX = 128 };

typedef struct {
    const HeldParse *parse;
    Fingerprinter *tables;
    uint64_t *prefixes;    /* of the letters, for each multiple of LETTERS_A_PREFIX */
    uint64_t *differences; /* P(t) - P(s), for each phrase */
} Prefixes;

static uint64_t hash_of_letters(const Prefixes *known, uint64_t count)
{
    const uint64_t rest = count % LETTERS_A_PREFIX;
    const uint64_t prefix = known->prefixes[count / LETTERS_A_PREFIX];
    return rest ? fingerprint_add_letters(known->tables, prefix,
                                          known->parse->letters.at + (count - rest), rest)
                : prefix;
}

/* P(end), for `end` in (t, the phrase's end]. A separator keeps just that as its difference. */
static uint64_t hash_up_to(const Prefixes *known, const HeldPhrase *phrase, uint64_t end)
{
    for (uint64_t sum = 0;; phrase = held_parse_phrase_at(known->parse, end - 1)) {
        const uint64_t content = content_of(phrase);
        const uint64_t difference = known->differences[phrase - known->parse->phrases.at];
        if (content_kind(content) == HELD_RUN)
            return fingerprint_multiply_add(difference, 1, sum);
        const uint64_t size = end - phrase->start;
        sum = fingerprint_multiply_add(
            difference, fingerprint_repeat((Fingerprint){0, FINGERPRINT_BASE}, size).shift, sum);
        if (content_kind(content) == HELD_STRING)
            return fingerprint_multiply_add(hash_of_letters(known, string_index(content) + size), 1,
                                            sum);
        end -= content_value(content);
    }
}

uint64_t held_parse_fingerprint(const HeldParse *parse)
{
    const size_t prefix_count = parse->letters.count / LETTERS_A_PREFIX + 1;
    budget_require((prefix_count + parse->phrases.count) * sizeof(uint64_t));
    const Prefixes known = {parse, fingerprinter_create(ORDER_BYTES),
                            allocate_zeroed(prefix_count, sizeof(uint64_t)),
                            allocate_zeroed(parse->phrases.count, sizeof(uint64_t))};
    for (size_t i = 1; i < prefix_count; i++)
        known.prefixes[i] = fingerprint_add_letters(known.tables, known.prefixes[i - 1],
                                                    parse->letters.at + (i - 1) * LETTERS_A_PREFIX,
                                                    LETTERS_A_PREFIX);
    uint64_t hash = 0;
    for (size_t i = 1; i < parse->phrases.count; i++) {
        const HeldPhrase *phrase = &parse->phrases.at[i];
        const uint64_t content = content_of(phrase);
        if (content_kind(content) == HELD_RUN) {
            hash = known.differences[i] =
                fingerprint_add_symbol(hash, (Symbol)content_value(content));
            continue;
        }
        const uint64_t source = phrase->start - content_value(content);
        const uint64_t before =
            content_kind(content) == HELD_STRING
                ? hash_of_letters(&known, string_index(content))
                : hash_up_to(&known, held_parse_phrase_at(parse, source - 1), source);
        known.differences[i] = fingerprint_multiply_add(before, FINGERPRINT_MODULUS - 1, hash);
        hash = hash_up_to(&known, phrase, phrase[1].start);
    }
    free(known.tables);
    free(known.prefixes);
    free(known.differences);
    return fingerprint_add_symbol(hash, TERMINATOR);
}
