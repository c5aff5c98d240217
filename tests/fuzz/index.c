/* Damaged mapped indexes, through all that reads one. The choice names a sound sample, and the case
 * is a list of edits to it, since most of a small .rlx is padding. */
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include "common/base/hash.h"
#include "formats/rlx.h"
#include "tests/fuzz/fuzz.h"
#include "tests/fuzz/mutate.h"
#include "tests/support/check.h"

/* See formats/rlx.md. */
enum { SIZE_AT = 16, LETTERS_AT = 240, WIDTHS_AT = 752, WIDTH_COUNT = 32, ALIGNMENT = 64 };
enum { HASH_AT = RLX_HEADER_SIZE - 8, MAX_FILE_SIZE = 1 << 16, SIZE_TRIES = 32 };
enum { INDEX_COUNT = SAMPLE_COUNT + 4, MAX_EDITS = 12, MAX_WALKED = 1 << 14 };

/* What an edit may change, beside a table. */
enum { PART_NUMBERS = INDEX_TABLES, PART_MORE_NUMBERS, PART_LETTERS, PART_WIDTHS, PART_COUNT };

typedef struct {
    uint8_t part, place[2], way, value;
} Edit;

static struct {
    OpenIndex open;
    RlxExtent tables[INDEX_TABLES];
} samples[INDEX_COUNT];

static uint8_t file[MAX_FILE_SIZE + SIZE_TRIES * ALIGNMENT];

/* Enough runs and phrases for several blocks and buckets. */
static void save_relatives(Random *random, const char *path, const char *letters)
{
    char genome[300];
    ByteArray fasta = {0};
    for (int record = 0; record < 3; record++) {
        for (size_t i = 0; i < sizeof genome; i++)
            if (!record || one_in(random, 40))
                genome[i] = letters[random_below(random, strlen(letters))];
        append_text(&fasta, record == 1 ? ">chr1\n" : record ? ">chr10\n" : ">first\n");
        append_bytes(&fasta, genome, sizeof genome);
        append_text(&fasta, "GATTACATTAGAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA\n");
    }
    save_file(path, fasta.at, fasta.count);
    ARRAY_FREE(fasta);
}

void seed_index(Random *random)
{
    static const char *const ways[INDEX_COUNT - SAMPLE_COUNT] = {
        "--names --both-strands genomes fasta", "--names --dna genomes",
        "--names --fasta proteins fasta", "--whole-files proteins fasta"};
    static const char bed[] = "first 0 0\n1 0 1 . . -\nchr1 2 200 . . - genomes\n";
    make_samples(random);
    save_file("ranges", bed, strlen(bed));
    save_relatives(random, "genomes", "ACGTACGTACGTACGTN");
    save_relatives(random, "proteins", "ACDEFGHIKLMNPQRSTVWY");
    for (int k = SAMPLE_COUNT; k < INDEX_COUNT; k++) {
        must_accept("lzparse %s >%d.lz", ways[k - SAMPLE_COUNT], k);
        must_accept("bwtinduce --mapped %d.lz >%d.rlx", k, k);
    }
    for (size_t k = 0; k < INDEX_COUNT; k++) {
        char path[16];
        snprintf(path, sizeof path, "%zu.rlx", k);
        CHECK(rlx_map(&samples[k].open, open(path, O_RDONLY)) == RLX_VALID);
        CHECK(samples[k].open.size <= MAX_FILE_SIZE);
        rlx_lay_out(&samples[k].open.index, file, samples[k].tables);
        for (uint8_t part = 0; part < (uint8_t)PART_COUNT; part++)
            add_seed(k, &(Edit){part, {(uint8_t)random_below(random, 256)}, part, 1}, sizeof(Edit));
    }
}

static void edit_bytes(uint8_t *bytes, size_t size, Edit edit)
{
    const size_t place = (edit.place[0] + 256U * edit.place[1]) % size;
    const size_t reach = min_u64(size - place, 1U + edit.way / 8);
    switch (edit.way % 8) {
    case 0:
        memset(bytes + place, edit.value % 2 ? UINT8_MAX : 0, reach);
        break;
    case 1:
        memmove(bytes + place, bytes + edit.value % (size - reach + 1), reach);
        break;
    case 2:
        bytes[place] = edit.value;
        break;
    case 3:
    case 4:
        bytes[place] ^= (uint8_t)(1 << edit.value % 8);
        break;
    default:
        bytes[place] += (uint8_t)(edit.value % 5 - 2);
    }
}

static void apply(size_t sample, Edit edit)
{
    const size_t part = edit.part % PART_COUNT;
    if (part < INDEX_TABLES) {
        const RlxExtent *table = &samples[sample].tables[part];
        edit_bytes(file + (table->bytes - samples[sample].open.bytes),
                   table->size && edit.part < UINT8_MAX - PART_COUNT ? table->size : table->room,
                   edit);
    } else if (part == PART_LETTERS) {
        edit_bytes(file + LETTERS_AT, WIDTHS_AT - LETTERS_AT, edit);
    } else if (part == PART_WIDTHS) {
        edit_bytes(file + WIDTHS_AT, WIDTH_COUNT, edit);
    } else {
        uint8_t *number = file + 8 + 8 * (edit.place[0] % (LETTERS_AT / 8 - 1));
        Random random = {edit.way * 256U + edit.value};
        store_u64(number, mutate_number(&random, load_u64(number)));
    }
}

