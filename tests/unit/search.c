/* Searching, locating, extracting and inverting, against the text itself. */
#include "common/indexing/index_builder.h"
#include "common/indexing/move_builder.h"
#include "common/invert/inverse.h"
#include "common/invert/strides.h"
#include "common/search/positions.h"
#include "tests/support/check.h"
#include "tests/support/sample_index.h"
#include "tools/liblzbwt/lzbwt.h"

enum { MAX_SIZE = 2500, PATTERNS = 70, LONGEST_PATTERN = 60 };

typedef struct {
    SampleIndex sample;
    Random random;
    MatchMinimum least;
    uint8_t letters[PATTERNS][LONGEST_PATTERN];
    Pattern patterns[PATTERNS];
} Case;

/* Pieces of the text with a few changes. Some are empty, and some cross a separator. */
static void case_fill(Case *test, uint64_t seed, bool is_dna)
{
    test->sample = sample_index_create(seed, is_dna ? MAX_SIZE / 4 : MAX_SIZE,
                                       is_dna ? SAMPLE_BOTH_STRANDS : SAMPLE_BYTES);
    Random *random = &test->random;
    *random = (Random){seed};
    const ByteArray *text = &test->sample.printed;
    CHECK(text->count);
    for (size_t i = 0; i < PATTERNS; i++) {
        const size_t size = random_below(random, i % 2 ? LONGEST_PATTERN : 8);
        for (size_t k = 0, from = 0; k < size; k++, from++) {
            if (!k || !random_below(random, 15))
                from = random_below(random, text->count);
            const uint8_t byte = text->at[from % text->count];
            test->letters[i][k] = is_dna && byte == '\n' ? 'N' : byte;
        }
        test->patterns[i] = (Pattern){test->letters[i], size};
    }
}

/* How far the pattern agrees with the text at `position`, from its letter `start` on. */
static size_t agreement(const Case *test, Pattern pattern, size_t start, size_t position)
{
    size_t size = 0;
    while (start + size < pattern.size &&
           test->sample.text.at[position + size] ==
               letter_of_byte(test->sample.identity.order, pattern.bytes[start + size]))
        size++;
    return size;
}

static uint64_t occurrences(const Case *test, Pattern pattern, size_t start, size_t end)
{
    uint64_t count = 0;
    for (size_t position = 0; position < test->sample.text.count; position++)
        count += start + agreement(test, pattern, start, position) >= end;
    return count;
}

static uint64_t next_position(PositionReader *reader)
{
    const uint64_t *position = NULL;
    CHECK(next_positions(reader, 1, &position) == 1);
    return *position;
}

static void check_whole_patterns(Workspace *work, void *state)
{
    const Case *test = state;
    const Index *index = &test->sample.open.index;
    const uint32_t *suffixes = test->sample.array.suffixes;
    const MatchArray matches = match_whole(work, index, &index->codes, test->patterns, PATTERNS);
    PositionReader reader = {work, index, matches.at, matches.count, .most = UINT64_MAX};
    for (size_t i = 0; i < PATTERNS; i++) {
        const Pattern pattern = test->patterns[i];
        CHECK(matches.at[i].count ==
              (pattern.size ? occurrences(test, pattern, 0, pattern.size) : 0));
        for (size_t row = test->sample.text.count; pattern.size && row-- > 0;)
            if (agreement(test, pattern, 0, suffixes[row]) == pattern.size)
                CHECK(next_position(&reader) == suffixes[row]);
    }
}

static void test_whole_patterns(uint64_t seed)
{
    Case test;
    case_fill(&test, seed, seed % 5 == 0);
    CHECK(with_workspace(UINT64_MAX, check_whole_patterns, &test) == OUTCOME_DONE);
    sample_index_free(&test.sample);
}

/* The end of the longest match from `start` that has the least count. */
static size_t farthest_end(const Case *test, Pattern pattern, size_t start)
{
    uint64_t ending[LONGEST_PATTERN + 1] = {0};
    for (size_t position = 0; position < test->sample.text.count; position++)
        ending[start + agreement(test, pattern, start, position)]++;
    size_t end = pattern.size;
    for (uint64_t count = ending[end]; count < test->least.count && end > start;)
        count += ending[--end];
    return end;
}

