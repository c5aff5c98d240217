#include "tools/cli/rlbwt_store.h"

#include "common/base/budget.h"
#include "common/base/progress.h"
#include "common/grammar/strands.h"
#include "common/invert/strides.h"
#include "common/parse/byte_records.h"
#include "common/parse/separators.h"
#include "common/parse/streaming.h"
#include "formats/rlbwt.h"

enum { LONG_TEXT = 100000000 };

RunStore *rlbwt_read_store(Reader *reader, bool wants_samples)
{
    rlbwt_require_finished(reader);
    progress_phase("reading the runs");
    const TextIdentity text = text_of_fields(&reader->fields);
    RunStore *store = run_store_create(&text, wants_samples && reader->fields.at[FIELD_SAMPLES]);
    const RunSink sink = run_store_sink(store);
    for (RlbwtReader rlbwt = rlbwt_reader_start(reader, wants_samples); rlbwt_next(&rlbwt);)
        sink.put(sink.state, rlbwt.run, rlbwt.samples);
    if (!run_store_finish(store))
        reader_refuse(reader, "the terminator or a separator is missing or repeated");
    return store;
}

static bool letters_balance(const RunStore *store)
{
    uint64_t counts[256] = {0};
    ByteArray buffer = {0};
    for (size_t block = 0; block < store->blocks.count; block++) {
        const uint8_t *next = view_runs(store->blocks.at[block], &buffer);
        for (size_t i = 0; i < store->blocks.at[block]->count; i++) {
            const Run run = take_run(&next);
            counts[(uint8_t)run.value] += is_letter((Symbol)run.value) ? run.length : 0;
        }
    }
    ARRAY_FREE(buffer);
    for (size_t rank = 0; rank < COUNT_OF(counts); rank++)
        if (counts[rank] != counts[complement((uint8_t)rank)])
            return false;
    return true;
}

Strands rlbwt_strands(const Reader *reader, const RunStore *store)
{
    if (stated_strands(reader) != STRANDS_UNSTATED)
        return stated_strands(reader);
    if (!letters_balance(store) || store->has_rank[RECORD_END])
        return STRANDS_ONE;
    if (store->text.n > LONG_TEXT)
        hint(reader->name, "does not state its strands, so all of its text must be read; "
                           "rlbwt-index makes an index that does");
    HeldParse parse = held_parse_create();
    MoveTable table = psi_table_create(store);
    rlbwt_parse(reader, &table, held_parse_sink(&parse));
    const Strands strands = strands_by_letters(&parse);
    held_parse_free(&parse);
    return strands;
}

Catalog catalog_of_samples(const Reader *reader, const RunStore *store, Strands strands)
{
    const size_t count = store->text.separators;
    uint64_t *separators = allocate(count, sizeof *separators);
    for (size_t i = 0; i < count; i++) {
        if (store->record_starts[i + 1] <= store->record_starts[i])
            reader_refuse(reader, "its samples put the separators out of order");
        separators[i] = store->record_starts[i + 1] - 1;
    }
    const Catalog catalog = catalog_by_separators(reader, separators, count, strands);
    free(separators);
    return catalog;
}

void rlbwt_invert(const Reader *reader, const MoveTable *table, Symbol from, Symbol to, Order order,
                  TextSink sink)
{
    const Inversion result = invert(table, from, to, order, sink);
    if (result == INVERTED_NO_TEXT)
        reader_refuse(reader, "its runs are not the BWT of any text");
    if (result == INVERTED_OTHER_TEXT)
        reader_refuse(reader, "its text does not have the fingerprint in its header");
}

static bool has_clear_ends(const MoveTable *table)
{
    return !table->text.separators || !memchr(table->ranks + 1, RECORD_END, table->code_count - 1);
}

void rlbwt_require_clear_ends(const Reader *reader, const MoveTable *table)
{
    if (!has_clear_ends(table) && !reader->fields.at[FIELD_NAMES])
        fail(reader->name, "has line ends within its records; give its parse or its grammar");
}

/* The parser takes the letters' ranks, which is what inverting with ORDER_BYTES writes. */
void rlbwt_parse(const Reader *reader, MoveTable *table, PhraseSink sink)
{
    rlbwt_require_clear_ends(reader, table);
    lengthen_steps(table);
    progress_phase("inverting and parsing");
    const uint64_t share = table->count * table->heads.stride + 2 * inversion_room();
    budget_set_aside((int64_t)share);
    const TextSink parser = !table->text.separators ? streaming_parser(DEFAULT_WINDOW, sink)
                            : has_clear_ends(table)
                                ? collection_parser(DEFAULT_WINDOW, ORDER_BYTES, sink)
                                : byte_records_parser(DEFAULT_WINDOW, sink);
    rlbwt_invert(reader, table, TERMINATOR, TERMINATOR, ORDER_BYTES, parser);
    move_table_free(table);
    parser.finish(parser.state);
    budget_set_aside(-(int64_t)share);
}
