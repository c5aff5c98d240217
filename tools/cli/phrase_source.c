#include "tools/cli/phrase_source.h"

#include "common/base/budget.h"
#include "common/base/progress.h"
#include "common/grammar/recompress.h"
#include "common/parse/separators.h"
#include "formats/lz.h"
#include "formats/slp.h"

static void require_short_text(const Concatenation *text, uint64_t length)
{
    if (length >= MAX_TEXT_LENGTH)
        fail(text->name, "the joined text would be longer than the limit of 2^60 symbols");
}

static void lengthen(Concatenation *text, uint64_t symbols)
{
    require_short_text(text, text->position += symbols);
    progress_update(text->position, 0);
}

static bool may_need_numbers(const Concatenation *text)
{
    return (text->has_several || text->names.is_wanted) && !text->part_has_names;
}

static bool strands_matter(const Concatenation *text)
{
    return may_need_numbers(text) && text->order == ORDER_DNA;
}

/* For the separator just counted. A parse that is written with the catalog must fit it. */
static void check_record_end(Concatenation *text)
{
    const Catalog *catalog = &text->unchecked->catalog;
    const uint64_t end = text->position - text->origin;
    const Record *record =
        text->record < catalog->records.count ? &catalog->records.at[text->record] : NULL;
    if (!record || end != (text->in_second_strand ? end_of_record(record)
                                                  : record->start + record->length + 1))
        reader_refuse(text->unchecked, "its catalog of names does not fit its records");
    text->in_second_strand = end < end_of_record(record);
    text->record += !text->in_second_strand;
}

static uint32_t next_separator(Concatenation *text)
{
    if (text->unchecked)
        check_record_end(text);
    require_few_records(text->name, ++text->separators);
    if (may_need_numbers(text)) {
        ARRAY_PUSH(text->names.separators, text->position - 1);
        budget_spend(sizeof(uint64_t));
    }
    return (uint32_t)text->separators;
}

static void put_string(void *state, const uint8_t *ranks, size_t count)
{
    Concatenation *text = state;
    lengthen(text, count);
    if (strands_matter(text))
        witness_string(&text->witness, ranks, count);
    sink_string(text->sink, ranks, count);
}

static void put_shifted(void *state, Phrase phrase)
{
    Concatenation *text = state;
    lengthen(text, phrase_span(phrase));
    if (strands_matter(text))
        witness_phrase(&text->witness, phrase);
    if (phrase.length)
        phrase.source += text->origin;
    else if (is_separator((Symbol)phrase.source))
        phrase.source = next_separator(text);
    text->sink.put(text->sink.state, phrase);
}

PhraseSink begin_part(Concatenation *text, const char *name, Order order, bool has_names)
{
    if (!text->first_name) {
        text->first_name = name;
        text->order = order;
    }
    if (order != text->order)
        fail(name, "orders its letters unlike %s; parse both with --dna, or neither",
             text->first_name);
    text->name = name;
    text->part_has_names = has_names;
    text->unchecked = NULL;
    text->record = 0;
    text->origin = text->position;
    text->old_separators = text->separators;
    return (PhraseSink){put_shifted, text, put_string};
}

static Strands pass_on_names(Concatenation *text, Catalog *catalog)
{
    JoinedNames *names = &text->names;
    Strands strands = witness_finish(&text->witness);
    const size_t separators = may_need_numbers(text) ? text->separators - text->old_separators : 0;
    if (catalog->records.count) {
        strands = catalog->records.at[0].has_both_strands ? STRANDS_BOTH : STRANDS_ONE;
        names->separators.count -= separators; /* a parse may tell of its names only at its end */
        join_named_part(names, catalog);
        return text->order == ORDER_DNA ? strands : STRANDS_UNKNOWN;
    }
    if (text->position > (separators ? ARRAY_LAST(names->separators) + 1 : text->origin))
        names->plain_part = text->name;
    names->unnamed_case = text->order == ORDER_DNA ? CASE_UPPER : CASE_UNKNOWN;
    join_unnamed_part(names, strands == STRANDS_BOTH);
    return strands;
}

