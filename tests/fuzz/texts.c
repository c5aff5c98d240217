/* Bytes, lines, FASTA and FASTQ, their decoders, and the lists of files and labels. Most cases skip
 * the parser, whose tables take longer to make than a case to read. */
#include "common/base/threads.h"
#include "common/io/sequence_file.h"
#include "formats/text/file_list.h"
#include "formats/text/text_reader.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/check.h"

typedef struct {
    const char *options;
    Reading reading;
} Way;

static const Way ways[] = {
    {"--fasta", {.form = TEXT_FASTA, .letters = LETTERS_UPPER_CASE}},
    {"--fasta --keep-case", {.form = TEXT_FASTA, .letters = LETTERS_ANY_CASE}},
    {"--both-strands", {.form = TEXT_FASTA, .letters = LETTERS_DNA, .has_both_strands = true}},
    {"--fasta --join", {.form = TEXT_FASTA, .letters = LETTERS_UPPER_CASE, .joins = true}},
    {"--lines", {.form = TEXT_LINES}},
    {"--lines --dna", {.form = TEXT_LINES, .letters = LETTERS_DNA}},
    {"-j 2", {.form = TEXT_BYTES}},
};

/* A choice is one of the ways or the list, with or without the bit WITH_NAMES. */
enum { WAY_LIST = COUNT_OF(ways), WAY_BYTES = WAY_LIST - 1, WITH_NAMES = WAY_LIST + 1 };
enum { BGZF_PREFIX = 34 << 16, BGZF_STEP = 1 << 16, BGZF_END_MARK = 28, GZIP_START = 0x1f };

static const Packer packers[] = {append_gzip, append_bgzf, append_zstd, append_xz, append_bzip2};
enum { PACKERS_OF_BYTES = 3 };

static const Way *way;
static bool has_names;

/* All that a reading gives. It does not depend on how the text is cut. */
static struct Digest {
    uint64_t hash, size, records;
} digest;

static void take_text(void *unused, const uint8_t *bytes, size_t size)
{
    (void)unused;
    for (size_t i = 0; i < size; i++) {
        digest.hash = digest.hash * 257 + bytes[i];
        digest.records += bytes[i] == RECORD_END;
        CHECK(way->reading.letters != LETTERS_DNA || (bytes[i] && strchr("ACGTN\n", bytes[i])));
    }
    digest.size += size;
}

static void finish_text(void *unused)
{
    (void)unused;
}

static int read_case(int argc, char **argv)
{
    message_setup(argv[0], VERBOSITY_QUIET);
    Catalog catalog = {0};
    Reading reading = way->reading;
    reading.catalog = has_names ? &catalog : NULL;
    digest = (struct Digest){0};
    const Arguments files = {.operands = (const char **)argv + argc - 1, .count = 1};
    read_text(input_open(*files.operands), &files, &reading,
              (TextSink){.append = take_text, .finish = finish_text});
    CHECK(!has_names || (catalog.records.count == digest.records &&
                         catalog_end(&catalog) == digest.size << reading.has_both_strands));
    return EXIT_SUCCESS;
}

/* The names are never opened. */
static int read_list(int argc, char **argv)
{
    message_setup(argv[0], VERBOSITY_QUIET);
    PathArray paths = {0};
    PathArray labels = {0};
    if (has_names)
        read_label_list(argv[argc - 1], &paths, &labels);
    else
        read_file_list(argv[argc - 1], &paths);
    CHECK(paths.count && labels.count == (has_names ? paths.count : 0));
    for (size_t i = 0; i < labels.count; i++)
        CHECK(*labels.at[i] && !strpbrk(labels.at[i], "\t\r\n"));
    for (size_t i = 0; i < paths.count; i++)
        CHECK(*paths.at[i] && !strpbrk(paths.at[i], "\r\n"));
    return EXIT_SUCCESS;
}

/* What the programs ask before they replace a file. */
static int read_head(int argc, char **argv)
{
    message_setup(argv[0], VERBOSITY_QUIET);
    holds_sequences(argv[argc - 1]);
    return EXIT_SUCCESS;
}

static int read_blocks(int argc, char **argv)
{
    message_setup(argv[0], VERBOSITY_QUIET);
    threads_allow(strtoul(argv[argc - 2], NULL, 10));
    process_allow_thread();
    Input *input = input_open(argv[argc - 1]);
    input_decompress(input);
    digest = (struct Digest){0};
    uint8_t bytes[BGZF_STEP];
    for (size_t size, done = 0; (size = input_read(input, bytes, sizeof bytes)); done += size)
        take_text(NULL, bytes, done < BGZF_PREFIX ? 0 : size);
    input_close(input);
    return EXIT_SUCCESS;
}

