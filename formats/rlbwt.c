#include "formats/rlbwt.h"

#include <inttypes.h>

#include "common/base/progress.h"

RlbwtWriter rlbwt_writer_open(Output *output, const TextIdentity *text, uint64_t ell,
                              bool has_samples)
{
    Fields header = fields_of_text(text);
    header.at[FIELD_ELL] = ell;
    header.at[FIELD_SAMPLES] = has_samples;
    return (RlbwtWriter){.writer = writer_open(output, KIND_RLBWT, &header),
                         .has_samples = has_samples};
}

void rlbwt_flush_run(RlbwtWriter *rlbwt)
{
    if (!rlbwt->pending.length)
        return;
    writer_begin_record(rlbwt->writer);
    put_run(rlbwt->writer, rlbwt->pending);
    if (rlbwt->has_samples)
        writer_put(rlbwt->writer, rlbwt->samples.first);
    if (rlbwt->has_samples && rlbwt->pending.length > 1)
        writer_put(rlbwt->writer, rlbwt->samples.last);
    rlbwt->open += is_open(rlbwt->pending);
    rlbwt->pending.length = 0;
}

void rlbwt_writer_close(RlbwtWriter *rlbwt)
{
    rlbwt_flush_run(rlbwt);
    report("%" PRIu64 " runs, %" PRIu64 " open", rlbwt->writer->records, rlbwt->open);
    const Fields trailer = {{[FIELD_OPEN] = rlbwt->open}};
    writer_close(rlbwt->writer, &trailer);
}

static void write_run(void *rlbwt, Run run, Samples samples)
{
    rlbwt_write_sampled(rlbwt, run, samples);
}

RunSink rlbwt_sink(RlbwtWriter *rlbwt)
{
    return (RunSink){write_run, rlbwt, rlbwt->has_samples};
}

void rlbwt_save(Output *output, const TextIdentity *text, uint64_t ell, const RunArray *runs)
{
    progress_phase("writing the runs");
    bool any_open = false;
    for (size_t i = 0; i < runs->count; i++)
        any_open |= is_open(runs->at[i]);
    RlbwtWriter rlbwt = rlbwt_writer_open(output, text, any_open ? ell : 0, false);
    for (size_t i = 0; i < runs->count; i++)
        rlbwt_write(&rlbwt, runs->at[i]);
    rlbwt_writer_close(&rlbwt);
}

RlbwtReader rlbwt_reader_start(Reader *reader)
{
    if (reader->fields.at[FIELD_SAMPLES] > 1)
        fail(reader->name, "holds an unknown kind of samples; use a newer lzbwt");
    if (reader->fields.at[FIELD_SAMPLES] && reader->fields.at[FIELD_ELL])
        reader_refuse(reader, "it has samples, but is not finished");
    return (RlbwtReader){.reader = reader, .ell = reader->fields.at[FIELD_ELL]};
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

bool rlbwt_next(RlbwtReader *rlbwt)
{
    Reader *reader = rlbwt->reader;
    const Run previous = rlbwt->run;
    rlbwt->row += previous.length;
    rlbwt->run.length = 0;
    if (!reader_next_record(reader)) {
        check_end(rlbwt);
        return false;
    }
    rlbwt->run = get_run(reader, reader->fields.at[FIELD_N] - rlbwt->row, rlbwt->ell);
    if (reader->fields.at[FIELD_SAMPLES])
        rlbwt->samples = get_samples(reader, rlbwt->run);
    if (previous.length && previous.value == rlbwt->run.value)
        reader_refuse(reader, "a run is not maximal");
    rlbwt->open += is_open(rlbwt->run);
    rlbwt->specials += rlbwt->run.value < FIRST_LETTER ? rlbwt->run.length : 0;
    return true;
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
