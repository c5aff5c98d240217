/* bwtinduce: the finished RLBWT in one step. */
#include "common/base/budget.h"
#include "common/base/progress.h"
#include "common/indexing/index_builder.h"
#include "common/induce/induce.h"
#include "common/induce/sorted_text.h"
#include "common/radix/radix_bwt.h"
#include "formats/rlbwt.h"
#include "formats/rlx_file.h"
#include "tools/cli/methods.h"
#include "tools/cli/options.h"
#include "tools/cli/parse_meter.h"
#include "tools/cli/parsed_text.h"
#include "tools/cli/phrase_source.h"
#include "tools/cli/resources.h"

static const char *method_name = "auto", *samples, *thresholds, *mapped;
static ResourceOptions resources;

static const Program program = {
    "bwtinduce",
    "[OPTION]... [SLP]\n[OPTION]... PARSE...",
    "Compute the finished RLBWT of a grammar, or of parses joined, without rounds.",
    (const Option[]){
        {0, "method", "NAME", "auto (default), induce, or sort the written-out text", &method_name},
        {0, "samples", NULL, "also the suffix array at both ends of each run", &samples},
        {0, "thresholds", NULL, "also the thresholds of MONI and Movi; implies --samples",
         &thresholds},
        {0, "mapped", NULL, "instead, the mapped index (.rlx)", &mapped},
        RESOURCE_OPTIONS(resources),
        {0},
    },
    SIZE_MAX,
    INPUT_FILES,
};

/* The runs go straight to the file, or first to the threshold finder or to the index builder. */
typedef struct {
    ParsedText text;
    Output *output;
    RlbwtWriter rlbwt;
    ThresholdFinder *finder;
    Index index;
    RunStore *store;
} Result;

/* Does all else that needs the parse, before the BWT's construction consumes it. */
static void result_prepare(Result *result)
{
    ParsedText *text = &result->text;
    if (thresholds)
        result->finder = threshold_finder_create(&text->parse);
    if (mapped && !text->has_names) {
        U64Array ends = held_parse_separators(&text->parse);
        text->catalog =
            catalog_by_numbers(ends.at, ends.count, text->identity.strands == STRANDS_BOTH);
        ARRAY_FREE(ends);
    }
    if (mapped)
        index_add_text(&result->index, text);
}

static RunSink result_open(Result *result, uint64_t fingerprint)
{
    TextIdentity *identity = &result->text.identity;
    identity->fingerprint = fingerprint;
    if (mapped)
        return run_store_sink(result->store = run_store_create(identity, true));
    result->rlbwt = rlbwt_writer_open(result->output, identity, 0, run_detail(samples, thresholds),
                                      catalog_or_null(&result->text.catalog));
    return thresholds ? threshold_finder_sink(result->finder) : rlbwt_sink(&result->rlbwt);
}

static void result_close(Result *result)
{
    if (thresholds)
        threshold_finder_finish(result->finder, rlbwt_threshold_sink(&result->rlbwt));
    if (mapped) {
        run_store_finish(result->store);
        index_add_runs(&result->index, result->store);
        rlx_write(result->output, &result->index);
        built_index_free(&result->index);
    } else {
        rlbwt_writer_close(&result->rlbwt);
    }
    output_close(result->output);
    catalog_free(&result->text.catalog);
}

static bool wants_samples(void)
{
    return samples || thresholds || mapped;
}

static void induce(Result *result)
{
    HeldParse *parse = &result->text.parse;
    report("%zu letters in strings, %zu phrases", parse->letters.count, parse->phrases.count);
    Induction induction = induction_begin(parse, result->text.identity.order, wants_samples());
    induction_finish(&induction, result_open(result, induction.text.fingerprint));
}

static void radix_sort(Result *result)
{
    progress_phase("writing out the text");
    PlainText text = plain_text_of(&result->text.parse);
    radix_bwt(&text, RADIX_WORK_LIMIT, result_open(result, plain_text_fingerprint(&text)));
}

static void sort(Result *result)
{
    PlainText plain = write_out_for_sorting(&result->text.parse);
    sort_bwt(&plain, INDEX_32_BITS, result_open(result, plain_text_fingerprint(&plain)));
}

int main(int argc, char **argv)
{
    const Arguments arguments = program_start(&program, argc, argv);
    const size_t method = option_choice("--method", method_name, method_names);
    if (mapped && thresholds)
        fail_usage("a mapped index holds no thresholds; give --mapped or --thresholds, not both");
    resources_apply(&resources);
    if (method == METHOD_SORT && resources.memory)
        budget_watch_allocations();
    Result result = {.output = output_open(&arguments, OUTPUT_BINARY)};
    progress_phase("reading the parse");
    ParsedText *text = &result.text;
    text->parse = held_parse_create();
    ParseMeter meter = {.parse = &text->parse};
    text->identity = read_phrases(open_first_phrases(&arguments), &arguments,
                                  parse_meter_sink(&meter), &text->catalog);
    parse_meter_finish(&meter);
    text->has_names = text->catalog.records.count;
    result_prepare(&result);
    if (method == METHOD_SORT)
        sort(&result);
    else if (method == METHOD_AUTO && suits_radix_sort(&text->parse, wants_samples()))
        radix_sort(&result);
    else
        induce(&result);
    result_close(&result);
    return EXIT_SUCCESS;
}