/* After some megabytes of BGZF the decoder turns to threads, which must change nothing. */
static void compare_threads(Case input)
{
    static ByteArray file;
    static size_t prefix_size;
    if (!prefix_size) {
        uint8_t *zeros = allocate_zeroed(BGZF_PREFIX, 1);
        append_bgzf(&file, zeros, BGZF_PREFIX);
        prefix_size = file.count - BGZF_END_MARK;
        free(zeros);
    }
    file.count = prefix_size;
    append_bytes(&file, input.bytes, input.size);
    save_file("case", file.at, file.count);
    way = &ways[WAY_BYTES];
    const bool is_sound = reader_accepts(read_blocks, "read-blocks 1 case");
    const struct Digest alone = digest;
    CHECK(reader_accepts(read_blocks, "read-blocks 2 case") == is_sound);
    CHECK(!is_sound || memcmp(&alone, &digest, sizeof alone) == 0);
}

void seed_texts(Random *random)
{
    static const char *const texts[] = {
        ">chr1 first\nGATTACAGATTACAGATTACAGATTACAGATTACAGATTACA\ngattacan\n\n>\n;note\nMKV*-\n",
        "\xef\xbb\xbf>a\r\nACGTACGTACGTACGTACGTACGTACGTACGTACGT\r\nAC GT\r\n>b\tc\r\n",
        "@read 1\nGATTACAGATTACAGATTACA\n+\n@IIIIIIIIIIIIIIIIIII>\n@2\nAC\nGT\n+2\n+!\n!!\n",
        "\x89lzbwt\r\n",
        "one.fa\rtwo words.fa \n\n",
        "a case\r\n\n b c \t case \nd\t-"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        for (size_t choice = 0; choice < 2 * WITH_NAMES; choice++)
            add_seed(choice, texts[i], strlen(texts[i]));
        for (size_t k = 0; k < COUNT_OF(packers); k++) {
            ByteArray packed = {0};
            packers[k](&packed, texts[i], strlen(texts[i]));
            add_seed(random_below(random, WAY_LIST), packed.at, packed.count);
            if (packers[k] == append_bgzf)
                add_seed(0, packed.at, packed.count - BGZF_END_MARK);
            ARRAY_FREE(packed);
        }
    }
}

/* A text must read the same when it is compressed, unless it begins as compressed data may, or as
 * our own files do. xz and bzip2 are slow to start. */
static void compare_packed(Case input, bool is_sound)
{
    const struct Digest plain = digest;
    const bool takes_all = is_collection(way->reading.form) && one_in(input.random, 8);
    const size_t packer =
        random_below(input.random, takes_all ? COUNT_OF(packers) : PACKERS_OF_BYTES);
    save_case(input.random, packers[packer], input.bytes, input.size);
    const bool is_packed_sound = reader_accepts(read_case, "read-text case");
    if (input.size && strchr("\x1f(\375BPQRSTUVWXYZ[\\]^_\x89", input.bytes[0]))
        return;
    CHECK(is_packed_sound == is_sound);
    CHECK(!is_sound || memcmp(&plain, &digest, sizeof plain) == 0);
}

static void try_reading(Case input)
{
    Random *random = input.random;
    const bool is_sound = reader_accepts(read_case, "read-text case");
    if (one_in(random, 8))
        compare_packed(input, is_sound);
    if (one_in(random, 4))
        reader_accepts(read_head, "read-head case");
    if (one_in(random, 64) &&
        accepts("lzparse %s%s%s case%s >made", way->options, has_names ? " --names" : "",
                one_in(random, 4) ? " --greedy" : "", one_in(random, 4) ? " case" : ""))
        must_accept("lzbwt-dump --header made");
}

void try_text(Case input)
{
    if (one_in(input.random, 64))
        input = stretched(input);
    save_file("case", input.bytes, input.size);
    if (input.choice % WITH_NAMES == WAY_LIST) {
        has_names = input.choice & WITH_NAMES;
        reader_accepts(read_list, "read-list case");
        return;
    }
    way = &ways[input.choice % WITH_NAMES];
    has_names =
        input.choice & WITH_NAMES && is_collection(way->reading.form) && !way->reading.joins;
    try_reading(input);
    if (input.size && input.bytes[0] == GZIP_START && one_in(input.random, 32))
        compare_threads(input);
}
