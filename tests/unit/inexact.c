/* Inexact search, amplicons and coverage, through the library, against their definitions. */
#include "tests/support/check.h"
#include "tests/support/sample_index.h"
#include "tools/liblzbwt/lzbwt.h"

enum { MAX_SIZE = 600, QUERIES = 12, LONGEST = 90 };

typedef struct {
    uint64_t query, record, start, end, is_reverse, distance;
} Found;

typedef ARRAY(Found) FoundArray;

typedef struct {
    SampleIndex sample;
    Random random;
    SampleForm form;
    lzbwt_options *options;
    uint64_t errors;
    bool has_edits;
    char letters[QUERIES][LONGEST];
    const char *queries[QUERIES];
    size_t lengths[QUERIES];
} Case;

static const Index *index_of(const Case *test)
{
    return &test->sample.open.index;
}

static Name record_of(const Case *test, uint64_t record)
{
    const RecordTable *records = &index_of(test)->records;
    return (Name){test->sample.printed.at + record_start(records, record),
                  record_length(records, record)};
}

static void draw_query(Case *test, size_t query, bool has_codes)
{
    Random *random = &test->random;
    const ByteArray *text = &test->sample.printed;
    const size_t least = 2 * test->errors + 1;
    const size_t size = least + random_below(random, query % 2 ? LONGEST - least : 12);
    for (size_t i = 0, from = random_below(random, text->count); i < size; i++, from++) {
        const uint64_t change = random_below(random, 3 * size / (test->errors + 1));
        from += change == 0 ? 1 : change == 1 ? text->count - 1 : 0;
        uint8_t byte =
            text->at[(change == 2 ? random_below(random, text->count) : from) % text->count];
        if (test->form != SAMPLE_BYTES &&
            (byte == '\n' || (has_codes && !random_below(random, 20))))
            byte = (uint8_t) "NRYSWKMBDHVUa"[has_codes ? random_below(random, 13) : 0];
        test->letters[query][i] = (char)byte;
    }
    test->queries[query] = test->letters[query];
    test->lengths[query] = size;
}

static void case_fill(Case *test, uint64_t seed, SampleForm form, bool has_codes)
{
    *test = (Case){
        sample_index_create(seed, MAX_SIZE, form), {seed}, form, .options = lzbwt_options_create()};
    test->errors = random_below(&test->random, seed % 8 ? 5 : 12);
    test->has_edits = random_below(&test->random, 2);
    CHECK(test->options && test->sample.printed.count);
    for (size_t i = 0; i < QUERIES; i++)
        draw_query(test, i, has_codes);
}

static void allow_errors(const Case *test)
{
    CHECK(!lzbwt_options_set(test->options, test->has_edits ? LZBWT_EDITS : LZBWT_MISMATCHES,
                             test->errors));
    CHECK(!lzbwt_options_set(test->options, LZBWT_IUPAC, test->form != SAMPLE_BYTES));
}

static void case_free(Case *test)
{
    lzbwt_options_free(test->options);
    sample_index_free(&test->sample);
}

static uint8_t partner(uint8_t base)
{
    return base == 'A' ? 'T' : base == 'C' ? 'G' : base == 'G' ? 'C' : base == 'T' ? 'A' : base;
}

/* Whether the record's letter agrees with letter i of the query, as that lies along the record. */
static bool agrees(const Case *test, size_t query, bool is_reverse, size_t i, uint8_t letter)
{
    static const char *const codes[] = {"AA",   "aA",   "CC",   "GG",   "TT",   "UT",
                                        "RAG",  "YCT",  "SCG",  "WAT",  "KGT",  "MAC",
                                        "BCGT", "DAGT", "HACT", "VACG", "NACGT"};
    const char own = test->letters[query][is_reverse ? test->lengths[query] - 1 - i : i];
    if (test->form == SAMPLE_BYTES)
        return (uint8_t)own == letter;
    size_t code = 0;
    while (codes[code][0] != own)
        code++;
    return strchr(codes[code] + 1, is_reverse ? partner(letter) : letter);
}

