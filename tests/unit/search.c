/* Searching, locating and inverting, against the text itself. */
#include "common/base/hash.h"
#include "common/base/threads.h"
#include "common/parse/strands.h"
#include "common/search/inverse.h"
#include "common/search/matches.h"
#include "common/search/pairing.h"
#include "common/search/positions.h"
#include "common/search/strides.h"
#include "tests/support/check.h"
#include "tests/support/oracle.h"

enum { MAX_SIZE = 2500, NEEDLES = 70, LONGEST_NEEDLE = 60 };

typedef struct {
    Text text;
    Order order;
    SuffixArray array;
    ByteArray printed;
    uint8_t letters[NEEDLES][LONGEST_NEEDLE];
    Needle needles[NEEDLES];
} Case;

/* Makes DNA of the text's letters, and gives each record its reverse complement. */
static Text with_both_strands(Text text)
{
    Text both = {0};
    Symbol separator = 0;
    for (size_t i = 0, start = 0; i < text.count; i++) {
        if (is_letter(text.at[i])) {
            ARRAY_PUSH(both, letter_of_byte(ORDER_DNA, (uint8_t) "ACGTACGTN"[text.at[i] % 9]));
            continue;
        }
        const size_t end = both.count;
        ARRAY_PUSH(both, ++separator);
        for (size_t k = end; k-- > start;)
            ARRAY_PUSH(both, FIRST_LETTER + complement((uint8_t)both.at[k]));
        ARRAY_PUSH(both, ++separator);
        start = both.count;
    }
    ARRAY_PUSH(both, TERMINATOR);
    ARRAY_FREE(text);
    return both;
}

/* Pieces of the text with a few changes. Some are empty, and some cross a separator. */
static void draw_needles(Case *test, Random *random)
{
    const ByteArray *text = &test->printed;
    CHECK(text->count);
    for (size_t i = 0; i < NEEDLES; i++) {
        const size_t size = random_below(random, i % 2 ? LONGEST_NEEDLE : 8);
        for (size_t k = 0, from = 0; k < size; k++, from++) {
            if (!k || !random_below(random, 15))
                from = random_below(random, text->count);
            const uint8_t byte = text->at[from % text->count];
            test->letters[i][k] = test->order == ORDER_DNA && byte == '\n' ? 'N' : byte;
        }
        test->needles[i] = (Needle){test->letters[i], size};
    }
}

static Case case_create(uint64_t seed, Order order)
{
    Case test = {.text = sample_text(seed, order == ORDER_DNA ? MAX_SIZE / 4 : MAX_SIZE),
                 .order = order};
    if (order == ORDER_DNA)
        test.text = with_both_strands(test.text);
    test.array = oracle_suffix_array(&test.text);
    for (size_t i = 0; i < test.text.count; i++)
        ARRAY_PUSH(test.printed, printed_byte(order, test.text.at[i]));
    threads_allow(1 + seed % 3);
    return test;
}

static void case_free(Case *test)
{
    suffix_array_free(&test->array);
    ARRAY_FREE(test->text);
    ARRAY_FREE(test->printed);
}

static RunStore store_of(const Case *test)
{
    TextIdentity identity = {.n = test->text.count, .order = test->order};
    for (size_t i = 0; i < test->text.count; i++) {
        identity.separators += is_separator(test->text.at[i]);
        identity.fingerprint = fingerprint_multiply_add(
            identity.fingerprint, FINGERPRINT_BASE, fingerprint_of_symbol(test->text.at[i]).value);
    }
    RunStore store = store_create(&identity, true);
    RunArray runs = oracle_bwt(&test->text, &test->array, identity.n);
    const uint32_t *suffixes = test->array.suffixes;
    for (size_t i = 0; i < runs.count; suffixes += runs.at[i++].length)
        store_add(&store, runs.at[i], (Samples){suffixes[0], suffixes[runs.at[i].length - 1]});
    CHECK(store_finish(&store));
    ARRAY_FREE(runs);
    return store;
}

/* How far the needle agrees with the text at `position`, from its letter `start` on. */
static size_t agreement(const Case *test, Needle needle, size_t start, size_t position)
{
    size_t size = 0;
    while (start + size < needle.size &&
           test->text.at[position + size] ==
               letter_of_byte(test->order, needle.bytes[start + size]))
        size++;
    return size;
}

static uint64_t occurrences(const Case *test, Needle needle, size_t start, size_t end)
{
    uint64_t count = 0;
    for (size_t position = 0; position < test->text.count; position++)
        count += start + agreement(test, needle, start, position) >= end;
    return count;
}

/* All climbs at once, each from its match's last row. */
static void check_positions(const Case *test, const Exchange *phi, const MatchArray *matches)
{
    const size_t n = test->text.count;
    uint64_t *positions = allocate(NEEDLES * n, sizeof *positions);
    Climb climbs[NEEDLES];
    for (size_t i = 0; i < NEEDLES; i++)
        climbs[i] = (Climb){matches->at[i].position, matches->at[i].count, positions + i * n};
    phi_climb(phi, climbs, NEEDLES);
    for (size_t i = 0; i < NEEDLES; i++) {
        const Needle needle = test->needles[i];
        const uint64_t *next = positions + i * n;
        for (size_t row = n; needle.size && row-- > 0;)
            if (agreement(test, needle, 0, test->array.suffixes[row]) == needle.size)
                CHECK(*next++ == test->array.suffixes[row]);
        CHECK(next == positions + i * n + matches->at[i].count);
    }
    free(positions);
}

