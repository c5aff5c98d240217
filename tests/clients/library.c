/* A caller of liblzbwt, which tests/library.bats builds under the sanitizers.
 * usage: library threads INDEX      eight threads share it, and must agree with one
 *        library errors INDEX       that of the records GATTACA and TTAGATT; it gets truncated
 *        library open FILE          prints the status of opening it, or of seeking matches there */
#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/support/check.h"
#include "tools/liblzbwt/lzbwt.h"

enum { THREAD_COUNT = 8, QUERY_COUNT = 60, LONGEST_QUERY = 40, KIND_COUNT = LZBWT_LEFT_OUT + 1 };

typedef struct {
    const lzbwt_index *index;
    const lzbwt_options *options;
    char queries[QUERY_COUNT][LONGEST_QUERY];
    uint64_t digest, kinds[KIND_COUNT];
} Survey;

/* Each hit must spell its part of the query. */
static int take_result(void *state, const lzbwt_result *result)
{
    Survey *survey = state;
    for (lzbwt_field field = LZBWT_KIND; field <= LZBWT_REVERSE; field++)
        survey->digest = survey->digest * 1000003 + lzbwt_get(result, field);
    survey->kinds[lzbwt_get(result, LZBWT_KIND)]++;
    if (lzbwt_get(result, LZBWT_KIND) != LZBWT_HIT)
        return 0;
    char letters[LONGEST_QUERY];
    const uint64_t start = lzbwt_get(result, LZBWT_START);
    const uint64_t end = lzbwt_get(result, LZBWT_END);
    const uint64_t from = lzbwt_get(result, LZBWT_QUERY_START);
    CHECK(end - start == lzbwt_get(result, LZBWT_QUERY_END) - from);
    CHECK(lzbwt_extract(survey->index, lzbwt_get(result, LZBWT_RECORD), start, end,
                        (int)lzbwt_get(result, LZBWT_REVERSE), letters) == LZBWT_OK);
    CHECK(!memcmp(letters, survey->queries[lzbwt_get(result, LZBWT_QUERY)] + from, end - start));
    return 0;
}

static void *run_survey(void *state)
{
    Survey *survey = state;
    const char *queries[QUERY_COUNT];
    size_t lengths[QUERY_COUNT];
    for (size_t i = 0; i < QUERY_COUNT; i++) {
        const uint64_t record = i % lzbwt_record_count(survey->index);
        const uint64_t length = lzbwt_record_length(survey->index, record);
        size_t size = 0;
        const char *name = lzbwt_record_name(survey->index, record, &size);
        CHECK(lzbwt_find_record(survey->index, name, size, 0) == record);
        lengths[i] = length < LONGEST_QUERY ? length : 1 + i % LONGEST_QUERY;
        queries[i] = survey->queries[i];
        CHECK(lzbwt_extract(survey->index, record, length - lengths[i], length, (int)(i % 2),
                            survey->queries[i]) == LZBWT_OK);
        if (i % 3 == 0)
            survey->queries[i][lengths[i] / 2] = 'A';
    }
    for (lzbwt_mode mode = LZBWT_COUNTS; mode <= LZBWT_MATCHES; mode++)
        CHECK(lzbwt_search(survey->index, mode, survey->options, queries, lengths, QUERY_COUNT,
                           take_result, survey) == LZBWT_OK);
    return NULL;
}

static void test_threads(const lzbwt_index *index)
{
    lzbwt_options *options = lzbwt_options_create();
    CHECK(lzbwt_options_set(options, LZBWT_MIN_LENGTH, 5) == LZBWT_OK);
    CHECK(lzbwt_options_set(options, LZBWT_MAX_POSITIONS, 3) == LZBWT_OK);
    CHECK(lzbwt_options_set(options, LZBWT_MAX_HITS, 200) == LZBWT_OK);
    Survey shared[THREAD_COUNT];
    pthread_t threads[THREAD_COUNT];
    for (size_t i = 0; i < THREAD_COUNT; i++) {
        shared[i] = (Survey){.index = index, .options = options};
        CHECK(pthread_create(&threads[i], NULL, run_survey, &shared[i]) == 0);
    }
    for (size_t i = 0; i < THREAD_COUNT; i++)
        CHECK(pthread_join(threads[i], NULL) == 0);
    Survey alone = {.index = index, .options = options};
    run_survey(&alone);
    for (size_t kind = 0; kind < KIND_COUNT; kind++)
        CHECK(alone.kinds[kind]);
    for (size_t i = 0; i < THREAD_COUNT; i++)
        CHECK(shared[i].digest == alone.digest);
    lzbwt_options_free(options);
}