/* The least distance of a stretch that begins there, with the first end that has it. */
static Found best_stretch(const Case *test, Found place)
{
    const Name record = record_of(test, place.record);
    const size_t size = test->lengths[place.query];
    const uint64_t gap = test->has_edits ? 1 : LONGEST;
    uint64_t column[LONGEST + 1];
    for (size_t i = 0; i <= size; i++)
        column[i] = i * gap;
    place.distance = LONGEST;
    for (size_t end = place.start + 1;
         end <= min_u64(record.size, place.start + size + test->errors); end++) {
        uint64_t before = column[0];
        uint64_t least = column[0] += gap;
        for (size_t i = 1; i <= size; i++) {
            const uint64_t paired =
                before + !agrees(test, place.query, place.is_reverse, i - 1, record.bytes[end - 1]);
            before = column[i];
            least = min_u64(least,
                            column[i] = min_u64(paired, min_u64(column[i], column[i - 1]) + gap));
        }
        if (column[size] < place.distance) {
            place.distance = column[size];
            place.end = end;
        }
        if (least > test->errors)
            break;
    }
    return place;
}

static void add_hits_on_strand(const Case *test, Found strand, FoundArray *hits)
{
    FoundArray all = {0};
    for (; strand.start < record_of(test, strand.record).size; strand.start++)
        ARRAY_PUSH(all, best_stretch(test, strand));
    const size_t first = hits->count;
    for (uint64_t distance = 0; distance <= test->errors; distance++) {
        for (size_t start = 0; start < all.count; start++) {
            bool is_taken = all.at[start].distance == distance;
            for (size_t i = first; is_taken && test->has_edits && i < hits->count; i++)
                is_taken = max_u64(start, hits->at[i].start) - min_u64(start, hits->at[i].start) >
                           test->errors;
            if (is_taken)
                ARRAY_PUSH(*hits, all.at[start]);
        }
    }
    ARRAY_FREE(all);
}

static int compare_found(const void *first, const void *second)
{
    const Found *one = first;
    const Found *other = second;
    const uint64_t keys[][2] = {
        {one->query, other->query},           {one->record, other->record},
        {one->start, other->start},           {one->end, other->end},
        {one->is_reverse, other->is_reverse}, {one->distance, other->distance}};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return 0;
}

static FoundArray expected_hits(const Case *test, uint64_t strands)
{
    FoundArray hits = {0};
    for (uint64_t query = 0; query < QUERIES; query++)
        for (uint64_t record = 0; record < index_of(test)->records.starts.count; record++)
            for (uint64_t strand = 0; strand < strands; strand++)
                add_hits_on_strand(test, (Found){query, record, .is_reverse = strand}, &hits);
    return hits;
}

/* A count stands in the place of the distance, and a file in that of the record. */
static int collect(void *state, const lzbwt_result *result)
{
    FoundArray *all = state;
    const bool is_hit = lzbwt_get(result, LZBWT_KIND) == LZBWT_HIT;
    CHECK(lzbwt_get(result, LZBWT_KIND) != LZBWT_LEFT_OUT);
    const Found found = {
        lzbwt_get(result, LZBWT_QUERY),   lzbwt_get(result, is_hit ? LZBWT_RECORD : LZBWT_FILE),
        lzbwt_get(result, LZBWT_START),   lzbwt_get(result, LZBWT_END),
        lzbwt_get(result, LZBWT_REVERSE), lzbwt_get(result, is_hit ? LZBWT_DISTANCE : LZBWT_COUNT)};
    if (is_hit && all->count) {
        const Found last = ARRAY_LAST(*all);
        CHECK(compare_found(&(Found){last.query, last.record, .start = last.start}, &found) <= 0);
    }
    ARRAY_PUSH(*all, found);
    return 0;
}

/* Frees what was expected. Hits are compared in one order, and all else as it comes. */
static void check_mode(const Case *test, lzbwt_mode mode, FoundArray expected)
{
    FoundArray got = {0};
    CHECK(!lzbwt_search(&test->sample.open, mode, test->options, test->queries, test->lengths,
                        QUERIES, collect, &got));
    CHECK(got.count == expected.count);
    if (got.count && (mode == LZBWT_LOCATE || mode == LZBWT_AMPLICONS)) {
        qsort(got.at, got.count, sizeof(Found), compare_found);
        qsort(expected.at, got.count, sizeof(Found), compare_found);
    }
    for (size_t i = 0; i < got.count; i++)
        CHECK(compare_found(&got.at[i], &expected.at[i]) == 0);
    ARRAY_FREE(got);
    ARRAY_FREE(expected);
}

