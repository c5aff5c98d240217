#include "formats/rlbwt.h"

#include <inttypes.h>

#include "common/base/packed.h"
#include "common/base/progress.h"
#include "common/base/threads.h"

RlbwtWriter rlbwt_writer_open(Output *output, const TextIdentity *text, uint64_t ell,
                              RunDetail detail, const Catalog *catalog)
{
    const bool has_samples = detail != RUNS_ALONE;
    Fields header = fields_of_text(text);
    header.at[FIELD_ELL] = ell;
    header.at[FIELD_SAMPLES] = has_samples;
    header.at[FIELD_THRESHOLDS] = detail == RUNS_WITH_THRESHOLDS;
    set_record_fields(&header, text, catalog != NULL);
    return (RlbwtWriter){.writer = writer_open(output, KIND_RLBWT, &header),
                         .has_samples = has_samples,
                         .catalog = catalog};
}

/* `samples` may be NULL. */
static inline size_t encode_record(uint8_t *bytes, Run run, const Samples *samples)
{
    size_t size = encode_run(bytes, run);
    if (samples)
        size += encode_varint(bytes + size, samples->first);
    return samples && run.length > 1 ? size + encode_varint(bytes + size, samples->last) : size;
}

void rlbwt_flush_run(RlbwtWriter *rlbwt)
{
    Writer *writer = rlbwt->writer;
    if (!rlbwt->pending.length)
        return;
    writer_begin_record(writer);
    writer->used += encode_record(writer->block + writer->used, rlbwt->pending,
                                  rlbwt->has_samples ? &rlbwt->samples : NULL);
    rlbwt->open += is_open(rlbwt->pending);
    rlbwt->pending.length = 0;
}

void rlbwt_writer_close(RlbwtWriter *rlbwt)
{
    rlbwt_flush_run(rlbwt);
    report("%" PRIu64 " runs, %" PRIu64 " open", rlbwt->writer->records, rlbwt->open);
    const Fields trailer = {{[FIELD_OPEN] = rlbwt->open}};
    writer_close(rlbwt->writer, &trailer, rlbwt->catalog);
}

static void write_run(void *rlbwt, Run run, Samples samples)
{
    rlbwt_write_sampled(rlbwt, run, samples);
}

/* A part's first and last run may merge with those of other parts. The runs between are encoded
 * before the task waits for its turn to write, and compressed after it, so both run in parallel. */
static void write_part(void *state, RunPart part)
{
    RlbwtWriter *rlbwt = state;
    const size_t inner = minus_or_zero(part.count, 2);
    uint64_t *starts = allocate(inner + 1, sizeof *starts);
    ByteArray bytes = {0};
    for (size_t i = 0; i < inner; i++) {
        ARRAY_RESERVE(bytes, bytes.count + MAX_RECORD_SIZE);
        starts[i] = bytes.count;
        bytes.count += encode_record(bytes.at + bytes.count, part.runs[i + 1],
                                     part.samples ? &part.samples[i + 1] : NULL);
    }
    starts[inner] = bytes.count;
    await_turn(part.index);
    rlbwt_write_sampled(rlbwt, part.runs[0], samples_in_part(&part, 0));
    if (part.count > 1) {
        rlbwt_flush_run(rlbwt);
        writer_put_records(rlbwt->writer, bytes.at, starts, inner);
        rlbwt_write_sampled(rlbwt, part.runs[inner + 1], samples_in_part(&part, inner + 1));
    }
    end_turn();
    free(starts);
    ARRAY_FREE(bytes);
    frames_compress(rlbwt->writer->frames);
}

RunSink rlbwt_sink(RlbwtWriter *rlbwt)
{
    return (RunSink){write_run, rlbwt, rlbwt->has_samples, write_part};
}

static void write_with_threshold(void *state, Run run, Samples samples, Threshold threshold)
{
    RlbwtWriter *rlbwt = state;
    rlbwt->pending = run;
    rlbwt->samples = samples;
    rlbwt_flush_run(rlbwt);
    writer_put(rlbwt->writer, threshold.row ? rlbwt->row + 1 - threshold.row : 0);
    if (threshold.row)
        writer_put(rlbwt->writer, threshold.lcp);
    rlbwt->row += run.length;
}

