/* lzparse: a text to an LZ77-like parse. */
#include "common/base/budget.h"
#include "common/base/progress.h"
#include "common/base/protocol.h"
#include "common/grammar/strands.h"
#include "common/measure/exact_parse.h"
#include "common/parse/byte_records.h"
#include "common/parse/joiner.h"
#include "common/parse/phrase_queue.h"
#include "common/parse/revcomp.h"
#include "common/parse/separators.h"
#include "common/parse/streaming.h"
#include "formats/foreign/import.h"
#include "formats/lz.h"
#include "tools/cli/resources.h"
#include "tools/cli/restore.h"
#include "tools/lzparse/old_part.h"

/* The budget beyond the parser's minimum is divided by these to give the shares of the joiner (with
 * and without old parts), the reverse complements and the names. The parser has the rest. */
enum { JOINING_SHARE = 3, STRANDS_SHARE = 8, REVCOMP_SHARE = 16, NAMES_SHARE = 4 };

static ParseOptions given;
static const char *indexes;
static ResourceOptions resources;
static Settings settings;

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
    "OLD is a parse, a grammar, a finished .rlbwt or a .rlx, and stands for its text.",
    options,
    SIZE_MAX,
    LABELLED_FILES,
};

static uint64_t set_share_aside(uint64_t divisor)
{
    const uint64_t share = minus_or_zero(budget_limit(), LEAST_PARSER_MEMORY) / divisor;
    budget_set_aside((int64_t)share);
    return share;
}

static TextSink parser_for(PhraseSink phrases)
{
    if (!settings.makes_records)
        return streaming_parser(DEFAULT_WINDOW, phrases);
    return is_collection(settings.form) ? collection_parser(DEFAULT_WINDOW, settings.order, phrases)
                                        : byte_records_parser(DEFAULT_WINDOW, phrases);
}

/* `first` is the first of the files, open. `catalog` may be NULL. Returns the strands. */
static Strands parse_texts(Input *first, const Arguments *files, PhraseSink sink, Catalog *catalog)
{
    if (settings.lacks_form)
        fail(input_name(first), "the index does not tell how to read it; add --fasta or --lines");
    if (settings.requires_names && !settings.makes_records)
        fail_usage("%s needs a collection: add --fasta or --lines, or --whole-files",
                   given.names ? "--names" : "--labels-from");
    progress_phase("parsing");
    const bool has_both = settings.strands == STRANDS_BOTH;
    const Reading reading = {.form = settings.form,
                             .letters = settings.letters,
                             .joins = settings.joins,
                             .catalog = catalog,
                             .has_both_strands = has_both};
    if (catalog)
        set_share_aside(NAMES_SHARE);
    Revcomp *revcomp =
        has_both ? revcomp_create(max_u64(set_share_aside(REVCOMP_SHARE), BLOCK_SIZE), sink) : NULL;
    PhraseQueue *queue = revcomp ? phrase_queue_create(revcomp_sink(revcomp)) : NULL;
    read_text(first, files, &reading, parser_for(revcomp ? phrase_queue_sink(queue) : sink));
    if (revcomp) {
        phrase_queue_finish(queue);
        revcomp_free(revcomp);
    }
    return has_both ? STRANDS_BOTH : STRANDS_ONE;
}

/* Whether the header can promise a catalog. `old` is the first operand, if that is an lzbwt file. A
 * later operand may still bring names, and --drop may remove all records. */
static bool surely_has_names(const Reader *old)
{
    return !given.drop &&
           (settings.requires_names || (old ? old->fields.at[FIELD_NAMES] != 0
                                            : indexes && !given.from && settings.makes_records));
}

/* The input as one of our files, or NULL if it is a text. */
static Reader *open_if_old(Input *input)
{
    if (given.raw || (input_decompress(input), !is_lzbwt_file(input)))
        return NULL;
    return reader_open(input, TEXT_KINDS);
}

static _Noreturn void refuse_needless_options(const char *name)
{
    fail(name, "already parsed, and no new text follows; leave out the options for collections");
}

/* `rest` are the operands from this one on. */
static void check_old_part(const Reader *old, const Concatenation *text, const Arguments *rest)
{
    const Order order = (Order)old->fields.at[FIELD_ORDER];
    const bool may_change = old->mapped || given.drop || (given.both_strands && order == ORDER_DNA);
    if (rest->count <= rest->labelled)
        fail(old->name, "an lzbwt file, whose records keep their names; give it without a label");
    if (!text->has_several && asks_for_records(&given) && !may_change)
        refuse_needless_options(old->name);
    if (old->mapped && settings.letters == LETTERS_UPPER_CASE &&
        old->mapped->index.alphabet.has_lower_case)
        fail(old->name,
             "has lower case, unlike the rest; put it first, or build it without --keep-case");
    if (asks_for_records(&given) && order != settings.order)
        fail(old->name, "orders its letters unlike the new text; %s",
             settings.order == ORDER_DNA ? "it was made without --dna, so leave that out"
                                         : "it was made with --dna, so add that");
}

/* Warns if the new BWT will lack the old one's samples or thresholds. Only the driver knows. */
static void advise_on_loss(const Reader *old, const Concatenation *text)
{
    static bool has_hinted;
    const uint64_t result = told_by_driver(TOLD_RESULT);
    if (!result || has_hinted || (!text->has_several && !given.drop && !given.both_strands))
        return;
    if ((has_hinted = old->fields.at[FIELD_THRESHOLDS] && result < RESULT_THRESHOLDS))
        hint(old->name,
             "has thresholds, which the result will lack; add --index --thresholds to keep them");
    else if ((has_hinted = old->fields.at[FIELD_SAMPLES] && result == RESULT_RUNS))
        hint(old->name,
             "has positions, which the result will lack; add --index or --mapped to keep them");
}

