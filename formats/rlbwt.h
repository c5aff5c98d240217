/* RL(BWT_ell) and the finished RLBWT: the .rlbwt format; see rlbwt.md. Both sides stream. */
#ifndef LZBWT_RLBWT_H
#define LZBWT_RLBWT_H

#include "common/base/numbers.h"
#include "common/lcp/thresholds.h"
#include "formats/rlx_runs.h"

/* Encodes a run as two varints, for .rlbwt and .patch files alike. Returns their size. */
static inline size_t encode_run(uint8_t *bytes, Run run)
{
    const size_t size = encode_varint(bytes, run.length * 2 + is_open(run));
    return size + encode_varint(bytes + size, is_open(run) ? open_position(run)
                                                           : code_of_symbol((Symbol)run.value));
}

static inline void put_run(Writer *writer, Run run)
{
    writer->used += encode_run(writer->block + writer->used, run);
}

/* Reads a run of at most `room` rows, whose string, if it is open, has `ell` symbols. */
static inline Run get_run(Reader *reader, uint64_t room, uint64_t ell)
{
    const uint64_t doubled = reader_get(reader);
    const uint64_t value = reader_get(reader);
    if (doubled < 2 || doubled / 2 > room)
        reader_refuse(reader, "a run is empty or runs past the last row");
    if (doubled % 2 == 0)
        return (Run){reader_symbol(reader, value, reader->fields.at[FIELD_SEPARATORS]),
                     doubled / 2};
    if (!ell || value >= minus_or_zero(reader->fields.at[FIELD_N], ell))
        reader_refuse(reader, "an open run that this text cannot have");
    return (Run){OPEN_RUN + value, doubled / 2};
}

/* Thresholds come only with samples. */
typedef enum { RUNS_ALONE, RUNS_WITH_SAMPLES, RUNS_WITH_THRESHOLDS } RunDetail;

static inline RunDetail run_detail(bool samples, bool thresholds)
{
    return thresholds ? RUNS_WITH_THRESHOLDS : samples ? RUNS_WITH_SAMPLES : RUNS_ALONE;
}

typedef struct {
    Writer *writer;
    Run pending;
    uint64_t open;
    bool has_samples;
    Samples samples; /* of the pending run */
    uint64_t row;    /* of the next run; only with thresholds */
    const Catalog *catalog;
} RlbwtWriter;

/* `ell` is 0 if no run will be open. Only then can there be samples. `catalog` may be NULL;
 * it is not read before the file is closed. */
RlbwtWriter rlbwt_writer_open(Output *output, const TextIdentity *text, uint64_t ell,
                              RunDetail detail, const Catalog *catalog);
void rlbwt_flush_run(RlbwtWriter *rlbwt);
void rlbwt_writer_close(RlbwtWriter *rlbwt);

/* Appends a run, and merges it with the previous one if their values are equal. */
static inline void rlbwt_write(RlbwtWriter *rlbwt, Run run)
{
    if (run.value != rlbwt->pending.value) {
        rlbwt_flush_run(rlbwt);
        rlbwt->pending.value = run.value;
    }
    rlbwt->pending.length += run.length;
}

/* The samples are written only if the file has any. */
static inline void rlbwt_write_sampled(RlbwtWriter *rlbwt, Run run, Samples samples)
{
    rlbwt_write(rlbwt, run);
    if (rlbwt->pending.length == run.length)
        rlbwt->samples.first = samples.first;
    rlbwt->samples.last = samples.last;
}

RunSink rlbwt_sink(RlbwtWriter *rlbwt);

/* A file with thresholds takes its runs only through this. */
ThresholdSink rlbwt_threshold_sink(RlbwtWriter *rlbwt);

/* Writes a whole file; as a finished one if no run is open. */
void rlbwt_save(Output *output, const TextIdentity *text, uint64_t ell, const RunArray *runs,
                const Catalog *catalog);

typedef struct {
    Reader *reader;
    uint64_t ell; /* 0 in a finished file */
    uint64_t row; /* where `run` begins */
    Run run;
    Samples samples;     /* if the file has them */
    Threshold threshold; /* likewise */
    uint64_t open, specials;
    RlxRuns *mapped;
} RlbwtReader;

/* A mapped index gives samples only if they are wanted. */
RlbwtReader rlbwt_reader_start(Reader *reader, bool wants_samples);

/* Moves to the next run. False at the end, once the whole file has been checked. */
bool rlbwt_next(RlbwtReader *rlbwt);

/* Skips some settled runs, several times as fast as rlbwt_next(); it may stop before any run. If
 * `copy` is given, they are written to it. It must have the same RunDetail and end with `run`. */
void rlbwt_pass_settled(RlbwtReader *rlbwt, RlbwtWriter *copy);

/* Writes the current run to a file with the same RunDetail. */
void rlbwt_copy_run(RlbwtWriter *copy, const RlbwtReader *source);

/* Fails if the file's BWT still has open runs. */
void rlbwt_require_finished(const Reader *reader);

/* Fails unless it has suffix array samples. */
void rlbwt_require_samples(const Reader *reader);

void rlbwt_require_thresholds(const Reader *reader);

#endif
