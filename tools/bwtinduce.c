/* bwtinduce: the finished RLBWT in one step. */
#include "common/base/budget.h"
#include "common/base/progress.h"
#include "common/induce/induce.h"
#include "common/induce/sorted_text.h"
#include "formats/rlbwt.h"
#include "tools/cli/methods.h"
#include "tools/cli/options.h"
#include "tools/cli/phrase_source.h"
#include "tools/cli/resources.h"

static const char *method_name = "auto", *samples, *thresholds;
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
        RESOURCE_OPTIONS(resources),
        {0},
    },
    SIZE_MAX,
    INPUT_FILES,
};

/* The runs go straight to the file, or first to a finder of thresholds. */
typedef struct {
    RlbwtWriter rlbwt;
    ThresholdFinder *finder;
} Result;

static RunSink result_open(Result *result, const TextIdentity *text, const Catalog *catalog,
                           Output *output)
{
    result->rlbwt = rlbwt_writer_open(output, text, 0, run_detail(samples, thresholds),
                                      catalog_or_null(catalog));
    return thresholds ? threshold_finder_sink(result->finder) : rlbwt_sink(&result->rlbwt);
}

static void result_close(Result *result)
{
    if (thresholds)
        threshold_finder_finish(result->finder, rlbwt_threshold_sink(&result->rlbwt));
    rlbwt_writer_close(&result->rlbwt);
}

static void induce(Mosaic *mosaic, Order order, const Catalog *catalog, Output *output)
{
    report("%zu letters in strings, %zu tiles", mosaic->letters.count, mosaic->tiles.count);
    Result result = {.finder = thresholds ? threshold_finder_create(mosaic) : NULL};
    Induction induction = induction_begin(mosaic, order, samples || thresholds);
    induction_finish(&induction, result_open(&result, &induction.text, catalog, output));
    result_close(&result);
}

static void sort(Mosaic *mosaic, Order order, const Catalog *catalog, Output *output)
{
    Result result = {.finder = thresholds ? threshold_finder_create(mosaic) : NULL};
    PlainText plain = write_out_for_sorting(mosaic);
    const TextIdentity text = plain_text_identity(&plain, order);
    sort_bwt(&plain, INDEX_32_BITS, result_open(&result, &text, catalog, output));
    result_close(&result);
}

int main(int argc, char **argv)
{
    const Arguments arguments = program_start(&program, argc, argv);
    const size_t method = option_choice("--method", method_name, method_names);
    resources_apply(&resources);
    if (method == METHOD_SORT && resources.memory)
        budget_watch_allocations();
    Output *output = output_open(&arguments, OUTPUT_BINARY);
    progress_phase("reading the parse");
    Catalog catalog;
    Mosaic mosaic = mosaic_create();
    const Order order =
        read_phrases(open_first_phrases(&arguments), &arguments, mosaic_sink(&mosaic), &catalog);
    if (method == METHOD_SORT ||
        (method == METHOD_AUTO && !resources.memory && is_faster_to_sort(&mosaic)))
        sort(&mosaic, order, &catalog, output);
    else
        induce(&mosaic, order, &catalog, output);
    output_close(output);
    catalog_free(&catalog);
    return EXIT_SUCCESS;
}