/* The lzbwt files come first, each as a part. All the texts after them form one more part, which
 * keeps its names if the old parts have any. */
static void join_parts(Concatenation *text, Reader *old, Arguments rest, bool has_joiner)
{
    progress_phase("joining parses");
    Drops drops = drops_create(&settings);
    Input *next = NULL;
    while (old) {
        check_old_part(old, text, &rest);
        if (!old->mapped || text->first_name) /* a first index has a hint of its own */
            advise_on_loss(old, text);
        add_old_part(text, old, &settings, &drops, has_joiner);
        reader_close(old);
        next = --rest.count ? input_open(*++rest.operands) : NULL;
        old = next ? open_if_old(next) : NULL;
    }
    drops_finish(&drops);
    if (!next) {
        if (asks_for_records(&given) && text->position && !text->separators)
            refuse_needless_options(text->name);
        return;
    }
    const bool keeps_names =
        settings.makes_records && (text->names.is_wanted || text->names.catalog.records.count);
    Catalog catalog = {0};
    const PhraseSink sink = begin_part(text, input_name(next), settings.order, keeps_names);
    end_part(text, &catalog, parse_texts(next, &rest, sink, keeps_names ? &catalog : NULL));
}

static Strands join_operands(Reader *old, const Arguments *arguments, PhraseSink sink,
                             bool has_joiner, Catalog *catalog)
{
    const bool has_names = settings.requires_names || old->fields.at[FIELD_NAMES];
    Concatenation text = {
        .sink = sink, .has_several = arguments->count > 1, .names.is_wanted = has_names || indexes};
    join_parts(&text, old, *arguments, has_joiner);
    if (text.names.plain_part && !has_names)
        text.names.is_wanted = false;
    if (given.drop && !text.position)
        fail(text.name, "--drop would leave no record");
    *catalog = joined_names_finish(&text.names, true);
    return text.strands;
}

static Strands parse_operands(Input *first, Reader *old, const Arguments *arguments,
                              PhraseSink sink, Catalog *catalog)
{
    Joiner *joiner = NULL;
    if (!given.greedy && (given.both_strands || (old && arguments->count > 1)))
        joiner = joiner_create(set_share_aside(old ? JOINING_SHARE : STRANDS_SHARE), sink);
    PhraseQueue *queue = joiner ? phrase_queue_create(joiner_sink(joiner)) : NULL;
    const PhraseSink phrases = joiner ? phrase_queue_sink(queue) : sink;
    const Strands strands =
        old ? join_operands(old, arguments, phrases, joiner, catalog)
            : parse_texts(first, arguments, phrases, surely_has_names(NULL) ? catalog : NULL);
    if (joiner) {
        phrase_queue_finish(queue);
        joiner_finish(joiner);
    }
    return strands;
}

/* No foreign layout states the strands, so for DNA they are found from the letters. */
static Strands import_operands(const Arguments *arguments, ParseLayout layout, PhraseSink sink)
{
    progress_phase("importing");
    PhraseLog log = {0};
    import_parses(arguments, layout, settings.order, given.dna ? log_sink(&log) : sink);
    log_replay(&log, 0, sink);
    const Strands strands = strands_of_log(&log);
    ARRAY_FREE(log.bytes);
    return strands;
}

/* The strands, if known before parsing. In the header they spare the next stage a test. */
static Strands early_strands(const Reader *old, const Arguments *arguments)
{
    if (given.from)
        return STRANDS_UNSTATED;
    return settings.strands || !old || arguments->count > 1
               ? settings.strands
               : (Strands)old->fields.at[FIELD_STRANDS];
}

int main(int argc, char **argv)
{
    const Arguments arguments = program_start(&program, argc, argv);
    check_parse_options(&given, &arguments);
    resources_apply(&resources);
    if (given.greedy && resources.memory)
        budget_watch_allocations();
    const ParseLayout layout =
        given.from ? (ParseLayout)option_choice("--from", given.from, parse_layout_names) : 0;
    for (size_t i = 0; i < arguments.count; i++)
        input_require(arguments.operands[i]);

    Output *output = output_open(&arguments, OUTPUT_BINARY);
    Input *first = given.from ? NULL : input_open(arguments.operands[0]);
    Reader *old = first ? open_if_old(first) : NULL;
    if (old && old->mapped && !indexes && input_plain_file(first) < 0 && is_stage())
        hint(old->name,
             "an index, but not in a plain file; add --mapped if the result is to be one");
    settings = resolve_options(&given, &arguments, old);
    const bool stays_plain = old && arguments.count == 1 && old->kind != KIND_RLBWT &&
                             !old->fields.at[FIELD_STRINGS] && !given.drop && !given.both_strands;
    LzWriter lz =
        lz_writer_open(output, old ? (Order)old->fields.at[FIELD_ORDER] : settings.order,
                       early_strands(old, &arguments), !given.greedy && !given.from && !stays_plain,
                       surely_has_names(old));
    Catalog catalog = {0};
    PhraseLog log = {0};
    PhraseQueue *queue = phrase_queue_create(given.greedy ? log_sink(&log) : lz_sink(&lz));
    const PhraseSink phrases = phrase_queue_sink(queue);
    const Strands strands = given.from ? import_operands(&arguments, layout, phrases)
                                       : parse_operands(first, old, &arguments, phrases, &catalog);
    phrase_queue_finish(queue);
    if (given.greedy)
        exact_parse_of_log(&log, lz_sink(&lz));
    lz_writer_close(&lz, &catalog, strands);
    output_close(output);
    if (!old)
        hint_at_repeated_name(&catalog);
    catalog_free(&catalog);
    return EXIT_SUCCESS;
}
