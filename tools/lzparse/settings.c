#include "tools/lzparse/settings.h"

static bool has_dna(const ParseOptions *given)
{
    return given->dna || given->both_strands;
}

bool asks_for_records(const ParseOptions *given)
{
    return given->fasta || given->lines || given->whole_files || has_dna(given);
}

void check_parse_options(const ParseOptions *given, const Arguments *arguments)
{
    const bool has_names = given->names || arguments->label_list;
    if (given->from &&
        (given->fasta || given->lines || given->both_strands || given->keep_case || has_names ||
         given->join || given->raw || given->whole_files || given->drop))
        fail_usage("--from imports a parse as it is; of the ways to read, only --dna goes with it");
    if (given->whole_files && (given->fasta || given->lines || has_dna(given)))
        fail_usage(
            "--whole-files takes each file's bytes, so it excludes --fasta, --lines and --dna");
    if (given->raw && !given->whole_files && (asks_for_records(given) || has_names))
        fail_usage("--raw takes the bytes exactly, so it excludes the options for collections");
    if (given->fasta && given->lines)
        fail_usage("give --fasta or --lines, not both");
    if (given->keep_case && has_dna(given))
        fail_usage("--dna and --both-strands have only ACGTN, so they exclude --keep-case");
    if (given->join && (has_dna(given) || has_names))
        fail_usage("--join makes one plain text, so it excludes --dna, --both-strands and --names");
    if (given->join && !given->fasta)
        fail_usage("--join needs --fasta");
}

static void inherit_options(ParseOptions *own, const Reader *first)
{
    const TextIdentity *text = &first->mapped->index.lf.text;
    const RecordTable *records = &first->mapped->index.records;
    const bool is_dna = text->order == ORDER_DNA;
    if (own->keep_case && records->letter_case == CASE_UPPER)
        fail(first->name, "was made without --keep-case, so leave that out");
    if (own->whole_files && is_dna)
        fail(first->name, "was made with --dna, so it cannot take --whole-files");
    if (is_dna)
        *(text->strands == STRANDS_BOTH ? &own->both_strands : &own->dna) = "";
    const char **forms[] = {[RECORDS_OF_FASTA] = &own->fasta,
                            [RECORDS_OF_LINES] = &own->lines,
                            [RECORDS_OF_FILES] = &own->whole_files};
    if (records->has_names && !own->fasta && !own->lines && !own->whole_files)
        *forms[records->form] = "";
    if (own->fasta && !is_dna && records->letter_case == CASE_KEPT &&
        records->form == RECORDS_OF_FASTA)
        own->keep_case = "";
}

static TextForm text_form(const ParseOptions *given)
{
    if (given->lines)
        return TEXT_LINES;
    if (given->fasta || has_dna(given))
        return TEXT_FASTA;
    return given->raw ? TEXT_RAW : TEXT_BYTES;
}

static Letters letters(const ParseOptions *given)
{
    if (has_dna(given))
        return LETTERS_DNA;
    if (given->fasta)
        return given->keep_case ? LETTERS_ANY_CASE : LETTERS_UPPER_CASE;
    return LETTERS_EXACT;
}

Settings resolve_options(const ParseOptions *given, const Arguments *arguments, const Reader *first)
{
    ParseOptions own = *given;
    const bool inherits = first && first->mapped;
    if (inherits)
        inherit_options(&own, first);
    if (own.keep_case && !own.fasta && !own.lines)
        fail_usage("--keep-case needs --fasta");
    if (own.drop && !first)
        fail_usage("--drop needs an index or a parse, before any new text");
    return (Settings){
        .form = text_form(&own),
        .letters = letters(&own),
        .order = has_dna(&own) ? ORDER_DNA : ORDER_BYTES,
        .strands = own.both_strands     ? STRANDS_BOTH
                   : inherits || !first ? STRANDS_ONE
                                        : STRANDS_UNSTATED,
        .joins = own.join,
        .makes_records = asks_for_records(&own) && !own.join,
        .requires_names = own.names || own.whole_files || arguments->label_list,
        .lacks_form = inherits && first->fields.at[FIELD_SEPARATORS] && !asks_for_records(&own),
        .drop = &given->drop,
    };
}
