#include "tools/cli/restore.h"

#include "common/base/progress.h"
#include "common/grammar/held_text.h"
#include "common/invert/strides.h"
#include "formats/lz.h"
#include "formats/rlx_runs.h"
#include "formats/slp.h"
#include "tools/cli/rlbwt_store.h"

static void write_bytes(void *output, const uint8_t *bytes, size_t size)
{
    output_write(output, bytes, size);
}

TextSink output_sink(Output *output)
{
    return (TextSink){.append = write_bytes, .state = output};
}

static HeldText *hold_text(Reader *reader)
{
    if (reader->kind == KIND_SLP)
        return hold_grammar(slp_read(reader));
    progress_phase("reading the parse");
    PhraseLog log = {0};
    restore_phrases(reader, log_sink(&log));
    return hold_parse(&log, (Order)reader->fields.at[FIELD_ORDER]);
}

static void restore_from_phrases(Reader *reader, Output *output)
{
    HeldText *text = hold_text(reader);
    progress_phase("writing the text");
    held_text_append(text, 0, reader->fields.at[FIELD_N] - 1, output_sink(output));
    held_text_free(text);
}

static MoveTable read_psi_table(Reader *reader)
{
    RunStore *store = rlbwt_read_store(reader, false);
    const MoveTable table = psi_table_create(store);
    run_store_free(store);
    return table;
}

static void restore_from_runs(Reader *reader, Output *output)
{
    MoveTable table = read_psi_table(reader);
    lengthen_steps(&table);
    progress_phase("writing the text");
    rlbwt_invert(reader, &table, TERMINATOR, TERMINATOR, table.text.order, output_sink(output));
    move_table_free(&table);
}

void restore_text(Reader *reader, Output *output)
{
    (has_only_runs(reader) ? restore_from_runs : restore_from_phrases)(reader, output);
}

static void restore_grammar_phrases(Reader *reader, PhraseSink sink)
{
    const char *phase = progress_current_phase();
    Grammar grammar = slp_read(reader);
    progress_phase(phase);
    grammar_to_phrases(&grammar, sink);
    grammar_free(&grammar);
}

void restore_phrases(Reader *reader, PhraseSink sink)
{
    if (reader->kind == KIND_LZ) {
        lz_read(reader, sink);
    } else if (reader->kind == KIND_SLP) {
        restore_grammar_phrases(reader, sink);
    } else if (reader->mapped) {
        rlx_read_phrases(reader, sink);
    } else {
        MoveTable table = read_psi_table(reader);
        rlbwt_parse(reader, &table, sink);
    }
}
