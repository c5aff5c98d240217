/* lzparse: a text to an LZ77-like parse. */
#include "common/base/budget.h"
#include "common/base/progress.h"
#include "common/measure/exact_parse.h"
#include "common/parse/joiner.h"
#include "common/parse/mirror.h"
#include "common/parse/mosaic.h"
#include "common/parse/separators.h"
#include "common/parse/streaming.h"
#include "formats/foreign/import.h"
#include "formats/lz.h"
#include "formats/text/text_reader.h"
#include "tools/cli/options.h"
#include "tools/cli/parse_options.h"
#include "tools/cli/phrase_source.h"
#include "tools/cli/resources.h"
#include "tools/cli/restore.h"

/* What the budget has beyond the parser's least is divided by these: for the joiner with and
 * without old parts, for the mirror and for the names. The parser has the rest. */
enum { JOINING_SHARE = 3, STRANDS_SHARE = 8, MIRROR_SHARE = 16, NAMES_SHARE = 4 };

static ParseOptions given;
static const char *indexes;
static ResourceOptions resources;

static const Option options[] = {
    PARSE_OPTIONS(given),
    {0, "index", NULL, "--names if the text is a collection, and else nothing", &indexes},
    RESOURCE_OPTIONS(resources),
    {0},
};

static const Program program = {
    "lzparse",
    "[OPTION]... [OLD]... [FILE]...\n--from LAYOUT [OPTION]... [PARSE]...",
    "Write an LZ77-like parse (.lz) of the concatenated files.\n"
    "OLD is a parse, a grammar or a finished .rlbwt, and stands for its text.",
    options,
    SIZE_MAX,
    INPUT_FILES,
};

static void check_options(void)
{
    if (given.from && (given.fasta || given.lines || given.both_strands || given.keep_case ||
                       given.names || given.join || given.raw))
        fail_usage("--from imports a parse as it is; of the ways to read, only --dna goes with it");
    if (given.raw && (given.fasta || given.lines || given.dna || given.both_strands || given.names))
        fail_usage("--raw takes the bytes exactly, so it excludes the options for collections");
    if (given.fasta && given.lines)
        fail_usage("give --fasta or --lines, not both");
    if (given.keep_case && (given.dna || given.both_strands))
        fail_usage("--dna and --both-strands have only ACGTN, so they exclude --keep-case");
    if (given.keep_case && !given.fasta && !given.lines)
        fail_usage("--keep-case needs --fasta");
    if (given.join && (given.dna || given.both_strands || given.names))
        fail_usage("--join makes one plain text, so it excludes --dna, --both-strands and --names");
    if (given.join && !given.fasta)
        fail_usage("--join needs --fasta");
}

static TextForm text_form(void)
{
    if (given.lines)
        return TEXT_LINES;
    if (given.fasta || given.dna || given.both_strands)
        return TEXT_FASTA;
    return given.raw ? TEXT_RAW : TEXT_BYTES;
}

static bool makes_records(void)
{
    return is_collection(text_form()) && !given.join;
}

static Letters letters(void)
{
    if (given.dna || given.both_strands)
        return LETTERS_DNA;
    if (given.fasta)
        return given.keep_case ? LETTERS_ANY_CASE : LETTERS_UPPER_CASE;
    return LETTERS_EXACT;
}

static Order text_order(void)
{
    return given.dna || given.both_strands ? ORDER_DNA : ORDER_BYTES;
}

static uint64_t set_share_aside(uint64_t divisor)
{
    const uint64_t share = minus_or_zero(budget_limit(), LEAST_PARSER_MEMORY) / divisor;
    budget_set_aside(share);
    return share;
}

/* `first` is the first of the files, open. `catalog` may be NULL. */
static void parse_texts(Input *first, const Arguments *files, PhraseSink sink, Catalog *catalog)
{
    if (given.names && !makes_records())
        fail_usage("--names needs a collection: add --fasta or --lines");
    progress_phase("parsing");
    const Reading reading = {.form = text_form(),
                             .letters = letters(),
                             .joins = given.join,
                             .catalog = catalog,
                             .has_both_strands = given.both_strands};
    if (catalog)
        set_share_aside(NAMES_SHARE);
    const size_t allowance = given.both_strands ? set_share_aside(MIRROR_SHARE) : 0;
    Mirror *mirror =
        given.both_strands ? mirror_create(max_u64(allowance, BLOCK_SIZE), sink) : NULL;
    const PhraseSink phrases = mirror ? mirror_sink(mirror) : sink;
    read_text(first, files, &reading,
              makes_records() ? collection_parser(DEFAULT_WINDOW, text_order(), phrases)
                              : streaming_parser(DEFAULT_WINDOW, phrases));
    if (mirror)
        mirror_free(mirror);
}

/* `old` is the first operand, if that is one of our files. A later one may yet bring names. */
static bool surely_has_names(const Reader *old)
{
    return given.names ||
           (old ? old->fields.at[FIELD_NAMES] != 0 : indexes && !given.from && makes_records());
}

