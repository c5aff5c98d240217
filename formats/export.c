#include "formats/export.h"

#include "common/base/progress.h"
#include "formats/rlbwt.h"

const char *const layout_names[] = {"plain", NULL};

/* The runs as bytes, still maximal. A collection loses the terminator's row, row 0. */
static RunArray read_byte_runs(Reader *reader, int32_t terminator)
{
    const TextIdentity text = text_of_fields(&reader->fields);
    if (terminator == USUAL_TERMINATOR)
        terminator = text.separators ? '$' : 0;
    RunArray runs = {0};
    for (RlbwtReader rlbwt = rlbwt_reader_start(reader); rlbwt_next(&rlbwt);) {
        const Symbol symbol = (Symbol)rlbwt.run.value;
        const uint8_t byte =
            is_letter(symbol) ? byte_of_letter(text.order, symbol) : (uint8_t)terminator;
        if (is_letter(symbol) && byte == terminator)
            fail(reader->name,
                 "the text holds the terminator's byte, %d; name another with --terminator",
                 terminator);
        runs_append(&runs, (Run){byte, rlbwt.run.length - (text.separators && !rlbwt.row)});
    }
    return runs;
}

void export_rlbwt(Reader *reader, Layout layout, int32_t terminator, Output *output)
{
    (void)layout;
    rlbwt_require_finished(reader);
    progress_phase("reading the runs");
    RunArray runs = read_byte_runs(reader, terminator); /* a refusal comes before any output */
    progress_phase("writing");
    for (size_t i = 0; i < runs.count; i++) {
        output_repeat(output, (uint8_t)runs.at[i].value, runs.at[i].length);
        progress_update(i, runs.count);
    }
    ARRAY_FREE(runs);
}