/* The first samples are all one number, or drawn from a few that need not hold 0. */
static void test_false_samples(uint64_t seed)
{
    Random random = {seed};
    Case test = case_create(seed, ORDER_BYTES);
    const uint64_t n = test.text.count;
    RunStore store = store_of(&test);
    const uint64_t least = seed % 3 ? random_below(&random, n) : n - 1;
    for (size_t run = 0; run < store.count; run++)
        packed_set(store.firsts, run, least + seed % 2 * random_below(&random, n - least));
    Exchange phi = phi_create(&store);
    for (uint64_t start = 0; start < n; start++) {
        uint64_t positions[3] = {n, n, n};
        phi_climb(&phi, &(Climb){start, COUNT_OF(positions), positions}, 1);
        CHECK(positions[0] == start && positions[1] < n && positions[2] < n);
    }
    exchange_free(&phi);
    store_free(&store);
    case_free(&test);
}

static void test_whole_needles(uint64_t seed)
{
    Case test = case_create(seed, seed % 5 ? ORDER_BYTES : ORDER_DNA);
    draw_needles(&test, &(Random){seed});
    RunStore store = store_of(&test);
    const MoveTable table = moves_create(&store, HEADING_BACK);
    Searcher searcher = searcher_create(&table, SPELLED_AS_GIVEN);
    Exchange phi = phi_create(&store);
    MatchArray matches = {0};
    match_whole(&searcher, test.needles, NEEDLES, &matches);
    check_positions(&test, &phi, &matches);
    ARRAY_FREE(matches);
    exchange_free(&phi);
    searcher_free(&searcher);
    store_free(&store);
    case_free(&test);
}

/* The end of the longest match from `start` that occurs `least` times. */
static size_t farthest_end(const Case *test, Needle needle, size_t start, uint64_t least)
{
    uint64_t ending[LONGEST_NEEDLE + 1] = {0};
    for (size_t position = 0; position < test->text.count; position++)
        ending[start + agreement(test, needle, start, position)]++;
    size_t end = needle.size;
    for (uint64_t count = ending[end]; count < least && end > start;)
        count += ending[--end];
    return end;
}

static void check_maximal(const Case *test, Least least, const MatchArray *matches)
{
    size_t taken = 0;
    for (size_t i = 0; i < NEEDLES; i++) {
        const Needle needle = test->needles[i];
        for (size_t start = 0, reached = 0; start < needle.size; start++) {
            const size_t end = farthest_end(test, needle, start, least.count);
            if (end > reached && end - start >= least.length) {
                CHECK(taken < matches->count);
                const Match match = matches->at[taken++];
                CHECK(match.needle == i && match.start == start && match.end == end);
                CHECK(match.count == occurrences(test, needle, start, end));
                for (size_t k = start; k < end; k++)
                    CHECK(complement((uint8_t)test->text.at[match.position + end - 1 - k]) ==
                          (uint8_t)letter_of_byte(ORDER_DNA, needle.bytes[k]));
            }
            reached = end;
        }
    }
    CHECK(taken == matches->count);
}

static void test_maximal_matches(uint64_t seed)
{
    Random random = {seed};
    Case test = case_create(seed, ORDER_DNA);
    draw_needles(&test, &random);
    RunStore store = store_of(&test);
    const MoveTable table = moves_create(&store, HEADING_BACK);
    CHECK(has_paired_strands(&table, &store));
    Searcher searcher = searcher_create(&table, SPELLED_AS_DNA);
    const Least least = {1 + random_below(&random, 14),
                         seed % 2 ? 1 : 1 + random_below(&random, 9)};
    MatchArray matches = {0};
    match_maximal(&searcher, test.needles, NEEDLES, least, &matches);
    check_maximal(&test, least, &matches);
    ARRAY_FREE(matches);
    searcher_free(&searcher);
    store_free(&store);
    case_free(&test);
}

static void collect_bytes(void *state, const uint8_t *bytes, size_t size)
{
    ByteArray *all = state;
    for (size_t i = 0; i < size; i++)
        ARRAY_PUSH(*all, bytes[i]);
}

static void check_inverse(const Case *test, const MoveTable *table, Symbol from, Symbol to)
{
    size_t start = 0;
    size_t end = 0;
    while (from && test->text.at[start++] != from)
        continue;
    while (test->text.at[end] != to)
        end++;
    ByteArray bytes = {0};
    CHECK(invert(table, from, to, test->order, (TextSink){collect_bytes, NULL, &bytes}) ==
          INVERTED);
    CHECK(test->printed.at && bytes.count == end - start + (to != TERMINATOR));
    CHECK(!bytes.count || memcmp(bytes.at, test->printed.at + start, bytes.count) == 0);
    ARRAY_FREE(bytes);
}

static void test_inversion(uint64_t seed)
{
    Random random = {seed};
    Case test = case_create(seed, seed % 5 ? ORDER_BYTES : ORDER_DNA);
    RunStore store = store_of(&test);
    MoveTable table = moves_create(&store, HEADING_ON);
    CHECK(has_paired_strands(&table, &store) == (test.order == ORDER_DNA));
    if (seed % 7 > 1)
        lengthen_steps(&table);
    check_inverse(&test, &table, TERMINATOR, TERMINATOR);
    const uint64_t separators = table.text.separators;
    if (separators) {
        const Symbol from = (Symbol)random_below(&random, separators);
        check_inverse(&test, &table, from,
                      from + 1 + (Symbol)random_below(&random, separators - from));
    }
    moves_free(&table);
    store_free(&store);
    case_free(&test);
}

int main(void)
{
    check_seeds(test_false_samples, 30);
    check_seeds(test_whole_needles, 150);
    check_seeds(test_maximal_matches, 60);
    check_seeds(test_inversion, 200);
    return 0;
}
