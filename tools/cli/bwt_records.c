#include "tools/cli/bwt_records.h"

#include "common/invert/strides.h"
#include "tools/cli/rlbwt_store.h"

void refuse_plain_text(const Reader *reader)
{
    fail(reader->name, "%s a plain text, which has no records; --fasta or --lines would make some",
         reader->fields.at[FIELD_SEPARATORS] ? "ends in" : "is");
}

/* Unless the text ends in letters, the terminator follows the last separator. */
BwtRecords bwt_records_read(Reader *reader)
{
    RunStore *store = rlbwt_read_store(reader, !reader->fields.at[FIELD_NAMES]);
    const Strands strands = rlbwt_strands(reader, store);
    BwtRecords bwt = {reader, psi_table_create(store), .has_both_strands = strands == STRANDS_BOTH};
    const MovePosition last_separator = {store->text.separators, 0};
    if (fast_forward(&bwt.table, move_step(&bwt.table, last_separator)).entry != TERMINATOR)
        refuse_plain_text(reader);
    if (store->has_samples)
        bwt.catalog = catalog_of_samples(reader, store, strands);
    else
        catalog_take(&bwt.catalog, &reader->catalog);
    run_store_free(store);
    return bwt;
}

void bwt_records_free(BwtRecords *bwt)
{
    move_table_free(&bwt->table);
    catalog_free(&bwt->catalog);
}

typedef struct {
    uint64_t position;
    U64Array separators;
} SeparatorScan;

static void find_separators(void *state, const uint8_t *bytes, size_t size)
{
    SeparatorScan *scan = state;
    for (const uint8_t *next = bytes;
         (next = memchr(next, RECORD_END, size - (size_t)(next - bytes))); next++)
        ARRAY_PUSH(scan->separators, scan->position + (size_t)(next - bytes));
    scan->position += size;
}

void bwt_records_measure(BwtRecords *bwt)
{
    if (bwt->catalog.records.count)
        return;
    SeparatorScan scan = {0};
    rlbwt_require_clear_ends(bwt->reader, &bwt->table);
    lengthen_steps(&bwt->table);
    rlbwt_invert(bwt->reader, &bwt->table, TERMINATOR, TERMINATOR, ORDER_BYTES,
                 (TextSink){.append = find_separators, .state = &scan});
    bwt->catalog = catalog_by_separators(bwt->reader, scan.separators.at, scan.separators.count,
                                         bwt->has_both_strands ? STRANDS_BOTH : STRANDS_ONE);
    ARRAY_FREE(scan.separators);
}

/* A filter that passes on the records [next, end) without their reverse complements. */
typedef struct {
    const Record *next, *end;
    uint64_t position;
    TextSink sink;
} StrandFilter;

static void filter_strands(void *state, const uint8_t *bytes, size_t size)
{
    StrandFilter *filter = state;
    for (size_t taken; size && filter->next < filter->end; bytes += taken, size -= taken) {
        const uint64_t given_end = filter->next->start + filter->next->length + 1;
        taken = min_u64(size, end_of_record(filter->next) - filter->position);
        if (filter->position < given_end)
            filter->sink.append(filter->sink.state, bytes,
                                min_u64(taken, given_end - filter->position));
        filter->position += taken;
        filter->next += filter->position == end_of_record(filter->next);
    }
}

static Symbol separator_before(BwtRecords *bwt, const Catalog *catalog, size_t record)
{
    if (record < bwt->record)
        bwt->record = bwt->separator = 0;
    for (; bwt->record < record; bwt->record++)
        bwt->separator += 1U + catalog->records.at[bwt->record].has_both_strands;
    return bwt->separator;
}

/* The whole text is inverted in one call, since only then can walks start within records. */
void bwt_records_spell(BwtRecords *bwt, size_t from, size_t to, TextSink sink)
{
    const Catalog *catalog = &bwt->catalog;
    if (from == to)
        return;
    const Record *records = catalog->records.at;
    StrandFilter filter = {records + from, records + to, records[from].start, sink};
    const Symbol first = separator_before(bwt, catalog, from);
    const Symbol last = to - from == catalog->records.count
                            ? TERMINATOR
                            : separator_before(bwt, catalog, to - 1) + 1;
    if (last == TERMINATOR)
        lengthen_steps(&bwt->table);
    rlbwt_invert(bwt->reader, &bwt->table, first, last, bwt->table.text.order,
                 (TextSink){.append = filter_strands, .state = &filter});
    if (filter.position !=
        (last ? records[to - 1].start + records[to - 1].length + 1 : catalog_end(catalog)))
        reader_refuse(bwt->reader, "its catalog of names does not fit its records");
}

void bwt_records_spell_one(const BwtRecords *bwt, uint64_t number, TextSink sink)
{
    const Symbol first = (Symbol)((number - 1) << bwt->has_both_strands);
    rlbwt_invert(bwt->reader, &bwt->table, first, first + 1, bwt->table.text.order, sink);
}
