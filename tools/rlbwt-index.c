/* rlbwt-index: from a finished RLBWT to the mapped index. */
#include "common/base/progress.h"
#include "common/indexing/index_builder.h"
#include "common/induce/induce.h"
#include "common/parse/parse_fingerprint.h"
#include "formats/rlx_file.h"
#include "tools/cli/options.h"
#include "tools/cli/parsed_text.h"
#include "tools/cli/phrase_source.h"
#include "tools/cli/resources.h"
#include "tools/cli/rlbwt_store.h"

static const char *check;
static ResourceOptions resources;

static const Program program = {
    "rlbwt-index",
    "[OPTION]... [RLBWT [PARSE]]\n--check [INDEX]",
    "Make the mapped index (.rlx) of a finished RLBWT. It holds the text too: from the parse or "
    "grammar, if that is given, or else from the RLBWT.",
    (const Option[]){
        {0, "check", NULL, "only read all of a .rlx, and fail if any bit is wrong", &check},
        RESOURCE_OPTIONS(resources),
        {0},
    },
    2,
    INPUT_FILES,
};

static void check_index(const char *path)
{
    Reader *reader = reader_open(input_open(path), ANY_KIND);
    if (!reader->mapped)
        fail(reader->name, "not a mapped index (.rlx); lzbwt-dump --header checks the other files");
    progress_phase("checking");
    reader_check_mapped(reader);
    reader_close(reader);
}

/* Reads the parse of the RLBWT's text. If both files have names, the RLBWT's are kept. */
static ParsedText read_parse(Reader *bwt, const char *path)
{
    progress_phase("reading the parse");
    Reader *reader = reader_open(input_open(path), PHRASE_KINDS);
    ParsedText text = parsed_text_read(reader);
    const TextIdentity wanted = text_of_fields(&bwt->fields);
    if (text.identity.n != wanted.n || text.identity.separators != wanted.separators ||
        text.identity.order != wanted.order ||
        held_parse_fingerprint(&text.parse) != wanted.fingerprint)
        fail(reader->name, "made from another text than %s", bwt->name);
    reader_close(reader);
    text.identity.fingerprint = wanted.fingerprint;
    if (!bwt->catalog.records.count && (text.has_names || !wanted.strands))
        return text;
    catalog_free(&text.catalog);
    return parsed_text_of(bwt, text.parse);
}

/* Samples can be had only by building the BWT again. */
static RunStore *induce_runs(ParsedText *text)
{
    Induction induction = induction_begin(&text->parse, text->identity.order, true);
    RunStore *store = run_store_create(&text->identity, true);
    induction_finish(&induction, run_store_sink(store));
    run_store_finish(store);
    return store;
}

static void make_index(const Arguments *arguments)
{
    for (size_t i = 0; i < arguments->count; i++)
        input_require(arguments->operands[i]);
    Output *output = output_open(arguments, OUTPUT_BINARY);
    Reader *bwt = reader_open(input_open(arguments->operands[0]), KIND_BIT(KIND_RLBWT));
    RunStore *store = bwt->mapped ? NULL : rlbwt_read_store(bwt, true);
    if (!store && arguments->count > 1)
        reader_check_mapped(bwt);
    ParsedText text = arguments->count > 1 ? read_parse(bwt, arguments->operands[1])
                      : store              ? parsed_text_of_runs(bwt, store)
                                           : parsed_text_read(bwt);
    reader_close(bwt);
    Index index = {0};
    index_add_text(&index, &text);
    if (store && store->has_samples) {
        store->text = text.identity;
        parsed_text_free(&text);
    } else {
        if (store)
            run_store_free(store);
        store = induce_runs(&text);
    }
    index_add_runs(&index, store);
    rlx_write(output, &index);
    output_close(output);
    built_index_free(&index);
}

int main(int argc, char **argv)
{
    const Arguments arguments = program_start(&program, argc, argv);
    if (check && (arguments.count > 1 || arguments.output))
        fail_usage("--check takes one index, and writes nothing");
    resources_apply(&resources);
    if (check)
        check_index(arguments.operands[0]);
    else
        make_index(&arguments);
    return EXIT_SUCCESS;
}
