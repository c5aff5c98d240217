/* The streaming parse: it spells the text, depends on nothing else, and is cheap. */
#include "common/base/budget.h"
#include "common/base/threads.h"
#include "common/parse/cover.h"
#include "common/parse/streaming.h"
#include "tests/support/check.h"
#include "tests/support/spelling.h"
#include "tests/support/texts.h"

typedef struct {
    size_t copies, letters;
} Counts;

/* Appends pieces of random sizes below `most`; with `most` 0, the whole text at once. */
static PhraseArray parse_in_pieces(ByteArray text, size_t window, size_t most, uint64_t seed)
{
    Random random = {seed};
    PhraseArray phrases = {0};
    const TextSink parser = streaming_parser(window, collecting_sink(&phrases));
    for (size_t done = 0, size; done < text.count; done += size) {
        size = min_u64(text.count - done, most ? random_below(&random, most) : SIZE_MAX);
        uint8_t *piece =
            memcpy(allocate(size, 1), text.at + done, size); /* with nothing after it */
        parser.append(parser.state, piece, size);
        free(piece);
    }
    parser.finish(parser.state);
    return phrases;
}

/* Frees the text. */
static Counts check_parse(ByteArray text, size_t window, uint64_t seed)
{
    threads_allow(1);
    PhraseArray whole = parse_in_pieces(text, window, 0, seed);
    check_spells(whole, text);
    threads_allow(1 + seed % 4);
    if (seed % 3 == 0)
        setenv("LZBWT_PORTABLE", "1", 1);
    PhraseArray cut = parse_in_pieces(text, window, (size_t)8 << seed % 19, seed);
    unsetenv("LZBWT_PORTABLE");
    CHECK(cut.count == whole.count);
    CHECK(!cut.count || memcmp(cut.at, whole.at, cut.count * sizeof(Phrase)) == 0);
    Counts counts = {0, 0};
    for (size_t i = 0; i < whole.count; i++)
        ++*(whole.at[i].length ? &counts.copies : &counts.letters);
    ARRAY_FREE(whole);
    ARRAY_FREE(cut);
    ARRAY_FREE(text);
    return counts;
}

static uint8_t random_letter(Random *random, uint64_t letters)
{
    const uint64_t rank = random_below(random, letters);
    return (uint8_t)(rank < 4 ? (uint64_t) "ACGT"[rank] : 'U' + rank);
}

static ByteArray random_bytes(Random *random, size_t size, uint64_t letters)
{
    ByteArray text = {0};
    while (text.count < size)
        ARRAY_PUSH(text, random_letter(random, letters));
    return text;
}

/* Overlaps are allowed. */
static void append_copy(ByteArray *text, size_t source, size_t length)
{
    ARRAY_RESERVE(*text, text->count + length);
    for (size_t i = 0; i < length; i++)
        text->at[text->count++] = text->at[source + i];
}

/* Long copies from anywhere, with a few new letters or a run between them. `cost` is that of the
 * parse by which it was made. */
static ByteArray parse(uint64_t seed, size_t size, size_t *cost)
{
    Random random = {seed};
    const uint64_t letters = seed % 3 ? 4 : 200;
    ByteArray text = random_bytes(&random, 5000, letters);
    for (*cost = text.count; text.count < size; *cost += COPY_COST) {
        append_copy(&text, random_below(&random, text.count), random_below(&random, 8000));
        for (uint64_t i = random_below(&random, 3); i--; ++*cost)
            ARRAY_PUSH(text, random_letter(&random, letters + 1));
        if (!random_below(&random, 8)) {
            append_copy(&text, text.count - 1, random_below(&random, 1000));
            *cost += COPY_COST;
        }
    }
    return text;
}

static void test_samples(uint64_t seed)
{
    check_parse(sample_bytes(seed, (size_t)300 << seed % 11), (size_t)SMALLEST_WINDOW << seed % 13,
                seed);
}

static void test_held_parses_cost_little_more_than_their_making(uint64_t seed)
{
    size_t cost = 0;
    const ByteArray text = parse(seed, 600000, &cost);
    const Counts counts = check_parse(text, (size_t)2048 << seed % 5, seed);
    CHECK(COPY_COST * counts.copies + counts.letters <= 2 * cost);
}

static void test_source_many_batches_back(void)
{
    const size_t size = 500000;
    ByteArray text = random_bytes(&(Random){1}, size, 4);
    append_copy(&text, 0, size);
    const Counts counts = check_parse(text, 64, 17);
    CHECK(counts.copies == 1 && counts.letters <= size + MAX_CHUNK_SIZE);
}

/* The changes are too close for most chunks between them to be known. */
static void test_copies_between_close_changes(uint64_t seed)
{
    enum { SIZE = 100000, APART = 250 };
    Random random = {seed};
    ByteArray text = random_bytes(&random, SIZE, 4);
    for (size_t source = 0; source < SIZE; source += APART + random_below(&random, 3)) {
        append_copy(&text, source, APART);
        for (uint64_t i = 1 + random_below(&random, 2); i--;)
            ARRAY_PUSH(text, 'N');
    }
    CHECK(check_parse(text, DEFAULT_WINDOW, seed).letters <= SIZE + SIZE / 5);
}

