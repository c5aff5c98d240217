/* The neighbours of each suffix among the earlier ones, and the parse that they give, equal brute
 * force. */
#include "common/measure/factorize.h"
#include "common/base/threads.h"
#include "common/measure/neighbours.h"
#include "tests/support/check.h"
#include "tests/support/oracle.h"
#include "tests/support/spelling.h"

enum { MAX_SIZE = 1500, BASE_SIZE = 60 };

/* Copies of a short text's own parts, some overlapping and some changed, make few long pieces. */
static Text repetitive_text(uint64_t seed)
{
    Random random = {seed};
    Text text = sample_text(seed, BASE_SIZE);
    text.count--;
    ARRAY_PUSH(text, FIRST_LETTER);
    for (const size_t size = random_below(&random, MAX_SIZE); text.count < size;) {
        size_t source =
            text.count - 1 - random_below(&random, 1 + random_below(&random, text.count));
        for (size_t left = random_below(&random, 200); left && is_letter(text.at[source]); left--) {
            const Symbol letter = text.at[source++];
            ARRAY_PUSH(text, letter);
        }
        if (!random_below(&random, 3))
            ARRAY_PUSH(text, FIRST_LETTER + (Symbol)random_below(&random, 2));
    }
    ARRAY_PUSH(text, TERMINATOR);
    return text;
}

static NeighbourFinder *finder_of_rows(const Text *text, const uint32_t *suffixes,
                                       uint32_t positions_a_piece)
{
    KeyedArray firsts = {0};
    KeyedArray lasts = {0};
    for (size_t row = 0; row < text->count; row++) {
        if (!row || cyclic_symbol(text, (int64_t)suffixes[row] - 1) !=
                        cyclic_symbol(text, (int64_t)suffixes[row - 1] - 1)) {
            const Keyed start = {suffixes[row], (uint32_t)firsts.count};
            ARRAY_PUSH(firsts, start);
            ARRAY_PUSH(lasts, start);
        }
        ARRAY_LAST(lasts).key = suffixes[row];
    }
    return neighbour_finder_create(&firsts, &lasts, text->count, positions_a_piece);
}

static uint64_t next_earlier(const uint32_t *suffixes, size_t n, size_t row, size_t step)
{
    size_t other = row;
    while (suffixes[other] >= suffixes[row])
        other = (other + step) % n;
    return suffixes[other];
}

static void check_neighbours(const Text *text, uint32_t positions_a_piece, uint64_t stride)
{
    const size_t n = text->count;
    SuffixArray array = oracle_suffix_array(text);
    size_t *rows = allocate(n, sizeof *rows);
    for (size_t row = 0; row < n; row++)
        rows[array.suffixes[row]] = row;
    NeighbourFinder *finder = finder_of_rows(text, array.suffixes, positions_a_piece);
    for (uint64_t position = 1; position < n; position += stride) {
        uint64_t neighbours[2];
        find_neighbours(finder, position, neighbours);
        CHECK(neighbours[0] == next_earlier(array.suffixes, n, rows[position], 1));
        CHECK(neighbours[1] == next_earlier(array.suffixes, n, rows[position], n - 1));
    }
    neighbour_finder_free(finder);
    free(rows);
    suffix_array_free(&array);
}

static void check_phrases(const Text *text, uint64_t seed)
{
    PhraseArray parse = sample_parse(text, seed);
    HeldParse held = held_parse_create();
    send_phrases(parse, &(Random){seed}, held_parse_sink(&held));
    PhraseArray phrases = {0};
    factorize(&held, collecting_sink(&phrases));
    check_spells_text(phrases, (Text){text->at, text->count - 1, 0});
    for (size_t i = 0, position = 0; i < phrases.count; position += phrase_span(phrases.at[i++])) {
        uint64_t longest = 0;
        for (uint64_t source = 0; source < position; source++)
            longest = max_u64(longest, oracle_shared(text, source, position, 1, text->count));
        CHECK(phrases.at[i].length == longest);
    }
    ARRAY_FREE(phrases);
    ARRAY_FREE(parse);
}

static void test_text(uint64_t seed)
{
    Text text = seed % 3 == 2 && seed > 4 ? repetitive_text(seed) : sample_text(seed, MAX_SIZE);
    threads_allow(seed % 16 ? 1 : 2);
    check_neighbours(&text, 1, 1);
    check_neighbours(&text, 1 + (uint32_t)(seed % POSITIONS_PER_PIECE), 1 + seed % 23);
    check_phrases(&text, seed);
    ARRAY_FREE(text);
}

int main(void)
{
    check_seeds(test_text, 120);
    return EXIT_SUCCESS;
}
