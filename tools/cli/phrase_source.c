#include "tools/cli/phrase_source.h"

#include "common/base/budget.h"
#include "common/base/progress.h"
#include "common/grammar/recompress.h"
#include "common/grammar/strands.h"
#include "common/parse/separators.h"
#include "formats/slp.h"
#include "tools/cli/restore.h"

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

/* Checks that the latest separator ends a record of the catalog, as readers will demand. */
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
    if (text->log)
        sink_string(log_sink(text->log), ranks, count);
    sink_string(text->sink, ranks, count);
}

static void put_shifted(void *state, Phrase phrase)
{
    Concatenation *text = state;
    lengthen(text, phrase_span(phrase));
    if (text->log)
        log_phrase(text->log, phrase);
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

static void pass_on_names(Concatenation *text, Catalog *catalog, Strands strands)
{
    JoinedNames *names = &text->names;
    const size_t separators = may_need_numbers(text) ? text->separators - text->old_separators : 0;
    if (catalog->records.count) {
        names->separators.count -= separators; /* a parse may tell of its names only at its end */
        join_named_part(names, catalog);
        return;
    }
    if (text->position > (separators ? ARRAY_LAST(names->separators) + 1 : text->origin))
        names->plain_part = text->name;
    names->unnamed_case = text->order == ORDER_DNA ? CASE_UPPER : CASE_UNKNOWN;
    if (strands == STRANDS_BOTH && separators &&
        !lengths_pair(&ARRAY_LAST(names->separators) + 1 - separators, separators, text->origin))
        fail(text->name, "damaged: it cannot have the two strands that it states");
    join_unnamed_part(names, strands == STRANDS_BOTH);
}

void end_part(Concatenation *text, Catalog *catalog, Strands strands)
{
    pass_on_names(text, catalog, strands);
    if (text->position > text->origin)
        text->part_with[strands] = text->name;
    if (!text->origin || text->part_with[STRANDS_ONE])
        text->strands = text->part_with[STRANDS_ONE] ? STRANDS_ONE : strands;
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

/* The header may already tell that the text would be too large. */
void add_file(Concatenation *text, Reader *reader)
{
    const TextIdentity part = text_of_fields(&reader->fields);
    const bool has_names = reader->fields.at[FIELD_NAMES];
    const PhraseSink sink = begin_part(text, reader->name, part.order, has_names);
    require_short_text(text, text->position + minus_or_zero(part.n, 1));
    require_few_records(text->name, text->separators + part.separators);
    text->unchecked = reader->kind != KIND_LZ && has_names ? reader : NULL;
    PhraseLog log = {0};
    text->log = part.order == ORDER_DNA && !part.strands && !has_names ? &log : NULL;
    restore_phrases(reader, sink);
    text->log = NULL;
    const Strands stated = stated_strands(reader);
    end_part(text, &reader->catalog, stated ? stated : strands_of_log(&log));
    ARRAY_FREE(log.bytes);
}

Reader *open_first_phrases(const Arguments *arguments)
{
    for (size_t i = 0; i < arguments->count; i++)
        input_require(arguments->operands[i]);
    return reader_open(input_open(arguments->operands[0]), PHRASE_KINDS);
}

TextIdentity read_phrases(Reader *first, const Arguments *arguments, PhraseSink sink,
                          Catalog *catalog)
{
    Concatenation text = {.sink = sink, .has_several = arguments->count > 1};
    for (size_t i = 0; i < arguments->count; i++) {
        Reader *reader = i ? reader_open(input_open(arguments->operands[i]), PHRASE_KINDS) : first;
        add_file(&text, reader);
        reader_close(reader);
    }
    *catalog = joined_names_finish(&text.names, text.has_several);
    return (TextIdentity){text.position + 1, text.separators, 0, text.order, text.strands};
}

Grammar recompress_operands(Reader *first, const Arguments *arguments, uint64_t seed,
                            Catalog *catalog)
{
    Recompressor *builder = recompressor_create(seed);
    const TextIdentity text = read_phrases(first, arguments, recompressor_sink(builder), catalog);
    progress_phase("ordering the rules");
    Grammar grammar = recompressor_finish(builder, text.order);
    grammar.text.strands = text.strands;
    return grammar;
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
