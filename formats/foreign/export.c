#include "formats/foreign/export.h"

#include <inttypes.h>
#include <string.h>

#include "common/base/numbers.h"
#include "common/base/progress.h"
#include "formats/foreign/byte_runs.h"

enum {
    LENGTH_WIDTH = 5,
    SAMPLE_WIDTH = 5,
    THRESHOLD_WIDTH = 5,
    BRE_USUAL_WIDTH = 2,
    BRE_DNA_ALPHABET = 2
};

/* ropebwt3's letters. Their codes count from 1, since 0 is the separator. */
static const char bre_letters[] = {'A', 'C', 'G', 'T', 'N'};

/* The bytes that `value` needs. */
static size_t width_of(uint64_t value)
{
    return (bit_width(value) + 7) / 8;
}

static void put_integer(Output *output, uint64_t value, size_t width)
{
    uint8_t bytes[sizeof value];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)(value >> 8 * i);
    output_write(output, bytes, width);
}

static void require_distinct_terminator(const ByteRuns *bwt)
{
    if (byte_runs_hold(bwt, bwt->terminator))
        fail(bwt->name, "the text holds the terminator's byte, %d; name another with --terminator",
             bwt->terminator);
}

/* The file is valid in any order of letters, but tools that index it assume byte order. */
static void advise_byte_order(const ByteRuns *bwt)
{
    if (bwt->letter_count && bwt->letters[0] < bwt->terminator)
        hint(bwt->name,
             "other tools expect the terminator's byte, %d, to be the least, but the text holds "
             "%d; name another with --terminator",
             bwt->terminator, bwt->letters[0]);
    for (size_t i = 1; i < bwt->letter_count; i++)
        if (bwt->letters[i] < bwt->letters[i - 1])
            hint(bwt->name, "N sorts after T here, but readers of this layout expect the order of "
                            "bytes; build it without --dna");
}

/* MONI takes any byte up to 1 for the terminator, and compares a char, which may be signed. */
static void advise_on_heads(const ByteRuns *bwt)
{
    if (bwt->is_collection) {
        hint(bwt->name, "MONI and Movi misread a collection; build one plain text for them, with "
                        "--fasta --join");
        return;
    }
    advise_byte_order(bwt);
    for (size_t i = 0; i < bwt->letter_count; i++) {
        if (bwt->letters[i] == 1 || bwt->letters[i] > INT8_MAX) {
            hint(bwt->name,
                 "the text holds the byte %d, which MONI and Movi misread; give them a text of "
                 "the bytes 2 to 127",
                 bwt->letters[i]);
            return;
        }
    }
}

static void write_plain(const ByteRuns *bwt, Output *output)
{
    require_distinct_terminator(bwt);
    for (size_t i = 0; i < bwt->runs.count; i++) {
        output_repeat(output, (uint8_t)bwt->runs.at[i].value, bwt->runs.at[i].length);
        progress_update(i, bwt->runs.count);
    }
}

static void write_heads(const ByteRuns *bwt, Output *output)
{
    require_distinct_terminator(bwt);
    advise_on_heads(bwt);
    for (size_t i = 0; i < bwt->runs.count; i++)
        output_byte(output, (uint8_t)bwt->runs.at[i].value);
}

static void write_lengths(const ByteRuns *bwt, Output *output)
{
    require_distinct_terminator(bwt);
    if (width_of(bwt->longest) > LENGTH_WIDTH)
        fail(bwt->name, "a run of %" PRIu64 " rows does not fit in five bytes; --to grl holds it",
             bwt->longest);
    for (size_t i = 0; i < bwt->runs.count; i++)
        put_integer(output, bwt->runs.at[i].length, LENGTH_WIDTH);
}

static void write_samples(const ByteRuns *bwt, Output *output, bool at_ends)
{
    const Samples *samples = bwt->samples.at;
    uint64_t most = at_ends ? bwt->rows - 1 : bwt->rows - ARRAY_LAST(bwt->runs).length;
    for (size_t i = 0; i < bwt->runs.count; i++)
        most = max_u64(most, at_ends ? samples[i].last : samples[i].first);
    if (width_of(most) > SAMPLE_WIDTH)
        fail(bwt->name,
             "the value %" PRIu64 " does not fit in five bytes; lzbwt-dump --samples prints it",
             most);
    uint64_t row = 0;
    for (size_t i = 0; i < bwt->runs.count; row += bwt->runs.at[i++].length) {
        put_integer(output, at_ends ? row + bwt->runs.at[i].length - 1 : row, SAMPLE_WIDTH);
        put_integer(output, at_ends ? samples[i].last : samples[i].first, SAMPLE_WIDTH);
    }
}

static void write_ssa(const ByteRuns *bwt, Output *output)
{
    write_samples(bwt, output, false);
}

static void write_esa(const ByteRuns *bwt, Output *output)
{
    write_samples(bwt, output, true);
}

