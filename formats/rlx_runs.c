#include "formats/rlx_runs.h"

#include "common/indexing/text_builder.h"
#include "common/induce/induce.h"
#include "common/lcp/run_batches.h"
#include "formats/rlx_file.h"

struct RlxRuns {
    Reader *reader;
    uint64_t next; /* entry of the move table, or run of the batch */
    RunBatches induced;
    Rows batch;
    ByteArray buffer;
    size_t batches_read;
};

static void replay_text(const Reader *reader, PhraseSink sink)
{
    const Index *index = &reader->mapped->index;
    if (!stored_text_replay(&index->text, &index->lf.text, sink))
        rlx_refuse(reader->mapped, reader->name);
}

void rlx_read_phrases(Reader *reader, PhraseSink sink)
{
    reader_check_mapped(reader);
    replay_text(reader, sink);
    reader->ended = true;
}

RlxRuns *rlx_runs_open(Reader *reader, bool with_samples)
{
    reader_check_mapped(reader);
    RlxRuns *runs = allocate_zeroed(1, sizeof *runs);
    runs->reader = reader;
    if (with_samples) {
        HeldParse parse = held_parse_create();
        replay_text(reader, held_parse_sink(&parse));
        Induction induction = induction_begin(&parse, (Order)reader->fields.at[FIELD_ORDER], true);
        if (induction.text.fingerprint != reader->fields.at[FIELD_FINGERPRINT])
            reader_refuse(reader, "its text does not have the fingerprint in its header");
        induction_finish(&induction, run_batches_sink(&runs->induced, induction.text.n));
        run_batches_close(&runs->induced);
    }
    return runs;
}

static bool next_induced(RlxRuns *runs, Run *run, Samples *samples)
{
    if (runs->next == runs->batch.runs.count) {
        if (runs->batches_read == runs->induced.bwt.count)
            return false;
        batch_read(&runs->induced, runs->batches_read++, &runs->batch, &runs->buffer);
        runs->next = 0;
    }
    *run = runs->batch.runs.at[runs->next];
    *samples = runs->batch.samples.at[runs->next++];
    return true;
}

/* The move table splits a long run into several entries, which this joins again. */
static bool next_stored(RlxRuns *runs, Run *run)
{
    const OpenIndex *open = runs->reader->mapped;
    const MoveTable *lf = &open->index.lf;
    if (runs->next == lf->count)
        return false;
    const uint64_t code = code_at(lf, runs->next);
    const uint64_t link = packed_at(lf->links, runs->next);
    run->length = 0;
    do
        run->length += length_at(lf, runs->next++);
    while (code != SPECIAL_CODE && runs->next < lf->count && code_at(lf, runs->next) == code &&
           run->length <= lf->text.n);
    if (code >= lf->code_count || (code == SPECIAL_CODE && link > lf->text.separators))
        rlx_refuse(open, runs->reader->name);
    run->value = code == SPECIAL_CODE ? link : FIRST_LETTER + lf->ranks[code];
    return true;
}

bool rlx_runs_next(RlxRuns *runs, Run *run, Samples *samples)
{
    if (runs->induced.count ? next_induced(runs, run, samples) : next_stored(runs, run)) {
        runs->reader->records++;
        return true;
    }
    runs->reader->ended = true;
    rows_free(&runs->batch);
    ARRAY_FREE(runs->buffer);
    run_batches_free(&runs->induced);
    free(runs);
    return false;
}
