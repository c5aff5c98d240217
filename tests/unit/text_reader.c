/* Reading: the sink gets the records that were saved, whatever the files' forms and the threads. */
#include "formats/text/text_reader.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "common/base/budget.h"
#include "common/base/numbers.h"
#include "common/base/threads.h"
#include "common/io/decoder.h"
#include "tests/support/check.h"
#include "tests/support/packing.h"
#include "tests/support/texts.h"

enum { MAX_FILES = 12, SMALL = 5000, SEVERAL_BLOCKS = 300000, LARGE = 3000000 };

#define PICK(random, choices) ((choices)[random_below(random, COUNT_OF(choices))])

typedef struct {
    Letters letters;
    const char *alphabet, *line_end;
    size_t width;
    bool is_fastq;
} Style;

static void append_line(ByteArray *file, const Style *style, const void *bytes, size_t size)
{
    for (size_t done = 0; !done || done < size; done += style->width) {
        append_bytes(file, (const uint8_t *)bytes + done, min_u64(size - done, style->width));
        append_bytes(file, style->line_end, strlen(style->line_end));
    }
}

static uint8_t spelled(Letters letters, uint8_t letter)
{
    if (letters != LETTERS_ANY_CASE)
        letter = (uint8_t)toupper(letter);
    return letters == LETTERS_DNA && !strchr("ACGT", letter) ? 'N' : letter;
}

static void add_record(Random *random, const Style *style, size_t size, ByteArray *file,
                       ByteArray *expected)
{
    uint8_t *letters = allocate(size, 1);
    const size_t kinds = strlen(style->alphabet);
    for (size_t i = 0; i < size; i++) {
        letters[i] = (uint8_t)style->alphabet[random_below(random, kinds)];
        ARRAY_PUSH(*expected, spelled(style->letters, letters[i]));
    }
    ARRAY_PUSH(*expected, RECORD_END);
    append_bytes(file, style->is_fastq ? "@ACGT" : ">ACGT", 5);
    append_line(file, style, "", 0);
    append_line(file, style, letters, size);
    if (style->is_fastq) {
        append_line(file, style, "+", 1);
        append_line(file, style, memset(letters, "@>+I"[random_below(random, 4)], size), size);
    }
    free(letters);
}

static ByteArray random_file(Random *random, Letters letters, size_t size, ByteArray *expected)
{
    static const char *const alphabets[] = {"ACGT", "ACGTacgtNn-", "AZaz[`{~*.1"};
    static const char *const line_ends[] = {"\n", "\n", "\r\n", "\r", " \n", "\n\n"};
    static const size_t widths[] = {1, 31, 32, 33, 63, 80, LARGE};
    const Style style = {letters, PICK(random, alphabets), PICK(random, line_ends),
                         PICK(random, widths), random_below(random, 3) == 0};
    const size_t longest = size >> random_below(random, 12);
    ByteArray file = {0};
    while (file.count < size)
        add_record(random, &style, random_below(random, longest + 1), &file, expected);
    return file;
}

/* As two streams, in a nameless file. */
static int save(Random *random, ByteArray file)
{
    static const Packer fast[] = {append_bytes, append_gzip, append_bgzf, append_zstd};
    static const Packer slow[] = {append_xz, append_bzip2};
    const bool is_slow = file.count < SEVERAL_BLOCKS && random_below(random, 4) == 0;
    const Packer pack = is_slow ? PICK(random, slow) : PICK(random, fast);
    const size_t cut = random_below(random, file.count);
    ByteArray packed = {0};
    pack(&packed, file.at, cut);
    pack(&packed, file.at + cut, file.count - cut);
    const int descriptor = memfd_create("text", 0);
    CHECK(write(descriptor, packed.at, packed.count) == (ssize_t)packed.count);
    ARRAY_FREE(packed);
    ARRAY_FREE(file);
    return descriptor;
}

static void collect(void *text, const uint8_t *bytes, size_t size)
{
    append_bytes(text, bytes, size);
}

static void mark_end(void *text)
{
    append_bytes(text, "$", 1);
}

static void check_equal(ByteArray found, ByteArray expected)
{
    CHECK(found.count == expected.count && memcmp(found.at, expected.at, found.count) == 0);
    ARRAY_FREE(found);
}