static void check_smems(Workspace *work, void *state)
{
    const Case *test = state;
    const Index *index = &test->sample.open.index;
    MatchArray matches = {0};
    for (SmemCursor cursor = {0}; cursor.pattern < PATTERNS;) {
        const MatchArray next =
            match_smems(work, index, &index->codes, test->patterns, PATTERNS, test->least, &cursor);
        for (size_t i = 0; i < next.count; i++)
            WORK_PUSH(work, matches, next.at[i]);
    }
    PositionReader reader = {work, index, matches.at, matches.count, .most = 1};
    size_t taken = 0;
    for (size_t i = 0; i < PATTERNS; i++) {
        const Pattern pattern = test->patterns[i];
        for (size_t start = 0, reached = 0, end = 0; start < pattern.size; start++, reached = end) {
            end = farthest_end(test, pattern, start);
            if (end <= reached || end - start < test->least.length)
                continue;
            CHECK(taken < matches.count);
            const Match match = matches.at[taken++];
            CHECK(match.pattern == i && match.start == start && match.end == end);
            CHECK(match.count == occurrences(test, pattern, start, end));
            const Symbol *found = test->sample.text.at + next_position(&reader);
            for (size_t k = start; k < end; k++)
                CHECK(complement((uint8_t)found[end - 1 - k]) ==
                      (uint8_t)letter_of_byte(ORDER_DNA, pattern.bytes[k]));
        }
    }
    CHECK(taken == matches.count);
}

static void test_smems(uint64_t seed)
{
    Case test = {0};
    case_fill(&test, seed, true);
    for (size_t i = 1; i < PATTERNS; i += 4) { /* these get a periodic stretch */
        const size_t period = 1 + random_below(&test.random, 6);
        const size_t end = LONGEST_PATTERN - random_below(&test.random, 9);
        for (size_t k = period + random_below(&test.random, 9); k < end; k++)
            test.letters[i][k] = test.letters[i][k - period];
    }
    test.least.length = 1 + random_below(&test.random, seed % 3 ? 14 : 3);
    test.least.count = seed % 2 ? 1 : 1 + random_below(&test.random, 9);
    CHECK(with_workspace(UINT64_MAX, check_smems, &test) == OUTCOME_DONE);
    sample_index_free(&test.sample);
}

/* The reverse complement of a range must be what the other strand has there. */
static void test_extraction(uint64_t seed)
{
    Case test;
    case_fill(&test, seed, seed % 2);
    const OpenIndex *index = &test.sample.open;
    const uint8_t *given = test.sample.printed.at;
    char letters[MAX_SIZE];
    for (uint64_t record = 0; record < lzbwt_record_count(index); record++) {
        const uint64_t length = lzbwt_record_length(index, record);
        for (size_t i = 0; i < 20; i++) {
            const uint64_t end = i ? random_below(&test.random, length + 1) : length;
            const uint64_t start = i ? random_below(&test.random, end + 1) : 0;
            const bool is_reverse = seed % 2 && i % 2;
            CHECK(lzbwt_extract(index, record, start, end, is_reverse, letters) == LZBWT_OK);
            CHECK(memcmp(letters, given + (is_reverse ? 2 * length + 1 - end : start),
                         end - start) == 0);
        }
        CHECK(lzbwt_extract(index, record, 0, length + 1, 0, letters) == LZBWT_BAD_ARGUMENT);
        given += (length + 1) << seed % 2;
    }
    CHECK(given + 1 >= test.sample.printed.at + test.sample.printed.count);
    sample_index_free(&test.sample);
}

static int check_place(void *state, const lzbwt_result *result)
{
    const uint64_t length = lzbwt_record_length(state, lzbwt_get(result, LZBWT_RECORD));
    CHECK(lzbwt_get(result, LZBWT_KIND) != LZBWT_HIT || lzbwt_get(result, LZBWT_END) <= length);
    return 0;
}

