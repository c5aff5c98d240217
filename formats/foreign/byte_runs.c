#include "formats/foreign/byte_runs.h"

#include <string.h>

#include "common/base/progress.h"
#include "formats/rlbwt.h"

ByteRuns byte_runs_read(Reader *reader, uint8_t terminator, RunExtra extra)
{
    rlbwt_require_finished(reader);
    const bool with_thresholds = extra == EXTRA_THRESHOLD_ROW || extra == EXTRA_THRESHOLD_LCP;
    if (extra == EXTRA_SAMPLES)
        rlbwt_require_samples(reader);
    if (with_thresholds)
        rlbwt_require_thresholds(reader);
    progress_phase("reading the runs");
    const TextIdentity text = text_of_fields(&reader->fields);
    ByteRuns bwt = {
        .name = reader->name, .is_collection = text.separators > 0, .terminator = terminator};
    bool occurs[UINT8_MAX + 1] = {false};
    for (RlbwtReader rlbwt = rlbwt_reader_start(reader, extra == EXTRA_SAMPLES);
         rlbwt_next(&rlbwt);) {
        const Symbol symbol = (Symbol)rlbwt.run.value;
        Run run = {extra == EXTRA_NONE ? terminator : UINT8_MAX + 1, rlbwt.run.length};
        if (is_letter(symbol)) {
            run.value = byte_of_letter(text.order, symbol);
            occurs[symbol - FIRST_LETTER] = true;
        }
        if (text.separators && !rlbwt.row) {
            if (is_letter(symbol))
                fail(bwt.name, "the last record has no separator, which other tools' BWTs need");
            run.length--;
        }
        runs_append(&bwt.runs, run);
        if (extra == EXTRA_SAMPLES && run.length)
            samples_append(&bwt.samples, bwt.runs.count, rlbwt.samples);
        if (with_thresholds && bwt.thresholds.count < bwt.runs.count)
            ARRAY_PUSH(bwt.thresholds,
                       extra == EXTRA_THRESHOLD_LCP
                           ? rlbwt.threshold.lcp
                           : minus_or_zero(rlbwt.threshold.row, text.separators > 0));
    }
    for (size_t i = 0; i < bwt.runs.count; i++) {
        bwt.rows += bwt.runs.at[i].length;
        bwt.longest = max_u64(bwt.longest, bwt.runs.at[i].length);
    }
    for (uint32_t rank = 0; rank <= UINT8_MAX; rank++)
        if (occurs[rank])
            bwt.letters[bwt.letter_count++] = byte_of_letter(text.order, FIRST_LETTER + rank);
    return bwt;
}

void byte_runs_free(ByteRuns *bwt)
{
    ARRAY_FREE(bwt->runs);
    ARRAY_FREE(bwt->samples);
    ARRAY_FREE(bwt->thresholds);
}

bool byte_runs_hold(const ByteRuns *bwt, uint8_t letter)
{
    return memchr(bwt->letters, letter, bwt->letter_count) != NULL;
}