ThresholdSink rlbwt_threshold_sink(RlbwtWriter *rlbwt)
{
    return (ThresholdSink){write_with_threshold, rlbwt};
}

void rlbwt_save(Output *output, const TextIdentity *text, uint64_t ell, const RunArray *runs,
                const Catalog *catalog)
{
    progress_phase("writing the runs");
    bool any_open = false;
    for (size_t i = 0; i < runs->count; i++)
        any_open |= is_open(runs->at[i]);
    RlbwtWriter rlbwt = rlbwt_writer_open(output, text, any_open ? ell : 0, RUNS_ALONE, catalog);
    for (size_t i = 0; i < runs->count; i++)
        rlbwt_write(&rlbwt, runs->at[i]);
    rlbwt_writer_close(&rlbwt);
}

RlbwtReader rlbwt_reader_start(Reader *reader, bool wants_samples)
{
    if (reader->fields.at[FIELD_SAMPLES] > 1)
        fail(reader->name, "holds an unknown kind of samples; use a newer lzbwt");
    if (reader->fields.at[FIELD_SAMPLES] && reader->fields.at[FIELD_ELL])
        reader_refuse(reader, "it has samples, but is not finished");
    if (reader->fields.at[FIELD_THRESHOLDS] > 1)
        fail(reader->name, "holds an unknown kind of thresholds; use a newer lzbwt");
    if (reader->fields.at[FIELD_THRESHOLDS] && !reader->fields.at[FIELD_SAMPLES])
        reader_refuse(reader, "it has thresholds, but no samples");
    return (RlbwtReader){.reader = reader,
                         .ell = reader->fields.at[FIELD_ELL],
                         .mapped = reader->mapped ? rlx_runs_open(reader, wants_samples) : NULL};
}

static void check_end(const RlbwtReader *rlbwt)
{
    const Reader *reader = rlbwt->reader;
    if (rlbwt->row != reader->fields.at[FIELD_N])
        reader_refuse(reader, "its runs do not add up to n");
    if (rlbwt->open != reader->fields.at[FIELD_OPEN] || (rlbwt->ell && !rlbwt->open))
        reader_refuse(reader, "the count of open runs is wrong");
    if (!rlbwt->ell && rlbwt->specials != reader->fields.at[FIELD_SEPARATORS] + 1)
        reader_refuse(reader, "the terminator or a separator is missing or repeated");
}

static Samples get_samples(Reader *reader, Run run)
{
    const uint64_t first = reader_get(reader);
    const uint64_t last = run.length > 1 ? reader_get(reader) : first;
    if (max_u64(first, last) >= reader->fields.at[FIELD_N])
        reader_refuse(reader, "a sample lies outside the text");
    return (Samples){first, last};
}

static Threshold get_threshold(Reader *reader, uint64_t row)
{
    const uint64_t distance = reader_get(reader);
    if (!distance)
        return (Threshold){0, 0};
    const uint64_t lcp = reader_get(reader);
    if (distance > row || lcp >= reader->fields.at[FIELD_N])
        reader_refuse(reader, "a threshold that this text cannot have");
    return (Threshold){row + 1 - distance, lcp};
}

static inline bool read_run(RlbwtReader *rlbwt)
{
    Reader *reader = rlbwt->reader;
    if (!reader_next_record(reader))
        return false;
    rlbwt->run = get_run(reader, reader->fields.at[FIELD_N] - rlbwt->row, rlbwt->ell);
    if (reader->fields.at[FIELD_SAMPLES])
        rlbwt->samples = get_samples(reader, rlbwt->run);
    if (reader->fields.at[FIELD_THRESHOLDS])
        rlbwt->threshold = get_threshold(reader, rlbwt->row);
    return true;
}

static bool read_mapped_run(RlbwtReader *rlbwt)
{
    if (rlbwt->reader->ended || !rlx_runs_next(rlbwt->mapped, &rlbwt->run, &rlbwt->samples))
        return false;
    if (rlbwt->run.length - 1 >= rlbwt->reader->fields.at[FIELD_N] - rlbwt->row)
        reader_refuse(rlbwt->reader, "a run is empty or runs past the last row");
    return true;
}