static void test_short_period_is_one_copy(uint64_t seed)
{
    const size_t period = 1 + seed % 2 * seed;
    ByteArray text = random_bytes(&(Random){seed}, 1000 + period, 26);
    append_copy(&text, 1000, (size_t)200 << seed % 13);
    ARRAY_PUSH(text, '.');
    const Counts counts = check_parse(text, 1024, seed);
    CHECK(counts.copies == 1 && counts.letters <= 1000 + period + 1);
}

static void test_periodic_texts_have_few_phrases(void)
{
    const size_t size = 1 << 21;
    const size_t periods[] = {33, 255, 256, 257, 1000};
    for (size_t i = 0; i < COUNT_OF(periods); i++) {
        ByteArray text = random_bytes(&(Random){i}, periods[i], 26);
        append_copy(&text, 0, size);
        const Counts counts = check_parse(text, 1024, 14 + i);
        CHECK(counts.copies <= 20 && counts.letters <= 2000);
    }
    ByteArray fibonacci = {0};
    ARRAY_PUSH(fibonacci, 'a');
    ARRAY_PUSH(fibonacci, 'b');
    for (size_t shorter = 1; fibonacci.count < size; shorter = fibonacci.count - shorter)
        append_copy(&fibonacci, 0, shorter);
    CHECK(check_parse(fibonacci, DEFAULT_WINDOW, 17).letters <= 5000);
    ByteArray thue_morse = {0};
    while (thue_morse.count < size)
        ARRAY_PUSH(thue_morse, (uint8_t)('a' + __builtin_parityll(thue_morse.count)));
    CHECK(check_parse(thue_morse, DEFAULT_WINDOW, 18).letters <= 5000);
}

/* The end repeats the start, which is forgotten by then, and then itself. */
static void test_full_memory_is_emptied(void)
{
    const size_t size = 6000000;
    const size_t repeat = 100000;
    ByteArray text = random_bytes(&(Random){1}, size, 256);
    append_copy(&text, 0, repeat);
    append_copy(&text, size, repeat);
    budget_set(24000000);
    const Counts counts = check_parse(text, DEFAULT_WINDOW, 17);
    budget_set(UINT64_MAX);
    CHECK(counts.copies == 1 && counts.letters == size + repeat);
}

static void test_packing(uint64_t seed)
{
    Random random = {seed};
    ByteArray text = random_bytes(&random, PACKED_GROUP + seed % 225, 4);
    const size_t runs = seed % 7;
    for (size_t i = 0; i < runs; i++) {
        const size_t start = random_below(&random, text.count);
        memset(text.at + start, (int)random_below(&random, 256),
               min_u64(text.count - start, 1 + random_below(&random, 40)));
    }
    uint64_t words[MAX_PACKED_SIZE / sizeof(uint64_t)];
    uint8_t bytes[MAX_PACKED_SIZE] = {0};
    const size_t patches = pack_letters(text.at, text.count, words);
    CHECK(2 * runs > MAX_PATCHES || patches <= 2 * runs);
    if (patches != NOT_PACKED) {
        (seed % 2 && has_vectors() ? unpack_with_vectors : unpack_letters)(words, text.count,
                                                                           patches, bytes);
        CHECK(memcmp(bytes, text.at, text.count) == 0);
    }
    ARRAY_FREE(text);
}

/* The bytes of a text, twice over, serve as names; a name's chunk is one byte longer than it. */
static void test_rope(uint64_t seed)
{
    Random random = {seed};
    ByteArray text = seed % 2 ? sample_bytes(seed, 100000) : parse(3 * seed, 100000, &(size_t){0});
    append_copy(&text, 0, text.count);
    ChunkName *names = allocate(text.count, sizeof *names);
    uint64_t *positions = allocate_zeroed(text.count + 1, sizeof *positions);
    for (size_t i = 0; i < text.count; i++) {
        names[i] = text.at[i];
        positions[i + 1] = positions[i] + names[i] + 1;
    }
    Rope rope = rope_create(0);
    for (size_t done = 0; done < text.count;) {
        const size_t count = min_u64(text.count - done, 1 + random_below(&random, 2000));
        rope_append(&rope, names + done, positions + done, count);
        done += count;
        for (size_t last = 0; last < 2; last++) {
            const uint64_t index = last ? done - 1 : random_below(&random, done);
            const RopeSlice slice = rope_slice(&rope, index);
            const uint64_t first = slice.before.names;
            CHECK(index - first < slice.count && first + slice.count <= done);
            CHECK(slice.before.bytes == positions[first]);
            CHECK(memcmp(slice.names, names + first, slice.count * sizeof *names) == 0);
        }
    }
    CHECK(seed % 2 || rope.names.count < text.count / 2);
    rope_free(&rope);
    free(names);
    free(positions);
    ARRAY_FREE(text);
}

int main(void)
{
    check_seeds(test_samples, 150);
    check_seeds(test_held_parses_cost_little_more_than_their_making, 19);
    check_seeds(test_copies_between_close_changes, 5);
    check_seeds(test_short_period_is_one_copy, 30);
    check_seeds(test_packing, 2000);
    check_seeds(test_rope, 20);
    test_source_many_batches_back();
    test_periodic_texts_have_few_phrases();
    test_full_memory_is_emptied();
    return EXIT_SUCCESS;
}
