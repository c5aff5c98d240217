/* Alignments of planted genes: each is what its CIGAR says, and scores as Smith and Waterman's
 * does.
 */
#include "common/base/hash.h"
#include "tests/support/check.h"
#include "tests/support/sample_index.h"
#include "tools/liblzbwt/lzbwt.h"

enum { RECORDS = 7, LONGEST_GENE = 260, LONGEST_RECORD = 600 };

typedef struct {
    SampleIndex sample;
    ByteArray gene;
    int64_t best_scores[RECORDS];
    uint64_t last_record, last_start;
} Case;

static uint8_t random_base(Random *random)
{
    return (uint8_t) "ACGT"[random_below(random, 4)];
}

/* One letter in `rarity` is changed, and now and then there is a gap of up to 20 instead. */
static void add_copy(ByteArray *record, const ByteArray *gene, Random *random, uint64_t rarity)
{
    for (size_t i = 0; i < gene->count; i++) {
        const uint64_t change = random_below(random, rarity) ? 0 : 1 + random_below(random, 16);
        const uint64_t gap = 1 + random_below(random, random_below(random, 4) ? 3 : 20);
        for (size_t k = 0; change == 1 && k < gap && record->count < LONGEST_RECORD / 2; k++)
            ARRAY_PUSH(*record, random_base(random));
        if (change == 2)
            i += gap - 1;
        else
            ARRAY_PUSH(*record, change == 3 ? 'N' : change > 3 ? random_base(random) : gene->at[i]);
    }
}

static void add_strand(Text *text, const ByteArray *record, Symbol *separator)
{
    CHECK(record->at);
    for (size_t i = 0; i < record->count; i++)
        ARRAY_PUSH(*text, letter_of_byte(ORDER_DNA, record->at[i]));
    ARRAY_PUSH(*text, ++*separator);
}

/* Some records repeat the one before, on either strand, so that alleles are shared. */
static Text planted_text(const ByteArray *gene, Random *random, bool has_both_strands)
{
    Text text = {0};
    ByteArray record = {0};
    Symbol separator = 0;
    ARRAY_RESERVE(record, LONGEST_RECORD);
    for (size_t number = 0; number < RECORDS; number++) {
        if (!number || random_below(random, 3)) {
            record.count = 0;
            for (size_t i = random_below(random, 2) * random_below(random, 80); i; i--)
                ARRAY_PUSH(record, random_base(random));
            add_copy(&record, gene, random, 8 + random_below(random, 60));
            record.count -= random_below(random, 9);
            for (size_t i = random_below(random, 2) * random_below(random, 80); i; i--)
                ARRAY_PUSH(record, random_base(random));
        }
        if (random_below(random, 2))
            reverse_complement(record.at, record.count);
        add_strand(&text, &record, &separator);
        reverse_complement(record.at, record.count);
        if (has_both_strands)
            add_strand(&text, &record, &separator);
    }
    ARRAY_PUSH(text, TERMINATOR);
    ARRAY_FREE(record);
    return text;
}

static int64_t best_local_score(const ByteArray *gene, const uint8_t *record, size_t size)
{
    int64_t any[LONGEST_GENE + 1] = {0};
    int64_t deletion[LONGEST_GENE + 1] = {0};
    int64_t best = 0;
    for (size_t j = 0; j < size; j++) {
        for (int64_t i = 1, before = 0, insertion = 0; i <= (int64_t)gene->count; i++) {
            deletion[i] = max_i64(deletion[i], any[i] - 5) - 2;
            insertion = max_i64(insertion, any[i - 1] - 5) - 2;
            const int64_t paired = before + (gene->at[i - 1] == record[j] ? 2 : -3);
            before = any[i];
            best = max_i64(best,
                           any[i] = max_i64(max_i64(paired, 0), max_i64(insertion, deletion[i])));
        }
    }
    return best;
}

/* `query` and `text` are the aligned parts, along the record. */
static void replay_cigar(const lzbwt_result *hit, const uint8_t *query, const uint8_t *text)
{
    uint64_t taken[2] = {0};
    uint64_t columns = 0;
    uint64_t distance = 0;
    int64_t score = 0;
    char last = '\0';
    for (const char *next = lzbwt_cigar(hit); *next; last = *next++) {
        uint64_t length = 0;
        const size_t digits = strspn(next, "0123456789");
        CHECK(parse_decimal(next, digits, &length) && length && next[digits] != last);
        next += digits;
        const bool is_gap = *next == 'I' || *next == 'D';
        for (size_t i = 0; !is_gap && i < length; i++)
            CHECK(*next == (query[taken[0] + i] == text[taken[1] + i] ? '=' : 'X'));
        taken[0] += *next == 'D' ? 0 : length;
        taken[1] += *next == 'I' ? 0 : length;
        columns += length;
        distance += *next == '=' ? 0 : length;
        score += (int64_t)length * (is_gap ? -2 : *next == '=' ? 2 : -3) - (is_gap ? 5 : 0);
    }
    CHECK(taken[0] == lzbwt_get(hit, LZBWT_QUERY_END) - lzbwt_get(hit, LZBWT_QUERY_START));
    CHECK(taken[1] == lzbwt_get(hit, LZBWT_END) - lzbwt_get(hit, LZBWT_START));
    CHECK(columns == lzbwt_get(hit, LZBWT_COLUMNS) && distance == lzbwt_get(hit, LZBWT_DISTANCE));
    CHECK((uint64_t)score == lzbwt_get(hit, LZBWT_SCORE) && 5 * distance <= 2 * columns);
}

