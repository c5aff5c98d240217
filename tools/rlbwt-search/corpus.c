#include "tools/rlbwt-search/corpus.h"

#include <ctype.h>

#include "common/base/progress.h"
#include "common/search/pairing.h"
#include "formats/rlbwt.h"
#include "tools/cli/rlbwt_store.h"

void labels_add(Labels *labels, Name name)
{
    ARRAY_RESERVE(labels->bytes, 0);
    append_name(&labels->bytes, name);
    ARRAY_PUSH(labels->ends, labels->bytes.count);
}

void labels_free(Labels *labels)
{
    ARRAY_FREE(labels->bytes);
    ARRAY_FREE(labels->ends);
}

static _Noreturn void refuse_one_strand(const Reader *reader)
{
    fail(reader->name, "--mem needs both strands of every record; build it again with "
                       "lzbwt --both-strands");
}

static void check_header(const Reader *reader, const Request *request)
{
    const uint64_t *fields = reader->fields.at;
    rlbwt_require_finished(reader);
    if (request->ask >= ASK_MATCHES &&
        (fields[FIELD_ORDER] != ORDER_DNA || fields[FIELD_SEPARATORS] % 2))
        refuse_one_strand(reader);
    if (needs_positions(request) && !fields[FIELD_SAMPLES])
        fail(reader->name, "has no suffix array samples, and so no positions; build it again with "
                           "lzbwt --index, or --samples");
    if (request->ask == ASK_PER_FILE && !fields[FIELD_NAMES])
        fail(reader->name, "has no names of files; build it again with lzbwt --index, or --names, "
                           "from FASTA or lines");
}

static bool has_both_strands(const Catalog *catalog, const MoveTable *table, const RunStore *store)
{
    if (!catalog->records.count)
        return table->text.n == 1 || has_paired_strands(table, store);
    return 2 * catalog->records.count == table->text.separators &&
           catalog_end(catalog) == table->text.n - 1;
}

/* If the file does not say, a collection without lower case is taken to have been upper-cased. */
static void choose_spelling(Corpus *corpus, const MoveTable *table, LetterCase letter_case)
{
    for (size_t code = 1; code < table->code_count; code++)
        corpus->has_lower_case |= islower(table->ranks[code]) != 0;
    if (table->text.order == ORDER_DNA)
        corpus->spelling = SPELLED_AS_DNA;
    else if (letter_case != CASE_KEPT && table->text.separators && !corpus->has_lower_case)
        corpus->spelling = SPELLED_IN_UPPER_CASE;
}

static void label_records(Corpus *corpus, uint64_t n)
{
    Catalog *catalog = &corpus->catalog;
    if (catalog_end(catalog) < n - 1 || !catalog->records.count)
        catalog_add(catalog, (Name){(const uint8_t *)".", 1}, n - 1 - catalog_end(catalog),
                    (Name){(const uint8_t *)"-", 1}, false);
    for (size_t i = 0; i < catalog->records.count; i++) {
        ARRAY_PUSH(corpus->starts, catalog->records.at[i].start);
        labels_add(&corpus->records, record_name(catalog, i));
    }
    for (size_t i = 0; i < catalog->file_ends.count; i++)
        labels_add(&corpus->files, file_name(catalog, i));
}

Corpus corpus_load(const char *path, const Request *request)
{
    Reader *reader = reader_open(input_open(path), KIND_BIT(KIND_RLBWT));
    check_header(reader, request);
    RunStore store = rlbwt_read_store(reader, needs_positions(request));
    progress_phase("building tables");
    const MoveTable table = moves_create(&store, HEADING_BACK);
    const bool is_paired = has_both_strands(&reader->catalog, &table, &store);
    if (request->ask >= ASK_MATCHES && !is_paired)
        refuse_one_strand(reader);

    Corpus corpus = {.name = reader->name};
    choose_spelling(&corpus, &table, reader->catalog.letter_case);
    if (needs_positions(request)) {
        if (reader->fields.at[FIELD_NAMES])
            catalog_take(&corpus.catalog, &reader->catalog);
        else
            corpus.catalog = catalog_of_samples(reader, &store, is_paired);
        label_records(&corpus, table.text.n);
        corpus.phi = phi_create(&store);
    }
    report("%zu runs in %zu entries", store.count, table.count);
    store_free(&store);
    reader_close(reader);
    corpus.searcher = searcher_create(&table, corpus.spelling);
    return corpus;
}

void corpus_free(Corpus *corpus)
{
    searcher_free(&corpus->searcher);
    exchange_free(&corpus->phi);
    catalog_free(&corpus->catalog);
    ARRAY_FREE(corpus->starts);
    labels_free(&corpus->records);
    labels_free(&corpus->files);
}
