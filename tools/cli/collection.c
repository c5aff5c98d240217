#include "tools/cli/collection.h"

#include "common/base/progress.h"
#include "common/parse/strands.h"
#include "formats/lz.h"
#include "formats/slp.h"
#include "tools/cli/integrity.h"

enum { COMPARED_LETTERS = 1 << 16 };

/* What the phrases of a file without names tell of its records. */
typedef struct {
    Order order;
    uint64_t length;
    U64Array separators;
    StrandWitness witness;
} RecordSurvey;

static void survey_phrase(void *state, Phrase phrase)
{
    RecordSurvey *survey = state;
    if (!phrase.length && is_separator((Symbol)phrase.source))
        ARRAY_PUSH(survey->separators, survey->length);
    survey->length += phrase_span(phrase);
    if (survey->order == ORDER_DNA)
        witness_phrase(&survey->witness, phrase);
}

static void survey_string(void *state, const uint8_t *ranks, size_t count)
{
    RecordSurvey *survey = state;
    survey->length += count;
    if (survey->order == ORDER_DNA)
        witness_string(&survey->witness, ranks, count);
}

static HeldText *held_text(Collection *collection)
{
    if (!collection->text)
        collection->text = hold_parse(&collection->log, collection->order);
    return collection->text;
}

static void copy_bytes(void *cursor, const uint8_t *bytes, size_t size)
{
    uint8_t **next = cursor;
    *next = mempcpy(*next, bytes, size);
}

/* For records of one length that are too long for the witness: whether the letters on either side
 * of the first separator are each other's complements. */
static bool mirrors_at(Collection *collection, uint64_t separator)
{
    const size_t reach = min_u64(separator, COMPARED_LETTERS);
    uint8_t *bytes = allocate(2 * reach + 1, 1);
    held_text_append(held_text(collection), separator - reach, separator + 1 + reach,
                     (TextSink){.append = copy_bytes, .state = &(uint8_t *){bytes}});
    size_t i = 0;
    while (i < reach && complement((uint8_t)letter_of_byte(ORDER_DNA, bytes[i])) ==
                            (uint8_t)letter_of_byte(ORDER_DNA, bytes[2 * reach - i]))
        i++;
    free(bytes);
    return reach && i == reach;
}

static _Noreturn void refuse_plain_text(const char *name, uint64_t separators)
{
    fail(name, "%s a plain text, which has no records; --fasta or --lines would make some",
         separators ? "ends in" : "is");
}

static Catalog number_records(Collection *collection, RecordSurvey *survey, const char *name)
{
    const U64Array separators = survey->separators;
    if (survey->length > (separators.count ? ARRAY_LAST(separators) + 1 : 0))
        refuse_plain_text(name, separators.count);
    const Strands strands = witness_finish(&survey->witness);
    const bool is_unsure = strands == STRANDS_UNKNOWN && survey->order == ORDER_DNA;
    const bool has_both_strands = is_unsure && separators.count
                                      ? mirrors_at(collection, separators.at[0])
                                      : strands == STRANDS_BOTH;
    const Catalog catalog = catalog_by_numbers(separators.at, separators.count, has_both_strands);
    ARRAY_FREE(survey->separators);
    return catalog;
}

static Catalog take_catalog(Reader *reader)
{
    Catalog catalog = {0};
    catalog_take(&catalog, &reader->catalog);
    return catalog;
}

/* Unless the text ends in letters, the terminator follows the last separator. */
static Collection collection_of_bwt(Reader *reader)
{
    Collection collection = {0};
    collection.bwt = bwt_records_read(reader, &collection.catalog);
    const MoveTable *table = &collection.bwt.table;
    if (settled(table, moved(table, (Seat){table->text.separators, 0})).entry != TERMINATOR)
        refuse_plain_text(reader->name, table->text.separators);
    if (reader->fields.at[FIELD_NAMES])
        collection.catalog = take_catalog(reader);
    collection.is_unmeasured = !collection.catalog.records.count;
    return collection;
}

void collection_measure(Collection *collection)
{
    if (collection->is_unmeasured)
        collection->catalog = bwt_records_measure(&collection->bwt);
    collection->is_unmeasured = false;
}

Collection collection_read(Reader *reader)
{
    if (reader->kind == KIND_RLBWT)
        return collection_of_bwt(reader);
    Collection collection = {.order = (Order)reader->fields.at[FIELD_ORDER]};
    RecordSurvey survey = {.order = collection.order};
    const PhraseSink surveyor = {survey_phrase, &survey, survey_string};
    if (reader->kind == KIND_SLP) {
        const Grammar grammar = slp_read(reader);
        if (!reader->fields.at[FIELD_NAMES])
            grammar_to_phrases(&grammar, surveyor);
        collection.text = hold_grammar(grammar);
    } else {
        progress_phase("reading the parse");
        lz_read(reader, log_sink(&collection.log));
        if (!reader->fields.at[FIELD_NAMES])
            log_replay(&collection.log, 0, surveyor);
    }
    collection.catalog = reader->fields.at[FIELD_NAMES]
                             ? take_catalog(reader)
                             : number_records(&collection, &survey, reader->name);
    return collection;
}

Catalog catalog_of_file(Reader *reader)
{
    if (reader->fields.at[FIELD_NAMES]) {
        check_records(reader);
        return take_catalog(reader);
    }
    Collection collection = collection_read(reader);
    collection_measure(&collection);
    const Catalog catalog = collection.catalog;
    collection.catalog = (Catalog){0};
    collection_free(&collection);
    return catalog;
}

void collection_spell(Collection *collection, size_t from, size_t to, TextSink sink)
{
    const Record *records = collection->catalog.records.at;
    progress_phase("writing the records");
    if (collection->bwt.reader) {
        bwt_records_spell(&collection->bwt, &collection->catalog, from, to, sink);
        return;
    }
    HeldText *text = held_text(collection);
    for (size_t last = from; from < to; from = ++last) {
        while (last + 1 < to && !records[last].has_both_strands)
            last++;
        held_text_append(text, records[from].start, records[last].start + records[last].length + 1,
                         sink);
    }
}

void collection_free(Collection *collection)
{
    catalog_free(&collection->catalog);
    moves_free(&collection->bwt.table);
    ARRAY_FREE(collection->log.bytes);
    if (collection->text)
        held_text_free(collection->text);
}