static void save_with_hash(size_t size)
{
    store_u64(file + SIZE_AT, size);
    store_u64(file + HASH_AT, hash_bytes(file, HASH_AT));
    save_file("case", file, size);
}

/* The length of the text, or 0 if the file is refused. */
static uint64_t stated_length(void)
{
    OpenIndex index;
    const int descriptor = open("case", O_RDONLY);
    if (rlx_map(&index, descriptor) != RLX_VALID) {
        close(descriptor);
        return 0;
    }
    rlx_unmap(&index);
    return index.index.lf.text.n;
}

/* A changed count or width asks for another size of file, which is found by trying. */
static size_t mend_header(Random *random, size_t size)
{
    for (size_t i = 1, tries = one_in(random, 4) ? SIZE_TRIES : 1; i <= tries; i++) {
        const size_t tried = i % 2 ? size - i / 2 * ALIGNMENT : size + i / 2 * ALIGNMENT;
        save_with_hash(tried);
        if (stated_length())
            return tried;
    }
    return size;
}

/* These test the checksum first, and may rightly walk through the whole text. */
static void try_whole_index(Random *random, size_t sample)
{
    static const char *const printers[] = {
        "lzbwt-dump", "lzbwt-dump --samples",    "lzbwt-dump --records",  "lzbwt-dump --header",
        "lzbwt-cat",  "rlbwt-export --to plain", "rlbwt-export --to ssa", "rlbwt-index --check"};
    static const char *const makers[] = {"lzparse case",          "lzparse case fasta",
                                         "lzparse case case",     "lzparse --drop fasta case",
                                         "rlbwt-index case",      "lzparse --both-strands case",
                                         "lzparse --greedy case", "lzparse --drop genomes case"};
    if (one_in(random, 16))
        accepts("rlbwt-index case %zu.lz", sample);
    else if (!one_in(random, 3))
        accepts("%s case", ONE_OF(random, printers));
    else if (accepts("%s >made", ONE_OF(random, makers)))
        must_accept("lzbwt-dump --header made");
}

/* On a long text, these may rightly take all the steps that a query is allowed. */
static void try_inexact(Random *random)
{
    static const char *const commands[] = {"rlbwt-search --iupac --locate --with-file",
                                           "rlbwt-search --mismatches 1",
                                           "rlbwt-search --mismatches 4 --per-file --matrix",
                                           "rlbwt-search --edits 1 --locate",
                                           "rlbwt-search --edits 3",
                                           "rlbwt-search --per-file --cov -l 4 --top 1",
                                           "rlbwt-search --amplicons --mismatches 1",
                                           "rlbwt-search --mem -l 3 --skip-n",
                                           "rlbwt-align",
                                           "rlbwt-align --min-cover 10 --best-per-place",
                                           "rlbwt-align --matrix"};
    static const char *const queries[] = {
        "-e GATTACATTRG -e TTTTTTTTTNTTCT",
        "-e GATTACATTAGAAAAAAAAAAAA -e GATTACAGATTACAGATTACATTTCAGG", "genomes"};
    accepts("%s case %s", ONE_OF(random, commands), ONE_OF(random, queries));
}

static void try_lookups(Random *random, bool is_short)
{
    static const char *const searches[] = {"--count", "--locate --max-hits 999", "--mem -l 1 -p 3",
                                           "--mem -l 2 -c 3 --cov", "--mem -l 5 --gap 1"};
    static const char *const queries[] = {"-e a -e ab -e abaab", "-eA -eC -eG -eT -eN",
                                          "-e GATTACATTAG -e AAAAAAAAAAAAC -e TGTAATC", "fasta"};
    static const char *const excerpts[] = {"--fasta",
                                           "--record chr1 --record 1",
                                           "--file fasta",
                                           "--region first:2-9 --flank 3",
                                           "--region 1:1-70 --region 2:3",
                                           "--bed ranges"};
    if (is_short && one_in(random, 3))
        try_inexact(random);
    else
        accepts("rlbwt-search %s case %s",
                is_short && one_in(random, 4) ? "--per-file" : ONE_OF(random, searches),
                ONE_OF(random, queries));
    accepts("lzbwt-cat %s case", is_short ? ONE_OF(random, excerpts) : "--region 1:9-99");
}

void try_index(Case input)
{
    Random *random = input.random;
    const size_t sample = input.choice % INDEX_COUNT;
    size_t size = samples[sample].open.size;
    memset(mempcpy(file, samples[sample].open.bytes, size), 0, (size_t)SIZE_TRIES * ALIGNMENT);
    for (size_t i = 0; i < min_u64(input.size / sizeof(Edit), MAX_EDITS); i++)
        apply(sample, ((const Edit *)input.bytes)[i]);
    size = one_in(random, 64)   ? random_below(random, size + 1)
           : one_in(random, 32) ? size
                                : mend_header(random, size);
    const bool has_checksum = size >= RLX_CHECKSUM_SIZE && one_in(random, 4);
    if (has_checksum)
        store_u64(file + size - RLX_CHECKSUM_SIZE, XXH3_64bits(file, size - RLX_CHECKSUM_SIZE));
    save_file("case", file, size);
    const bool is_short = stated_length() <= MAX_WALKED;
    if (is_short && (has_checksum || one_in(random, 32)))
        try_whole_index(random, sample);
    else
        try_lookups(random, is_short);
}
