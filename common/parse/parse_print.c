/* Let P(x) be the fingerprint of the text before position x. A tile at t that repeats what stands
 * at s has P(t + k) = (P(t) - P(s)) B^k + P(s + k). For a string, the second and third P are those
 * of the mosaic's letters in a row. */
#include "common/parse/parse_print.h"

#include "common/base/budget.h"
#include "common/base/fingerprinter.h"

enum { LETTERS_A_PREFIX = 128 };

typedef struct {
    const Mosaic *mosaic;
    Fingerprinter *printer;
    uint64_t *prefixes;    /* of the letters, for each multiple of LETTERS_A_PREFIX */
    uint64_t *differences; /* P(t) - P(s), for each tile */
} ParsePrinter;

static uint64_t print_of_letters(const ParsePrinter *parse, uint64_t count)
{
    const uint64_t rest = count % LETTERS_A_PREFIX;
    const uint64_t prefix = parse->prefixes[count / LETTERS_A_PREFIX];
    return rest ? print_with_letters(parse->printer, prefix,
                                     parse->mosaic->letters.at + (count - rest), rest)
                : prefix;
}

/* P(end), where `end` lies in (t, the tile's end]. A separator keeps just that as its difference.
 */
static uint64_t print_up_to(const ParsePrinter *parse, const Tile *tile, uint64_t end)
{
    for (uint64_t sum = 0;; tile = mosaic_tile_at(parse->mosaic, end - 1)) {
        const uint64_t content = content_of(tile);
        const uint64_t difference = parse->differences[tile - parse->mosaic->tiles.at];
        if (content_kind(content) == TILE_SOLID)
            return fingerprint_multiply_add(difference, 1, sum);
        const uint64_t size = end - tile->start;
        sum = fingerprint_multiply_add(
            difference, fingerprint_repeat((Fingerprint){0, FINGERPRINT_BASE}, size).shift, sum);
        if (content_kind(content) == TILE_STRING)
            return fingerprint_multiply_add(print_of_letters(parse, string_index(content) + size),
                                            1, sum);
        end -= content_value(content);
    }
}

uint64_t mosaic_fingerprint(const Mosaic *mosaic)
{
    const size_t prefix_count = mosaic->letters.count / LETTERS_A_PREFIX + 1;
    budget_require((prefix_count + mosaic->tiles.count) * sizeof(uint64_t));
    const ParsePrinter parse = {mosaic, fingerprinter_create(ORDER_BYTES),
                                allocate_zeroed(prefix_count, sizeof(uint64_t)),
                                allocate_zeroed(mosaic->tiles.count, sizeof(uint64_t))};
    for (size_t i = 1; i < prefix_count; i++)
        parse.prefixes[i] =
            print_with_letters(parse.printer, parse.prefixes[i - 1],
                               mosaic->letters.at + (i - 1) * LETTERS_A_PREFIX, LETTERS_A_PREFIX);
    uint64_t print = 0;
    for (size_t i = 1; i < mosaic->tiles.count; i++) {
        const Tile *tile = &mosaic->tiles.at[i];
        const uint64_t content = content_of(tile);
        if (content_kind(content) == TILE_SOLID) {
            print = parse.differences[i] = print_with_symbol(print, (Symbol)content_value(content));
            continue;
        }
        const uint64_t source = tile->start - content_value(content);
        const uint64_t before =
            content_kind(content) == TILE_STRING
                ? print_of_letters(&parse, string_index(content))
                : print_up_to(&parse, mosaic_tile_at(mosaic, source - 1), source);
        parse.differences[i] = fingerprint_multiply_add(before, FINGERPRINT_MODULUS - 1, print);
        print = print_up_to(&parse, tile, tile[1].start);
    }
    free(parse.printer);
    free(parse.prefixes);
    free(parse.differences);
    return print_with_symbol(print, TERMINATOR);
}
