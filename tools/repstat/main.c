/* repstat: how repetitive a text is. */
#include <string.h>

#include "common/base/progress.h"
#include "formats/slp.h"
#include "tools/cli/options.h"
#include "tools/cli/phrase_source.h"
#include "tools/cli/resources.h"
#include "tools/repstat/statistics.h"

static const char *only, *table_name;
static ResourceOptions resources;

static const Program program = {
    "repstat",
    "[OPTION]... [SLP]...",
    "Print the exact n, sigma, z, r, delta and more of a grammar's or a parse's text.",
    (const Option[]){
        {0, "only", "KEY,...", "compute and print just these", &only},
        {0, "table", "NAME", "instead, a table: lcp (irreducible values) or substrings",
         &table_name},
        JOBS_OPTION(resources),
        {0},
    },
    SIZE_MAX,
    INPUT_FILES,
};

static uint32_t wanted_keys(void)
{
    if (!only)
        return UINT32_MAX;
    uint32_t wanted = 0;
    char *list = memcpy(allocate(strlen(only) + 1, 1), only, strlen(only) + 1);
    for (char *rest = list; rest;)
        wanted |= 1U << option_choice("--only", strsep(&rest, ","), statistic_names);
    free(list);
    return wanted;
}

/* Computes z straight from the phrases, since building a grammar would take longer than that. */
static void count_phrases(Output *output, const Arguments *arguments, uint32_t wanted)
{
    Reader *first = open_first_phrases(arguments);
    if (arguments->count == 1 && first->kind == KIND_SLP) {
        Grammar grammar = slp_read(first);
        reader_close(first);
        print_statistics(output, &grammar, wanted);
        grammar_free(&grammar);
        return;
    }
    progress_phase("reading the parse");
    PhraseLog log = {0};
    Catalog catalog;
    read_phrases(first, arguments, log_sink(&log), &catalog);
    catalog_free(&catalog);
    print_parse_statistics(output, &log, wanted);
}

static void measure_grammar(Output *output, const Arguments *arguments, uint32_t wanted,
                            size_t table)
{
    Grammar grammar = read_recompression_grammar(arguments, NULL);
    if (table_name)
        print_table(output, &grammar, table);
    else
        print_statistics(output, &grammar, wanted);
    grammar_free(&grammar);
}

int main(int argc, char **argv)
{
    const Arguments arguments = program_start(&program, argc, argv);
    if (only && table_name)
        fail_usage("give --only or --table, not both");
    const uint32_t wanted = wanted_keys();
    const size_t table = table_name ? option_choice("--table", table_name, table_names) : 0;
    resources_apply(&resources);
    Output *output = output_open(&arguments, OUTPUT_TEXT);
    if (wants_only_phrases(wanted))
        count_phrases(output, &arguments, wanted);
    else
        measure_grammar(output, &arguments, wanted, table);
    output_close(output);
    return EXIT_SUCCESS;
}