static void test_hits(uint64_t seed)
{
    Case test;
    case_fill(&test, seed, (SampleForm)(seed % 3), seed % 2);
    allow_errors(&test);
    const FoundArray hits = expected_hits(&test, test.form == SAMPLE_BOTH_STRANDS ? 2 : 1);
    FoundArray totals = {0};
    FoundArray files = {0};
    for (uint64_t query = 0; query < QUERIES; query++)
        ARRAY_PUSH(totals, (Found){.query = query});
    for (size_t i = 0; i < hits.count; i++) {
        const Found cell = {hits.at[i].query,
                            .record = record_file(&index_of(&test)->records, hits.at[i].record)};
        if (!files.count || ARRAY_LAST(files).query != cell.query ||
            ARRAY_LAST(files).record != cell.record)
            ARRAY_PUSH(files, cell);
        ARRAY_LAST(files).distance++;
        totals.at[cell.query].distance++;
    }
    check_mode(&test, LZBWT_COUNTS, totals);
    check_mode(&test, LZBWT_PER_FILE, files);
    check_mode(&test, LZBWT_LOCATE, hits);
    case_free(&test);
}

static void test_amplicons(uint64_t seed)
{
    Case test;
    case_fill(&test, seed, seed % 2 ? SAMPLE_ONE_STRAND : SAMPLE_BOTH_STRANDS, true);
    allow_errors(&test);
    const uint64_t longest = 1 + random_below(&test.random, 200);
    CHECK(!lzbwt_options_set(test.options, LZBWT_MAX_LENGTH, longest));
    FoundArray hits = expected_hits(&test, 2);
    FoundArray products = {0};
    for (size_t i = 0; i < hits.count; i++) {
        const Found left = hits.at[i];
        for (const Found *right = hits.at; !left.is_reverse && right < hits.at + hits.count;
             right++)
            if (right->query == (left.query ^ 1) && right->record == left.record &&
                right->is_reverse && right->start >= left.start && right->end >= left.end &&
                right->end - left.start <= longest)
                ARRAY_PUSH(products,
                           (Found){left.query / 2 * 2, left.record, left.start, right->end,
                                   left.query % 2, left.distance + right->distance});
    }
    check_mode(&test, LZBWT_AMPLICONS, products);
    ARRAY_FREE(hits);
    case_free(&test);
}

static uint64_t expected_cover(const Case *test, size_t query, uint64_t file, size_t length)
{
    const RecordTable *records = &index_of(test)->records;
    uint64_t covered = 0;
    for (size_t start = 0, reached = 0; start + length <= test->lengths[query]; start++) {
        const char *window = test->letters[query] + start;
        bool is_there = false;
        for (uint64_t record = 0; record < records->starts.count; record++) {
            const Name given = record_of(test, record);
            for (size_t strand = 0; strand <= has_both_strands(records, record); strand++)
                is_there |=
                    record_file(records, record) == file &&
                    memmem(given.bytes + strand * (given.size + 1), given.size, window, length);
        }
        if (is_there && (test->form == SAMPLE_BYTES || !memchr(window, 'N', length))) {
            covered += start + length - max_u64(start, reached);
            reached = start + length;
        }
    }
    return covered;
}

static void test_coverage(uint64_t seed)
{
    Case test;
    case_fill(&test, seed, (SampleForm)(seed % 3), false);
    const size_t length = 1 + random_below(&test.random, 26);
    const uint64_t top = random_below(&test.random, 3);
    CHECK(!lzbwt_options_set(test.options, LZBWT_MIN_LENGTH, length) &&
          !lzbwt_options_set(test.options, LZBWT_TOP, top));
    FoundArray cells = {0};
    for (uint64_t query = 0; query < QUERIES; query++) {
        const size_t first = cells.count;
        for (uint64_t file = 0; file < index_of(&test)->records.file_names.count; file++) {
            const Found cell = {query, file,
                                .distance = expected_cover(&test, query, file, length)};
            if (!cell.distance)
                continue;
            ARRAY_PUSH(cells, cell);
            size_t place = cells.count - 1;
            for (; top && place > first && cells.at[place - 1].distance < cell.distance; place--)
                cells.at[place] = cells.at[place - 1];
            cells.at[place] = cell;
        }
        cells.count = top ? min_u64(cells.count, first + top) : cells.count;
    }
    check_mode(&test, LZBWT_COVERAGE, cells);
    case_free(&test);
}

int main(void)
{
    check_seeds(test_hits, 120);
    check_seeds(test_amplicons, 24);
    check_seeds(test_coverage, 400);
    return 0;
}