static void test_records_arrive_in_order(uint64_t seed)
{
    static const Letters spellings[] = {LETTERS_ANY_CASE, LETTERS_UPPER_CASE, LETTERS_DNA};
    Random random = {seed};
    const Reading reading = {.form = TEXT_FASTA, .letters = PICK(&random, spellings)};
    const size_t count = 1 + random_below(&random, MAX_FILES);
    int descriptors[MAX_FILES];
    char names[MAX_FILES][32];
    const char *paths[MAX_FILES] = {0};
    ByteArray expected = {0};
    for (size_t i = 0; i < count; i++) {
        const uint64_t kind = random_below(&random, 24);
        const size_t size = kind == 0 ? LARGE : kind < 6 ? SEVERAL_BLOCKS : SMALL;
        descriptors[i] = save(&random, random_file(&random, reading.letters, size, &expected));
        snprintf(names[i], sizeof names[i], "/proc/self/fd/%d", descriptors[i]);
        paths[i] = names[i];
    }
    mark_end(&expected);
    for (size_t threads = 1; threads <= 16; threads *= 4) {
        ByteArray found = {0};
        threads_allow(threads);
        budget_set(random_below(&random, 2) ? UINT64_MAX : 1); /* the shortest queues */
        if (random_below(&random, 4))
            unsetenv("LZBWT_PORTABLE");
        else
            setenv("LZBWT_PORTABLE", "", true);
        read_text(input_open(paths[0]), &(Arguments){.operands = paths, .count = count}, &reading,
                  (TextSink){.append = collect, .finish = mark_end, .state = &found});
        check_equal(found, expected);
    }
    for (size_t i = 0; i < count; i++)
        close(descriptors[i]);
    ARRAY_FREE(expected);
}

/* A pipe that gives a few bytes at a time. */
typedef struct {
    Random *random;
    ByteArray bytes;
    size_t next, most;
} Trickle;

static size_t trickle(void *state, uint8_t *bytes, size_t size)
{
    Trickle *pipe = state;
    size = min_u64(size, 1 + random_below(pipe->random, pipe->most));
    size = min_u64(size, pipe->bytes.count - pipe->next);
    memcpy(bytes, pipe->bytes.at + pipe->next, size);
    pipe->next += size;
    return size;
}

static void check_decoder(const Codec *codec, Trickle pipe, ByteArray expected)
{
    Decoder *decoder = decoder_open(codec, "test", pipe.bytes.at, 0, (ByteSource){trickle, &pipe});
    ByteArray found = {0};
    for (size_t size = 1; size; found.count += size) {
        size = 1 + random_below(pipe.random, pipe.most);
        ARRAY_RESERVE(found, found.count + size);
        size = decoder_read(decoder, found.at + found.count, size);
    }
    decoder_close(decoder);
    check_equal(found, expected);
    ARRAY_FREE(pipe.bytes);
    ARRAY_FREE(expected);
}

static void test_streams_may_be_cut_anywhere(uint64_t seed)
{
    static const struct {
        const Codec *codec;
        Packer pack;
    } forms[] = {{&gzip_codec, append_gzip},
                 {&gzip_codec, append_bgzf},
                 {&zstd_codec, append_zstd},
                 {&xz_codec, append_xz},
                 {&bzip2_codec, append_bzip2}};
    Random random = {seed};
    const size_t form = seed % COUNT_OF(forms);
    Trickle pipe = {&random, .most = 1 + random_below(&random, 40)};
    ByteArray expected = {0};
    for (size_t stream = 0; stream < 3; stream++) {
        ByteArray text = sample_bytes(seed / COUNT_OF(forms) + stream, SMALL);
        ARRAY_RESERVE(text, 0);
        append_bytes(&expected, text.at, text.count);
        forms[form].pack(&pipe.bytes, text.at, text.count);
        if (forms[form].codec->is_padded)
            append_bytes(&pipe.bytes, "\0\r\n", random_below(&random, 4));
        ARRAY_FREE(text);
    }
    check_decoder(forms[form].codec, pipe, expected);
}

/* Its threads must also cope with other members among the blocks, and with sizes that are wrong. */
static void test_long_bgzf_may_be_irregular(uint64_t seed)
{
    enum { BLOCK_SIZE_FIELD = 16 };
    Random random = {seed};
    Trickle pipe = {&random, .most = SEVERAL_BLOCKS};
    ByteArray expected = {0};
    while (expected.count < 2 * (size_t)LARGE) {
        const size_t start = expected.count;
        const size_t packed_start = pipe.bytes.count;
        const uint64_t kinds = 1 + random_below(&random, 256);
        ARRAY_RESERVE(expected, start + SEVERAL_BLOCKS);
        for (size_t size = random_below(&random, SEVERAL_BLOCKS); size; size--)
            expected.at[expected.count++] = (uint8_t)(size * size / 7 % kinds);
        const uint64_t oddity = random_below(&random, 40);
        (oddity ? append_bgzf : append_gzip)(&pipe.bytes, expected.at + start,
                                             expected.count - start);
        if (oddity == 1)
            pipe.bytes.at[packed_start + BLOCK_SIZE_FIELD] ^= 1;
        append_bytes(&pipe.bytes, "", oddity == 2);
    }
    threads_allow(2 + seed % 4);
    check_decoder(&gzip_codec, pipe, expected);
}

int main(void)
{
    message_setup("text_reader", VERBOSITY_QUIET); /* random letters are unlike DNA */
    check_seeds(test_records_arrive_in_order, 16);
    check_seeds(test_streams_may_be_cut_anywhere, 100);
    check_seeds(test_long_bgzf_may_be_irregular, 6);
    return 0;
}
