#include "tools/cli/restore.h"

#include "common/base/budget.h"
#include "common/base/progress.h"
#include "common/grammar/held_text.h"
#include "common/parse/separators.h"
#include "common/parse/streaming.h"
#include "common/search/strides.h"
#include "formats/lz.h"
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
    lz_read(reader, log_sink(&log));
    return hold_parse(&log, (Order)reader->fields.at[FIELD_ORDER]);
}

static void restore_from_phrases(Reader *reader, Output *output)
{
    HeldText *text = hold_text(reader);
    progress_phase("writing the text");
    held_text_append(text, 0, reader->fields.at[FIELD_N] - 1, output_sink(output));
    held_text_free(text);
}

static MoveTable read_forward_table(Reader *reader)
{
    RunStore store = rlbwt_read_store(reader, false);
    MoveTable table = moves_create(&store, HEADING_ON);
    store_free(&store);
    lengthen_steps(&table);
    return table;
}

/* Appends the text as `order` prints it, and frees the table. */
static void invert_all(const Reader *reader, MoveTable *table, Order order, TextSink sink)
{
    rlbwt_invert(reader, table, TERMINATOR, TERMINATOR, order, sink);
    moves_free(table);
}

static void restore_from_runs(Reader *reader, Output *output)
{
    MoveTable table = read_forward_table(reader);
    progress_phase("writing the text");
    invert_all(reader, &table, table.text.order, output_sink(output));
}

void restore_text(Reader *reader, Output *output)
{
    if (reader->kind == KIND_RLBWT)
        restore_from_runs(reader, output);
    else
        restore_from_phrases(reader, output);
}

/* The parser gets ranks, which is how ORDER_BYTES prints the letters of any order. */
void restore_phrases(Reader *reader, PhraseSink sink)
{
    const uint64_t before = budget_resident();
    MoveTable table = read_forward_table(reader);
    const bool has_records = table.text.separators;
    rlbwt_require_clear_ends(reader, &table);
    progress_phase("inverting and parsing");
    const uint64_t share = minus_or_zero(budget_resident(), before) + 2 * inversion_room();
    budget_set_aside(share);
    const TextSink parser = has_records ? collection_parser(DEFAULT_WINDOW, ORDER_BYTES, sink)
                                        : streaming_parser(DEFAULT_WINDOW, sink);
    invert_all(reader, &table, ORDER_BYTES, parser);
    parser.finish(parser.state);
    budget_give_back(share);
}
