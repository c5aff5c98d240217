/* Let P(x) be the fingerprint of the text before position x. A tile at t that repeats what stands
 * at s has P(t + k) = (P(t) - P(s)) B^k + P(s + k). For a string, the second and third P are those
 * of the mosaic's letters in a row. */
#include "common/parse/parse_print.h"

#include "common/base/budget.h"
#include "common/base/fingerprinter.h"

enum { LETTERS_A_PREFIX = 128 };

typedef struct {
    const HeldParse *parse;
    Fingerprinter *printer;
    uint64_t *prefixes;    /* of the letters, for each multiple of LETTERS_A_PREFIX */
    uint64_t *differences; /* P(t) - P(s), for each tile */
} ParsePrinter;

static uint64_t print_of_letters(const ParsePrinter *table, uint64_t count)
{
    const uint64_t rest = count % LETTERS_A_PREFIX;
    const uint64_t prefix = table->prefixes[count / LETTERS_A_PREFIX];
    return rest ? print_with_letters(table->printer, prefix,
                                     table->parse->letters.at + (count - rest), rest)
                : prefix;
}

/* P(end), where `end` lies in (t, the tile's end]. A separator keeps just that as its difference.
 */
static uint64_t print_up_to(const ParsePrinter *table, const HeldPhrase *phrase, uint64_t end)
{
    for (uint64_t sum = 0;; phrase = held_parse_phrase_at(table->parse, end - 1)) {
        const uint64_t content = content_of(phrase);
        const uint64_t difference = table->differences[phrase - table->parse->phrases.at];
        if (content_kind(content) == HELD_RUN)
            return fingerprint_multiply_add(difference, 1, sum);
        const uint64_t size = end - phrase->start;
        sum = fingerprint_multiply_add(
            difference, fingerprint_repeat((Fingerprint){0, FINGERPRINT_BASE}, size).shift, sum);
        if (content_kind(content) == HELD_STRING)
            return fingerprint_multiply_add(print_of_letters(table, string_index(content) + size),
                                            1, sum);
        end -= content_value(content);
    }
}

uint64_t held_parse_fingerprint(const HeldParse *parse)
{
    const size_t prefix_count = parse->letters.count / LETTERS_A_PREFIX + 1;
    budget_require((prefix_count + parse->phrases.count) * sizeof(uint64_t));
    const ParsePrinter table = {parse, fingerprinter_create(ORDER_BYTES),
                                allocate_zeroed(prefix_count, sizeof(uint64_t)),
                                allocate_zeroed(parse->phrases.count, sizeof(uint64_t))};
    for (size_t i = 1; i < prefix_count; i++)
        table.prefixes[i] =
            print_with_letters(table.printer, table.prefixes[i - 1],
                               parse->letters.at + (i - 1) * LETTERS_A_PREFIX, LETTERS_A_PREFIX);
    uint64_t print = 0;
    for (size_t i = 1; i < parse->phrases.count; i++) {
        const HeldPhrase *phrase = &parse->phrases.at[i];
        const uint64_t content = content_of(phrase);
        if (content_kind(content) == HELD_RUN) {
            print = table.differences[i] = print_with_symbol(print, (Symbol)content_value(content));
            continue;
        }
        const uint64_t source = phrase->start - content_value(content);
        const uint64_t before =
            content_kind(content) == HELD_STRING
                ? print_of_letters(&table, string_index(content))
                : print_up_to(&table, held_parse_phrase_at(parse, source - 1), source);
        table.differences[i] = fingerprint_multiply_add(before, FINGERPRINT_MODULUS - 1, print);
        print = print_up_to(&table, phrase, phrase[1].start);
    }
    free(table.printer);
    free(table.prefixes);
    free(table.differences);
    return print_with_symbol(print, TERMINATOR);
}