bool rlbwt_next(RlbwtReader *rlbwt)
{
    const Reader *reader = rlbwt->reader;
    const Run previous = rlbwt->run;
    rlbwt->row += previous.length;
    rlbwt->run.length = 0;
    if (!(rlbwt->mapped ? read_mapped_run(rlbwt) : read_run(rlbwt))) {
        check_end(rlbwt);
        return false;
    }
    if (previous.length && previous.value == rlbwt->run.value)
        reader_refuse(reader, "a run is not maximal");
    rlbwt->open += is_open(rlbwt->run);
    rlbwt->specials += rlbwt->run.value < FIRST_LETTER ? rlbwt->run.length : 0;
    return true;
}

/* Skips the block's valid records that begin before `end`, as long as each is a run of a letter
 * with a one-byte code and fits in a word. Returns the offset of the last one skipped. */
static size_t pass_letters(RlbwtReader *rlbwt, size_t end)
{
    Reader *reader = rlbwt->reader;
    uint64_t room = reader->fields.at[FIELD_N] - rlbwt->row - rlbwt->run.length;
    Run run = rlbwt->run;
    size_t last = reader->next;
    size_t next = last;
    uint64_t count = 0;
    for (; next < end; count++) {
        const uint64_t word = load_u64(reader->block + next);
        const uint64_t stops = (~word & UINT64_C(0x808080808080)) | UINT64_C(1) << 47;
        const uint32_t bits = (uint32_t)__builtin_ctzll(stops) + 1;
        const uint64_t length = varint_in_word(word & (stops ^ (stops - 1))) / 2;
        const uint64_t value = FIRST_LETTER + (word >> bits & 0xff);
        if ((word & (UINT64_C(0x101) << (bits - 1) | 1)) || length - 1 >= room ||
            value == run.value)
            break;
        run = (Run){value, length};
        room -= length;
        last = next;
        next += bits / 8 + 1;
    }
    reader->next = next;
    reader->records += count;
    rlbwt->run = run;
    rlbwt->row = reader->fields.at[FIELD_N] - room - run.length;
    return last;
}

/* The last run stays pending, since a patch's run may merge with it. Blocks end where they would if
 * the runs were written one by one. */
void rlbwt_pass_settled(RlbwtReader *rlbwt, RlbwtWriter *copy)
{
    Reader *reader = rlbwt->reader;
    const size_t used = copy ? copy->writer->used + 2 * MAX_VARINT_SIZE : 0;
    if (reader->fields.at[FIELD_SAMPLES] || used > BLOCK_SIZE - MAX_RECORD_SIZE)
        return;
    const size_t from = reader->next;
    const uint64_t records = reader->records;
    const size_t last =
        pass_letters(rlbwt, min_u64(reader->size, from + BLOCK_SIZE - MAX_RECORD_SIZE - used));
    if (!copy || reader->records == records)
        return;
    rlbwt_flush_run(copy);
    memcpy(copy->writer->block + copy->writer->used, reader->block + from, last - from);
    copy->writer->used += last - from;
    copy->writer->records += reader->records - records - 1;
    copy->pending = rlbwt->run;
}

void rlbwt_copy_run(RlbwtWriter *copy, const RlbwtReader *source)
{
    if (source->reader->fields.at[FIELD_THRESHOLDS])
        write_with_threshold(copy, source->run, source->samples, source->threshold);
    else
        rlbwt_write_sampled(copy, source->run, source->samples);
}

void rlbwt_require_finished(const Reader *reader)
{
    if (reader->fields.at[FIELD_ELL])
        fail(reader->name, "not finished: BWT modulo %" PRIu64 " has open runs; run more rounds",
             reader->fields.at[FIELD_ELL]);
}

void rlbwt_require_samples(const Reader *reader)
{
    if (!reader->fields.at[FIELD_SAMPLES])
        fail(reader->name, "has no suffix array samples; build it again with lzbwt --samples");
}

void rlbwt_require_thresholds(const Reader *reader)
{
    if (!reader->fields.at[FIELD_THRESHOLDS])
        fail(reader->name, "has no thresholds; build it again with lzbwt --thresholds");
}