static int check_alignment(void *state, const lzbwt_result *hit)
{
    Case *test = state;
    const uint64_t record = lzbwt_get(hit, LZBWT_RECORD);
    const uint64_t start = lzbwt_get(hit, LZBWT_START);
    const uint64_t end = lzbwt_get(hit, LZBWT_END);
    const size_t size = test->gene.count;
    CHECK(lzbwt_get(hit, LZBWT_KIND) == LZBWT_ALIGNMENT && record < RECORDS);
    CHECK(record > test->last_record || (record == test->last_record && start >= test->last_start));
    test->last_record = record;
    test->last_start = start;
    uint8_t query[LONGEST_GENE];
    uint8_t text[LONGEST_RECORD];
    memcpy(query, test->gene.at, size);
    Range own = {lzbwt_get(hit, LZBWT_QUERY_START), lzbwt_get(hit, LZBWT_QUERY_END)};
    if (lzbwt_get(hit, LZBWT_REVERSE)) {
        reverse_complement(query, size);
        own = (Range){size - own.to, size - own.from};
    }
    CHECK(!lzbwt_extract(&test->sample.open, record, start, end, 0, (char *)text));
    replay_cigar(hit, query + own.from, text);
    CHECK(2 * (own.to - own.from) >= size);
    CHECK(lzbwt_get(hit, LZBWT_COUNT) == 0 && lzbwt_get(hit, LZBWT_ALIGNMENTS) > 0);
    CHECK(lzbwt_get(hit, LZBWT_CUT) ==
          ((!start && own.from) ||
           (end == lzbwt_record_length(&test->sample.open, record) && own.to < size)));
    test->best_scores[record] =
        max_i64(test->best_scores[record], (int64_t)lzbwt_get(hit, LZBWT_SCORE));
    return 0;
}

static int add_to_digest(void *state, const lzbwt_result *hit)
{
    uint64_t *digest = state;
    for (lzbwt_field field = LZBWT_KIND; field <= LZBWT_ALIGNMENTS; field++)
        *digest = hash_pair(*digest, lzbwt_get(hit, field));
    *digest =
        hash_pair(*digest, hash_bytes((const uint8_t *)lzbwt_cigar(hit), strlen(lzbwt_cigar(hit))));
    return 0;
}

/* Which copies share an alignment follows the parse, but what each gets must not. */
static void check_other_parse(const Case *test, const lzbwt_options *options, uint64_t seed)
{
    Text text = {0};
    for (size_t i = 0; i < test->sample.text.count; i++)
        ARRAY_PUSH(text, test->sample.text.at[i]);
    SampleIndex other =
        index_of_text(text, seed % 2 ? SAMPLE_BOTH_STRANDS : SAMPLE_ONE_STRAND, ~seed);
    uint64_t digests[2] = {0};
    for (size_t i = 0; i < 2; i++)
        CHECK(!lzbwt_search(i ? &other.open : &test->sample.open, LZBWT_ALIGN, options,
                            &(const char *){(const char *)test->gene.at}, &test->gene.count, 1,
                            add_to_digest, &digests[i]));
    CHECK(digests[0] == digests[1]);
    sample_index_free(&other);
}

static uint64_t planted, optimal;

/* Each third gene has tandem repeats, which give seeds on many diagonals. */
static void test_planted(uint64_t seed)
{
    Random random = {seed};
    Case test = {0};
    for (size_t left = 120 + random_below(&random, LONGEST_GENE - 120), period = 1 + seed % 17;
         left; left--)
        ARRAY_PUSH(test.gene, seed % 3 || test.gene.count < period || left % 64 < 20
                                  ? random_base(&random)
                                  : test.gene.at[test.gene.count - period]);
    test.sample = index_of_text(planted_text(&test.gene, &random, seed % 2),
                                seed % 2 ? SAMPLE_BOTH_STRANDS : SAMPLE_ONE_STRAND, seed);
    lzbwt_options *options = lzbwt_options_create();
    CHECK(options && !lzbwt_options_set(options, LZBWT_MIN_IDENTITY, 6000) &&
          !lzbwt_options_set(options, LZBWT_MIN_COVER, 5000));
    CHECK(!lzbwt_search(&test.sample.open, LZBWT_ALIGN, options,
                        &(const char *){(const char *)test.gene.at}, &test.gene.count, 1,
                        check_alignment, &test));
    for (uint64_t record = 0; record < RECORDS; record++) {
        uint8_t text[LONGEST_RECORD];
        const uint64_t length = lzbwt_record_length(&test.sample.open, record);
        int64_t best = 0;
        for (int strand = 0; strand < 2; strand++) {
            CHECK(length <= sizeof text &&
                  !lzbwt_extract(&test.sample.open, record, 0, length, strand, (char *)text));
            best = max_i64(best, best_local_score(&test.gene, text, length));
        }
        CHECK(test.best_scores[record] <= best &&
              (test.best_scores[record] || best < 1 + (int64_t)test.gene.count));
        planted++;
        optimal += test.best_scores[record] == best;
    }
    check_other_parse(&test, options, seed);
    lzbwt_options_free(options);
    sample_index_free(&test.sample);
    ARRAY_FREE(test.gene);
}

int main(void)
{
    check_seeds(test_planted, 150);
    CHECK(100 * optimal >= 97 * planted);
    return 0;
}