/* The input as one of our files, or NULL if it is a text. */
static Reader *open_if_old(Input *input, bool is_last)
{
    if (given.raw || !input_decompress(input) || !is_lzbwt_file(input))
        return NULL;
    if (is_collection(text_form()) && is_last)
        fail(input_name(input), "already parsed, and no new text follows; leave out the options "
                                "for collections");
    Reader *reader = reader_open(input, PHRASE_KINDS | KIND_BIT(KIND_RLBWT));
    if (is_collection(text_form()) && reader->fields.at[FIELD_ORDER] != text_order())
        fail(reader->name, "orders its letters unlike the new text; %s",
             text_order() == ORDER_DNA ? "it was made without --dna, so leave that out"
                                       : "it was made with --dna, so add that");
    return reader;
}

/* The joiner looks only at strings, so a mosaic first makes them of the short phrases. */
static void read_old(Reader *reader, bool is_for_joiner, PhraseSink sink)
{
    if (reader->kind == KIND_RLBWT) {
        restore_phrases(reader, sink);
    } else if (!is_for_joiner || reader->fields.at[FIELD_STRINGS]) {
        read_file_phrases(reader, sink);
    } else {
        Mosaic mosaic = mosaic_create();
        read_file_phrases(reader, mosaic_sink(&mosaic));
        mosaic_replay(&mosaic, sink);
        mosaic_free(&mosaic);
    }
}

/* Our own files come first, each a part. All the texts after them are one more, which keeps its
 * names if the old parts have any. */
static void join_parts(Concatenation *text, Reader *old, Arguments rest)
{
    progress_phase("joining parses");
    Input *next = NULL;
    for (; old; old = open_if_old(next, rest.count == 1)) {
        read_old(old, text->has_several && !given.greedy, begin_file(text, old));
        end_part(text, &old->catalog);
        reader_close(old);
        if (!--rest.count)
            return;
        next = input_open(*++rest.operands);
    }
    const bool keeps_names =
        makes_records() && (text->names.is_wanted || text->names.catalog.records.count);
    Catalog catalog = {0};
    parse_texts(next, &rest, begin_part(text, input_name(next), text_order(), keeps_names),
                keeps_names ? &catalog : NULL);
    end_part(text, &catalog);
}

static void parse_operands(Input *first, Reader *old, const Arguments *arguments, PhraseSink sink,
                           Catalog *catalog)
{
    const bool has_names = surely_has_names(old);
    Joiner *joiner = NULL;
    if (!given.greedy && (old ? arguments->count > 1 : given.both_strands != NULL))
        joiner = joiner_create(set_share_aside(old ? JOINING_SHARE : STRANDS_SHARE), sink);
    const PhraseSink phrases = joiner ? joiner_sink(joiner) : sink;
    if (old) {
        Concatenation text = {.sink = phrases,
                              .has_several = arguments->count > 1,
                              .names.is_wanted = has_names || indexes};
        join_parts(&text, old, *arguments);
        if (text.names.plain_part && !has_names)
            text.names.is_wanted = false;
        *catalog = joined_names_finish(&text.names);
    } else {
        parse_texts(first, arguments, phrases, has_names ? catalog : NULL);
    }
    if (joiner)
        joiner_finish(joiner);
}

int main(int argc, char **argv)
{
    const Arguments arguments = program_start(&program, argc, argv);
    check_options();
    resources_apply(&resources);
    if (given.greedy && resources.memory)
        budget_watch_allocations();
    const ParseLayout layout =
        given.from ? (ParseLayout)option_choice("--from", given.from, parse_layout_names) : 0;
    for (size_t i = 0; i < arguments.count; i++)
        input_require(arguments.operands[i]);

    Output *output = output_open(&arguments, OUTPUT_BINARY);
    Input *first = given.from ? NULL : input_open(arguments.operands[0]);
    Reader *old = first ? open_if_old(first, arguments.count == 1) : NULL;
    const Order order = old ? (Order)old->fields.at[FIELD_ORDER] : text_order();
    const bool stays_plain =
        old && arguments.count == 1 && old->kind != KIND_RLBWT && !old->fields.at[FIELD_STRINGS];
    LzWriter lz = lz_writer_open(output, order, !given.greedy && !given.from && !stays_plain,
                                 surely_has_names(old));
    Catalog catalog = {0};
    PhraseLog log = {0};
    const PhraseSink phrases = given.greedy ? log_sink(&log) : lz_sink(&lz);
    if (given.from) {
        progress_phase("importing");
        import_parses(&arguments, layout, order, phrases);
    } else {
        parse_operands(first, old, &arguments, phrases, &catalog);
    }
    if (given.greedy)
        exact_parse_of_log(&log, lz_sink(&lz));
    lz_writer_close(&lz, &catalog);
    output_close(output);
    hint_at_repeated_name(&catalog);
    catalog_free(&catalog);
    return EXIT_SUCCESS;
}
