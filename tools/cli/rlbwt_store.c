#include "tools/cli/rlbwt_store.h"

#include "common/base/progress.h"
#include "formats/rlbwt.h"

RunStore rlbwt_read_store(Reader *reader, bool wants_samples)
{
    rlbwt_require_finished(reader);
    progress_phase("reading the runs");
    const TextIdentity text = text_of_fields(&reader->fields);
    RunStore store = store_create(&text, wants_samples && reader->fields.at[FIELD_SAMPLES]);
    for (RlbwtReader rlbwt = rlbwt_reader_start(reader); rlbwt_next(&rlbwt);)
        store_add(&store, rlbwt.run, rlbwt.samples);
    if (!store_finish(&store))
        reader_refuse(reader, "the terminator or a separator is missing or repeated");
    return store;
}

Catalog catalog_of_samples(const Reader *reader, const RunStore *store, bool has_both_strands)
{
    const size_t count = store->text.separators;
    uint64_t *separators = allocate(count, sizeof *separators);
    for (size_t i = 0; i < count; i++) {
        if (store->specials.at[i + 1].sample <= store->specials.at[i].sample)
            reader_refuse(reader, "its samples put the separators out of order");
        separators[i] = store->specials.at[i + 1].sample - 1;
    }
    const Catalog catalog = catalog_by_numbers(separators, count, has_both_strands);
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

void rlbwt_require_clear_ends(const Reader *reader, const MoveTable *table)
{
    if (table->text.separators && memchr(table->ranks + 1, RECORD_END, table->code_count - 1))
        fail(reader->name, "has line ends within its records; give its parse or its grammar");
}
