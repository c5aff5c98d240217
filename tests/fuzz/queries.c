/* The queries of slpquery, rlbwt-search and rlbwt-align, and BED. The choice names a sample and a
 * command. */
#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>

#include "tests/fuzz/fuzz.h"
#include "tests/support/check.h"

static const char *const searches[] = {
    "--count",    "--lines",         "--locate --max-hits 20", "--locate --max-hits 99 -L",
    "--per-file", "--mem -l 2 -p 2", "--mem -l 3 -c 2 --cov",  "--mem -l 4 --gap 1"};

/* A choice has no room for these, so they take the place of a search in DNA now and then. */
static const char *const inexact_searches[] = {"rlbwt-search --iupac --locate --with-file",
                                               "rlbwt-search --mismatches 1 --per-file --matrix",
                                               "rlbwt-search --mismatches 4 -L",
                                               "rlbwt-search --edits 2 --locate",
                                               "rlbwt-search --per-file --cov -l 3 --top 1",
                                               "rlbwt-search --amplicons --max-length 40",
                                               "rlbwt-search --mem -l 2 --skip-n",
                                               "rlbwt-align --min-cover 20",
                                               "rlbwt-align -L --best-per-place",
                                               "rlbwt-align --matrix"};

enum { FIRST_FOR_DNA = 4 };

/* The other half of the choices are for slpquery, but for the last three. */
enum {
    COMMAND_COUNT = 2 * COUNT_OF(searches),
    BED_RANGES = COMMAND_COUNT - 3,
    WAVELET_FRAGMENTS,
    WAVELET_QUERIES
};

static uint64_t length_of(int sample)
{
    must_accept("lzbwt-dump --peek %d.slp", sample);
    return printed_number("\nn\t");
}

/* Its fragment ends with the text, where the next mutation may take it too far. */
static void add_fragment_seed(Random *random, int choice)
{
    static const char *const names[] = {"extract", "lce",  "lcs",    "period", "count",
                                        "first",   "last", "locate", "ipm 0 9"};
    const uint64_t n = length_of(choice % SAMPLE_COUNT);
    const uint64_t length = 1 + random_below(random, min_u64(n, one_in(random, 2) ? 16 : n));
    char line[64];
    snprintf(line, sizeof line, "%s %" PRIu64 " %" PRIu64 "\n", ONE_OF(random, names), n - length,
             length);
    add_seed((uint64_t)choice, line, strlen(line));
}

void seed_queries(Random *random)
{
    static const char *const lines[] = {
        "extract 0 9\nlce 1 3\n",     "lcs 9 4\r\nperiod 2 8\n",   "ipm 1 4 0 7\n",
        "count 3 2\nfirst \"abaab\"", "last 1 1\nlast \"GATT\"\n", "locate \"\\x00\\\\\\\"\"\n",
        "\xef\xbb\xbflocate 0 9\n\n", "sa 0\nisa 1\nlcp 1\n"};
    static const char fragments[] = "0\n1 3\n\n0 1099511627776\r\n1\n";
    static const char nodes[] = "node 0 0\nsize 1 1\nruns 0 0 1 4\nindex 2 1 0\nrank 0 0 5\n";
    static const char bed[] =
        "track a\n#\nfirst\t0\t0\nchr1 1 3 q 0 - fasta\r\n1\t0\t1\t\t\t+\t7\n";
    static const char *const records[] = {
        ">one a\nGATTACA\ngat\n>\nTGTAATCNCC\n", "@read\nabaab\n+\nIIIII\n", "ab\n\nTAAT\r\n",
        ">gene\nGATTACAGATTRCAGATTACATTCAGGCAGT\n>primer\nACTGCCUGAAAT\n"};
    make_samples(random);
    save_file("fragments", fragments, strlen(fragments));
    for (size_t choice = 0; choice <= UINT8_MAX; choice++) {
        const size_t command = choice / SAMPLE_COUNT;
        const char *seed = command < COUNT_OF(searches)   ? ONE_OF(random, records)
                           : command == BED_RANGES        ? bed
                           : command == WAVELET_FRAGMENTS ? fragments
                           : command == WAVELET_QUERIES   ? nodes
                                                          : ONE_OF(random, lines);
        add_seed(choice, seed, strlen(seed));
        if (command >= COUNT_OF(searches) && command < BED_RANGES)
            add_fragment_seed(random, (int)choice);
    }
}

/* To read past the text's end need not crash. */
static void check_first_fragment(Case input, int sample)
{
    char line[128];
    snprintf(line, sizeof line, "%.*s", (int)input.size, (const char *)input.bytes);
    char *next = line + strcspn(line, " \t\n\v\f\r");
    if (*next != ' ' || !islower((unsigned char)*line) || strncmp(line, "lc", 2) == 0)
        return;
    const uint64_t start = strtoull(next, &next, 10);
    const uint64_t length = strtoull(next, NULL, 10);
    CHECK(start + length <= length_of(sample));
}

void try_queries(Case input)
{
    const size_t command = input.choice / SAMPLE_COUNT % COMMAND_COUNT;
    const bool is_search = command < COUNT_OF(searches);
    int sample = input.choice % SAMPLE_COUNT;
    if (command >= FIRST_FOR_DNA && (is_search || command == BED_RANGES))
        sample = FIRST_COLLECTION + sample % (SAMPLE_COUNT - FIRST_COLLECTION);
    if (one_in(input.random, 1024))
        input = stretched(input);
    save_case(input.random, is_search && one_in(input.random, 16) ? append_gzip : append_bytes,
              input.bytes, input.size);
    if (is_search && command >= FIRST_FOR_DNA && one_in(input.random, 2))
        accepts("%s %d.%s case", ONE_OF(input.random, inexact_searches), sample,
                one_in(input.random, 4) ? "rlbwt" : "rlx");
    else if (is_search)
        accepts("rlbwt-search %s %d.rlbwt case", searches[command], sample);
    else if (command == BED_RANGES)
        accepts("lzbwt-cat --bed case --flank %d %d.rlx", sample % 2, sample);
    else if (command == WAVELET_FRAGMENTS)
        accepts("slpwavelet -l 9 %s %d.slp case", sample % 2 ? "--backward" : "-q", sample);
    else if (command == WAVELET_QUERIES)
        accepts("slpwavelet -l 5 %d.slp fragments case", sample);
    else if (accepts("slpquery %d.slp <case", sample))
        check_first_fragment(input, sample);
}