static void write_thresholds(const ByteRuns *bwt, Output *output)
{
    const uint64_t *values = bwt->thresholds.at;
    for (size_t i = 0; i < bwt->runs.count; i++)
        if (width_of(values[i]) > THRESHOLD_WIDTH)
            fail(bwt->name,
                 "the value %" PRIu64
                 " does not fit in five bytes; lzbwt-dump --thresholds prints it",
                 values[i]);
    for (size_t i = 0; i < bwt->runs.count; i++)
        put_integer(output, values[i], THRESHOLD_WIDTH);
}

static void write_grl(const ByteRuns *bwt, Output *output)
{
    require_distinct_terminator(bwt);
    advise_byte_order(bwt);
    const size_t width = width_of(bwt->longest);
    put_integer(output, 1, sizeof(uint64_t));
    put_integer(output, width, sizeof(uint64_t));
    for (size_t i = 0; i < bwt->runs.count; i++) {
        output_byte(output, (uint8_t)bwt->runs.at[i].value);
        put_integer(output, bwt->runs.at[i].length, width);
    }
}

/* 0 for any byte but ropebwt3's letters. */
static uint8_t bre_code(uint8_t byte)
{
    const char *found = memchr(bre_letters, byte, sizeof bre_letters);
    return found ? (uint8_t)(found - bre_letters + 1) : 0;
}

static void require_dna(const ByteRuns *bwt)
{
    for (size_t i = 0; i < bwt->letter_count; i++)
        if (!bre_code(bwt->letters[i]))
            fail(bwt->name,
                 "the text holds the byte %d, but bre has only A, C, G, T and N; build it with "
                 "--dna",
                 bwt->letters[i]);
    for (size_t i = 1; i < bwt->letter_count; i++)
        if (bre_code(bwt->letters[i]) < bre_code(bwt->letters[i - 1]))
            fail(bwt->name, "N sorts before T here, but after it in bre; build it with --dna");
}

static void write_bre(const ByteRuns *bwt, Output *output)
{
    require_dna(bwt);
    if (bwt->longest > UINT32_MAX)
        hint(bwt->name,
             "has a run of %" PRIu64 " rows, and ropebwt3 3.10 silently misreads one of 2^32 or "
             "more; search it with rlbwt-search",
             bwt->longest);
    /* ropebwt3's own width, unless that would split a run into too many records */
    const size_t width = bwt->longest > UINT32_MAX ? width_of(bwt->longest) : BRE_USUAL_WIDTH;
    const uint64_t most = UINT64_MAX >> (64 - 8 * width);
    const uint8_t header[] = {'B', 'R', 'E', 1, 1, (uint8_t)width, BRE_DNA_ALPHABET, 0};
    output_write(output, header, sizeof header);
    put_integer(output, 1 + sizeof bre_letters, sizeof(uint64_t));
    put_integer(output, 0, sizeof(uint64_t));

    uint64_t records = 0;
    for (size_t i = 0; i < bwt->runs.count; i++) {
        const Run run = bwt->runs.at[i];
        for (uint64_t done = 0; done < run.length; done += min_u64(run.length - done, most)) {
            output_byte(output, bre_code((uint8_t)run.value));
            put_integer(output, min_u64(run.length - done, most), width);
            records++;
        }
    }
    output_repeat(output, 0, 1 + width);
    put_integer(output, records, sizeof(uint64_t));
    put_integer(output, bwt->rows, sizeof(uint64_t));
    put_integer(output, bwt->runs.count, sizeof(uint64_t));
}

const char *const layout_names[] = {"plain", "heads", "lengths", "bre", "grl",
                                    "ssa",   "esa",   "thr_pos", "thr", NULL};

static const struct {
    void (*write)(const ByteRuns *bwt, Output *output);
    uint8_t separator; /* the usual terminator of a collection */
    RunExtra extra;
} layouts[] = {
    [LAYOUT_PLAIN] = {write_plain, '$', EXTRA_NONE},
    [LAYOUT_HEADS] = {write_heads, '$', EXTRA_NONE},
    [LAYOUT_LENGTHS] = {write_lengths, '$', EXTRA_NONE},
    [LAYOUT_BRE] = {write_bre, 0, EXTRA_NONE},
    [LAYOUT_GRL] = {write_grl, '\n', EXTRA_NONE},
    [LAYOUT_SSA] = {write_ssa, 0, EXTRA_SAMPLES},
    [LAYOUT_ESA] = {write_esa, 0, EXTRA_SAMPLES},
    [LAYOUT_THR_POS] = {write_thresholds, 0, EXTRA_THRESHOLD_ROW},
    [LAYOUT_THR] = {write_thresholds, 0, EXTRA_THRESHOLD_LCP},
};

void export_rlbwt(Reader *reader, Layout layout, int32_t terminator, Output *output)
{
    if (terminator == USUAL_TERMINATOR)
        terminator = reader->fields.at[FIELD_SEPARATORS] ? layouts[layout].separator : 0;
    ByteRuns bwt = byte_runs_read(reader, (uint8_t)terminator, layouts[layout].extra);
    progress_phase("writing");
    layouts[layout].write(&bwt, output);
    byte_runs_free(&bwt);
}
