#include "tools/cli/parsed_text.h"

#include "common/base/progress.h"
#include "common/grammar/strands.h"
#include "common/indexing/text_builder.h"
#include "formats/record_table.h"
#include "tools/cli/restore.h"
#include "tools/cli/rlbwt_store.h"

ParsedText parsed_text_read(Reader *reader)
{
    HeldParse parse = held_parse_create();
    restore_phrases(reader, held_parse_sink(&parse));
    return parsed_text_of(reader, parse);
}

ParsedText parsed_text_of(Reader *reader, HeldParse parse)
{
    ParsedText text = {parse, text_of_fields(&reader->fields),
                       .has_names = reader->catalog.records.count};
    text.identity.strands = stated_strands(reader);
    if (text.identity.strands == STRANDS_UNSTATED)
        text.identity.strands = strands_by_letters(&text.parse);
    U64Array separators = held_parse_separators(&text.parse);
    if (!catalog_fits(&reader->catalog, &separators))
        reader_refuse(reader, "its catalog of names does not fit its records");
    if (text.has_names)
        catalog_take(&text.catalog, &reader->catalog);
    else
        text.catalog =
            catalog_by_separators(reader, separators.at, separators.count, text.identity.strands);
    ARRAY_FREE(separators);
    return text;
}

ParsedText parsed_text_of_runs(Reader *reader, const RunStore *store)
{
    HeldParse parse = held_parse_create();
    MoveTable table = psi_table_create(store);
    rlbwt_parse(reader, &table, held_parse_sink(&parse));
    return parsed_text_of(reader, parse);
}

void index_add_text(Index *index, ParsedText *text)
{
    progress_phase("storing the text");
    index->lf.text = text->identity;
    index->text = stored_text_create(&text->parse, text->identity.order);
    index->records = record_table_create(&text->catalog, text->has_names, text->identity.n);
}

void parsed_text_free(ParsedText *text)
{
    held_parse_free(&text->parse);
    catalog_free(&text->catalog);
}
