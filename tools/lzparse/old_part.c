#include "tools/lzparse/old_part.h"

#include "common/base/budget.h"
#include "common/parse/drop_records.h"
#include "common/parse/revcomp.h"
#include "tools/cli/bwt_records.h"
#include "tools/cli/parsed_text.h"

enum { REVCOMP_PART = 16 };

Drops drops_create(const Settings *settings)
{
    Drops drops = {0};
    size_t cursor = 0;
    for (const char *file; (file = next_argument(settings->drop, &cursor));)
        ARRAY_PUSH(drops.files, option_name("--drop", file));
    drops.found = allocate_zeroed(drops.files.count, sizeof *drops.found);
    return drops;
}

void drops_finish(Drops *drops)
{
    for (size_t i = 0; i < drops->files.count; i++)
        if (!drops->found[i])
            fail(drops->files.at[i], "cannot be dropped, since no record is from a file of that "
                                     "name; lzbwt-dump --records lists them");
    ARRAY_FREE(drops->files);
    free(drops->found);
}

static bool is_dropped(Drops *drops, Name file)
{
    bool is_named = false;
    for (size_t i = 0; i < drops->files.count; i++)
        if (name_is_given(file, name_of_string(drops->files.at[i])))
            is_named = drops->found[i] = true;
    return is_named;
}

/* Returns the catalog of the records that stay, and lists the text to remove in `left_out`. A part
 * that `needs_revcomp` gets all reverse complements anew, so it first loses those it has. */
static Catalog choose_records(const ParsedText *part, Drops *drops, Strands strands,
                              bool needs_revcomp, RangeArray *left_out)
{
    const Catalog *all = &part->catalog;
    Catalog kept = {.letter_case = all->letter_case, .form = all->form};
    bool drops_file = false;
    for (size_t i = 0; i < all->records.count; i++) {
        const Record *record = &all->records.at[i];
        if (part->has_names && (!i || record->file != record[-1].file))
            drops_file = is_dropped(drops, file_name(all, record->file));
        if (drops_file)
            ARRAY_PUSH(*left_out, (Range){record->start, end_of_record(record)});
        else if (record->has_both_strands && (needs_revcomp || strands == STRANDS_ONE))
            ARRAY_PUSH(*left_out,
                       (Range){record->start + record->length + 1, end_of_record(record)});
        if (!drops_file && part->has_names)
            catalog_add_from(&kept, all, i,
                             strands ? strands == STRANDS_BOTH : record->has_both_strands);
    }
    return kept;
}

static void add_changed_part(Concatenation *text, Reader *reader, Strands strands, Drops *drops)
{
    ParsedText part = parsed_text_read(reader);
    const bool needs_revcomp = strands == STRANDS_BOTH && part.identity.strands != STRANDS_BOTH;
    if (needs_revcomp && catalog_end(&part.catalog) < part.identity.n - 1)
        refuse_plain_text(reader);
    if (drops->files.count && !part.has_names && !text->has_several)
        fail(reader->name, "has no names of files, so none can be dropped; build it again with "
                           "lzbwt --mapped, or --names");
    RangeArray left_out = {0};
    Catalog kept = choose_records(&part, drops, strands, needs_revcomp, &left_out);
    const PhraseSink sink = begin_part(text, reader->name, part.identity.order, part.has_names);
    Revcomp *revcomp = needs_revcomp ? revcomp_create(budget_limit() / REVCOMP_PART, sink) : NULL;
    held_parse_replay_without(&part.parse, &left_out, revcomp ? revcomp_sink(revcomp) : sink);
    if (revcomp)
        revcomp_free(revcomp);
    end_part(text, &kept,
             strands              ? strands
             : kept.records.count ? catalog_strands(&kept)
                                  : part.identity.strands);
    catalog_free(&kept);
    ARRAY_FREE(left_out);
    parsed_text_free(&part);
}

void add_old_part(Concatenation *text, Reader *reader, const Settings *settings, Drops *drops,
                  bool is_for_joiner)
{
    const TextIdentity own = text_of_fields(&reader->fields);
    const Strands strands = own.order == ORDER_DNA ? settings->strands : STRANDS_UNSTATED;
    const bool lacks_strings = reader->kind != KIND_RLBWT && !reader->fields.at[FIELD_STRINGS];
    if (drops->files.count || (strands && strands != own.strands) ||
        (is_for_joiner && lacks_strings))
        add_changed_part(text, reader, strands, drops);
    else
        add_file(text, reader);
}