void end_part(Concatenation *text, Catalog *catalog)
{
    text->part_with[pass_on_names(text, catalog)] = text->name;
    if (text->separators > text->old_separators)
        text->collection_part = text->name;
    else if (text->position > text->origin)
        text->plain_part = text->name;
    if (text->advised || (text->plain_part && text->names.catalog.records.count))
        return;
    if (text->plain_part && text->collection_part)
        hint(text->plain_part,
             "a plain text, joined with the collection %s; --fasta or --lines "
             "would read it as records",
             text->collection_part);
    else if (text->part_with[STRANDS_ONE] && text->part_with[STRANDS_BOTH])
        hint(text->part_with[STRANDS_ONE],
             "has one strand, but %s has both; parse both with "
             "--both-strands, or neither",
             text->part_with[STRANDS_BOTH]);
    else
        return;
    text->advised = true;
}

PhraseSink begin_file(Concatenation *text, const Reader *reader)
{
    const TextIdentity part = text_of_fields(&reader->fields);
    const PhraseSink sink =
        begin_part(text, reader->name, part.order, reader->fields.at[FIELD_NAMES]);
    require_short_text(text, text->position + minus_or_zero(part.n, 1));
    require_few_records(text->name, text->separators + part.separators);
    if (reader->kind != KIND_LZ && reader->fields.at[FIELD_NAMES])
        text->unchecked = reader;
    return sink;
}

void read_file_phrases(Reader *reader, PhraseSink sink)
{
    if (reader->kind == KIND_LZ) {
        lz_read(reader, sink);
        return;
    }
    const char *phase = progress_current_phase();
    Grammar grammar = slp_read(reader);
    progress_phase(phase);
    grammar_to_phrases(&grammar, sink);
    grammar_free(&grammar);
}

Reader *open_first_phrases(const Arguments *arguments)
{
    for (size_t i = 0; i < arguments->count; i++)
        input_require(arguments->operands[i]);
    return reader_open(input_open(arguments->operands[0]), PHRASE_KINDS);
}

Order read_phrases(Reader *first, const Arguments *arguments, PhraseSink sink, Catalog *catalog)
{
    Concatenation text = {.sink = sink, .has_several = arguments->count > 1};
    for (size_t i = 0; i < arguments->count; i++) {
        Reader *reader = i ? reader_open(input_open(arguments->operands[i]), PHRASE_KINDS) : first;
        read_file_phrases(reader, begin_file(&text, reader));
        end_part(&text, &reader->catalog);
        reader_close(reader);
    }
    *catalog = joined_names_finish(&text.names);
    if (text.has_several)
        hint_at_repeated_name(catalog);
    return text.order;
}

Grammar recompress_operands(Reader *first, const Arguments *arguments, uint64_t seed,
                            Catalog *catalog)
{
    Recompressor *builder = recompressor_create(seed);
    const Order order = read_phrases(first, arguments, recompressor_sink(builder), catalog);
    progress_phase("ordering the rules");
    return recompressor_finish(builder, order);
}

Grammar read_recompression_grammar(const Arguments *arguments, LetterCase *letter_case)
{
    Reader *first = open_first_phrases(arguments);
    if (arguments->count > 1 || first->kind != KIND_SLP ||
        first->fields.at[FIELD_GRAMMAR] != GRAMMAR_RECOMPRESSION) {
        progress_phase("building the grammar");
        Catalog catalog;
        const Grammar built = recompress_operands(first, arguments, 0, &catalog);
        if (letter_case)
            *letter_case = catalog.letter_case;
        catalog_free(&catalog);
        return built;
    }
    const Grammar grammar = slp_read_recompression(first, false);
    if (letter_case)
        *letter_case = first->catalog.letter_case;
    reader_close(first);
    return grammar;
}