static int count_down(void *left, const lzbwt_result *result)
{
    CHECK(lzbwt_get(result, (lzbwt_field)99) == 0);
    return --*(int *)left == 0;
}

/* The visitor stops it at result number `stop`. */
static lzbwt_status search(const lzbwt_index *index, lzbwt_mode mode, const lzbwt_options *options,
                           int stop)
{
    const lzbwt_status status = lzbwt_search(index, mode, options, (const char *[]){"ATT", "GA"},
                                             NULL, 2, count_down, &stop);
    CHECK((status == LZBWT_STOPPED) == (stop == 0));
    return status;
}

static void test_ranges(const lzbwt_index *index)
{
    char letters[8];
    size_t size = 1;
    CHECK(lzbwt_record_count(index) == 2 && lzbwt_file_count(index) == 1);
    CHECK(!lzbwt_record_name(index, 2, &size) && !lzbwt_file_name(index, 1, &size));
    CHECK(!lzbwt_record_length(index, 2) && !lzbwt_record_file(index, UINT64_MAX));
    CHECK(lzbwt_find_record(index, "two", 3, 0) == 1 && lzbwt_find_record(index, "two", 2, 0) == 2);
    CHECK(lzbwt_find_record(index, "one", 3, 1) == 2 && lzbwt_find_record(index, "one", 3, 9) == 2);
    CHECK(lzbwt_extract(index, 0, 0, 7, 1, letters) == LZBWT_OK && !memcmp(letters, "TGTAATC", 7));
    CHECK(lzbwt_extract(index, 0, 7, 7, 0, letters) == LZBWT_OK);
    CHECK(lzbwt_extract(index, 0, 0, 8, 0, letters) == LZBWT_BAD_ARGUMENT);
    CHECK(lzbwt_extract(index, 0, 3, 2, 0, letters) == LZBWT_BAD_ARGUMENT);
    CHECK(lzbwt_extract(index, 2, 0, 0, 0, letters) == LZBWT_BAD_ARGUMENT);
}

/* The memory runs out at one allocation after another, and none may leak. */
static void test_searches(const lzbwt_index *index)
{
    lzbwt_options *options = lzbwt_options_create();
    CHECK(lzbwt_options_set(options, LZBWT_MIN_LENGTH, 0) == LZBWT_BAD_ARGUMENT);
    CHECK(lzbwt_options_set(options, (lzbwt_option)99, 1) == LZBWT_BAD_ARGUMENT);
    CHECK(lzbwt_options_set(options, LZBWT_MIN_LENGTH, 2) == LZBWT_OK);
    CHECK(search(index, (lzbwt_mode)99, NULL, 1) == LZBWT_BAD_ARGUMENT);
    CHECK(lzbwt_search(index, LZBWT_COUNTS, NULL, NULL, NULL, 0, NULL, NULL) == LZBWT_BAD_ARGUMENT);
    for (lzbwt_mode mode = LZBWT_COUNTS; mode <= LZBWT_MATCHES; mode++) {
        CHECK(lzbwt_search(index, mode, NULL, NULL, NULL, 0, count_down, NULL) == LZBWT_OK);
        uint64_t memory = 0;
        lzbwt_status status = LZBWT_NO_MEMORY;
        while (status == LZBWT_NO_MEMORY) {
            CHECK(lzbwt_options_set(options, LZBWT_MAX_MEMORY, memory += 1 + memory / 8) == 0);
            status = search(index, mode, options, 99);
        }
        CHECK(status == LZBWT_OK && memory > 1);
        CHECK(search(index, mode, options, 2) == LZBWT_STOPPED);
    }
    lzbwt_options_free(options);
}

static void test_truncation(const lzbwt_index *index, const char *path)
{
    char letter = 0;
    CHECK(truncate(path, 0) == 0);
    CHECK(search(index, LZBWT_LOCATE, NULL, 1) == LZBWT_CUT_SHORT);
    CHECK(lzbwt_extract(index, 0, 0, 1, 0, &letter) == LZBWT_CUT_SHORT);
}

int main(int argc, char **argv)
{
    CHECK(argc == 3);
    lzbwt_index *index = NULL;
    lzbwt_status status = lzbwt_open(argv[2], &index);
    CHECK((status == LZBWT_OK) == (index != NULL));
    if (strcmp(argv[1], "open") == 0) {
        status = index ? search(index, LZBWT_MATCHES, NULL, 1) : status;
        puts(status == LZBWT_SYSTEM_ERROR ? strerror(errno) : lzbwt_status_text(status));
    } else if (strcmp(argv[1], "threads") == 0) {
        test_threads(index);
    } else {
        test_ranges(index);
        test_searches(index);
        test_truncation(index, argv[2]);
    }
    lzbwt_close(index);
    return EXIT_SUCCESS;
}
