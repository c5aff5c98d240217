#include "tools/cli/open_index.h"

#include "common/indexing/index_builder.h"
#include "formats/record_table.h"
#include "formats/rlbwt.h"
#include "formats/rlx_file.h"
#include "tools/cli/parsed_text.h"
#include "tools/cli/rlbwt_store.h"

static void require_both_strands(const Reader *reader, IndexNeeds needs, bool has_both)
{
    if (needs.both_strands && !has_both)
        fail(reader->name,
             "%s needs both strands of every record; build it again with "
             "lzbwt --both-strands",
             needs.both_strands);
}

static void check_header(const Reader *reader, IndexNeeds needs)
{
    const uint64_t *fields = reader->fields.at;
    rlbwt_require_finished(reader);
    require_both_strands(reader, needs,
                         fields[FIELD_SEPARATORS] % 2 == 0 && fields[FIELD_STRANDS] != STRANDS_ONE);
    if (needs.positions && !fields[FIELD_SAMPLES])
        fail(reader->name, "has no suffix array samples, and so no positions; build it again with "
                           "lzbwt --index, or --samples");
    if (needs.files && !fields[FIELD_NAMES])
        fail(reader->name, "has no names of files; build it again with lzbwt --index, or --names, "
                           "from FASTA or lines");
}

static void add_recovered_text(Index *index, Reader *reader, const RunStore *store)
{
    ParsedText text = parsed_text_of_runs(reader, store);
    index_add_text(index, &text);
    parsed_text_free(&text);
}

static void add_records(Index *index, Reader *reader, const RunStore *store)
{
    const bool has_names = reader->catalog.records.count;
    if (!has_names)
        reader->catalog = catalog_of_samples(reader, store, store->text.strands);
    index->records = record_table_create(&reader->catalog, has_names, store->text.n);
}

/* An empty text counts as having both strands if the job needs them. */
static void build_index(Index *index, Reader *reader, IndexNeeds needs)
{
    RunStore *store = rlbwt_read_store(reader, needs.positions || needs.text);
    needs.text &= store->has_samples;
    Strands *strands = &store->text.strands;
    index->records.letter_case = reader->catalog.letter_case;
    *strands = stated_strands(reader);
    if (needs.text) {
        add_recovered_text(index, reader, store);
        *strands = index->lf.text.strands;
    } else if (needs.positions || needs.strands || needs.both_strands) {
        *strands = rlbwt_strands(reader, store);
    }
    if (store->text.n == 1 && needs.both_strands)
        *strands = STRANDS_BOTH;
    require_both_strands(reader, needs, *strands == STRANDS_BOTH);
    if (needs.positions && !needs.text)
        add_records(index, reader, store);
    index_add_runs(index, store);
}

/* The reader is left at its end. */
static TextAlphabet alphabet_of_file(Reader *reader)
{
    if (reader->mapped)
        return reader->mapped->index.alphabet;
    const RunStore *store = rlbwt_read_store(reader, false);
    TextAlphabet alphabet = {0};
    for (Symbol rank = 0; rank < COUNT_OF(store->has_rank); rank++)
        if (store->has_rank[rank])
            alphabet_add(&alphabet, byte_of_letter(store->text.order, FIRST_LETTER + rank));
    return alphabet;
}

static void require_dna(const Reader *reader, TextAlphabet alphabet, const char *job)
{
    if (alphabet.has_non_dna)
        fail(reader->name,
             "is not of DNA, which %s needs; rlbwt-search takes any text with --locate, --edits or "
             "--per-file --cov",
             job);
}

static bool holds_dna(const Index *index)
{
    return index->normalization == NORMALIZE_DNA ||
           (index->lf.text.separators && index->codes.forward['\n'] == ABSENT_CODE &&
            !index->alphabet.has_non_dna && index->alphabet.bases == ALL_FOUR_BASES);
}

LoadedIndex load_index(Reader *reader, IndexNeeds needs)
{
    /* The letters come first, since the advice to rebuild as DNA would ruin proteins. */
    if (needs.both_strands && reader->fields.at[FIELD_ORDER] != ORDER_DNA) {
        rlbwt_require_finished(reader);
        require_dna(reader, alphabet_of_file(reader), needs.both_strands);
        require_both_strands(reader, needs, false);
    }
    check_header(reader, needs);
    OpenIndex *open = reader->mapped;
    if (!open) {
        open = allocate_zeroed(1, sizeof *open);
        build_index(&open->index, reader, needs);
    }
    return (LoadedIndex){reader, open, holds_dna(&open->index)};
}

LoadedIndex load_text(Reader *reader)
{
    if (reader->mapped)
        return (LoadedIndex){reader, reader->mapped, false};
    OpenIndex *open = allocate_zeroed(1, sizeof *open);
    ParsedText text = parsed_text_read(reader);
    index_add_text(&open->index, &text);
    parsed_text_free(&text);
    return (LoadedIndex){reader, open, false};
}

void unload_index(LoadedIndex *loaded)
{
    if (!loaded->reader->mapped) {
        built_index_free(&loaded->open->index);
        free(loaded->open);
    }
    reader_close(loaded->reader);
}

void require_success(const LoadedIndex *loaded, lzbwt_status status)
{
    const Reader *reader = loaded->reader;
    if (status == LZBWT_OK)
        return;
    if (status == LZBWT_NO_MEMORY)
        fail(reader->name, "out of memory for the hits; give fewer threads with -j, or a lower "
                           "--max-hits");
    if (status == LZBWT_NEEDS_NUCLEOTIDES)
        require_dna(reader, loaded->open->index.alphabet, "aligning");
    if (status != LZBWT_DAMAGED && status != LZBWT_CUT_SHORT)
        fail(reader->name, "%s", lzbwt_status_text(status));
    if (reader->mapped)
        rlx_refuse(reader->mapped, reader->name);
    reader_refuse(reader, "its runs, samples and names contradict each other");
}