/* Whatever the tables hold, a call ends, within them, and a hit lies in its record. */
static void test_damage(uint64_t seed)
{
    Case test;
    case_fill(&test, seed, true);
    OpenIndex *index = &test.sample.open;
    IndexTable tables[INDEX_TABLES];
    list_tables(&index->index, tables);
    const IndexTable *table = &tables[seed % INDEX_TABLES];
    const size_t size = (table->rows + 2) * table->columns[0]->stride;
    for (size_t i = 1 + random_below(&test.random, seed % 2 ? size : 3); i; i--)
        table->columns[0]->bytes[random_below(&test.random, size)] =
            (uint8_t)random_below(&test.random, seed % 5 ? 256 : 1);
    const char *queries[PATTERNS];
    size_t lengths[PATTERNS];
    for (size_t i = 0; i < PATTERNS; i++) {
        queries[i] = (const char *)test.letters[i];
        lengths[i] = test.patterns[i].size;
    }
    lzbwt_options *options = lzbwt_options_create();
    CHECK(options && lzbwt_options_set(options, LZBWT_MAX_POSITIONS, 3) == LZBWT_OK);
    for (lzbwt_mode mode = LZBWT_COUNTS; mode <= LZBWT_ALIGN; mode++) {
        CHECK(!lzbwt_options_set(options, seed % 2 ? LZBWT_EDITS : LZBWT_MISMATCHES,
                                 mode % 2 ? 0 : seed % 3));
        const lzbwt_status status =
            lzbwt_search(index, mode, options, queries, lengths, PATTERNS, check_place, index);
        CHECK(status == LZBWT_OK || status == LZBWT_DAMAGED);
    }
    char letters[2 * MAX_SIZE];
    for (uint64_t record = 0; record < lzbwt_record_count(index); record++) {
        const lzbwt_status status =
            lzbwt_extract(index, record, 0, lzbwt_record_length(index, record), 1, letters);
        CHECK(status == LZBWT_OK || status == LZBWT_DAMAGED);
    }
    lzbwt_options_free(options);
    sample_index_free(&test.sample);
}

static void collect_bytes(void *state, const uint8_t *bytes, size_t size)
{
    ByteArray *all = state;
    for (size_t i = 0; i < size; i++)
        ARRAY_PUSH(*all, bytes[i]);
}

static void check_inverse(const SampleIndex *sample, const MoveTable *table, Symbol from, Symbol to)
{
    size_t start = 0;
    size_t end = 0;
    while (from && sample->text.at[start++] != from)
        continue;
    while (sample->text.at[end] != to)
        end++;
    ByteArray bytes = {0};
    CHECK(invert(table, from, to, sample->identity.order,
                 (TextSink){.append = collect_bytes, .state = &bytes}) == INVERTED);
    CHECK(sample->printed.at && bytes.count == end - start + (to != TERMINATOR));
    CHECK(!bytes.count || memcmp(bytes.at, sample->printed.at + start, bytes.count) == 0);
    ARRAY_FREE(bytes);
}

static void test_inversion(uint64_t seed)
{
    Case test;
    case_fill(&test, seed, seed % 5 == 0);
    RunStore *store = sample_store(&test.sample);
    MoveTable table = psi_table_create(store);
    if (seed % 7 > 1)
        lengthen_steps(&table);
    check_inverse(&test.sample, &table, TERMINATOR, TERMINATOR);
    const uint64_t separators = table.text.separators;
    if (separators) {
        const Symbol from = (Symbol)random_below(&test.random, separators);
        check_inverse(&test.sample, &table, from,
                      from + 1 + (Symbol)random_below(&test.random, separators - from));
    }
    move_table_free(&table);
    run_store_free(store);
    sample_index_free(&test.sample);
}

int main(void)
{
    check_seeds(test_whole_patterns, 150);
    check_seeds(test_smems, 60);
    check_seeds(test_extraction, 150);
    check_seeds(test_damage, 210);
    check_seeds(test_inversion, 200);
    return 0;
}
