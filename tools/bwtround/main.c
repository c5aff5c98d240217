/* bwtround: RL(BWT_ell) for a small ell, or the patch that doubles ell. */
#include "common/round/base.h"
#include "formats/patch.h"
#include "formats/rlbwt.h"
#include "formats/slp.h"
#include "tools/bwtround/trace.h"
#include "tools/cli/options.h"
#include "tools/cli/resources.h"
#include "tools/cli/round_input.h"

static const char *base, *ell_option, *shard_option, *trace_option;
static ResourceOptions resources;

static const Program program = {
    "bwtround",
    "--base -l ELL [OPTION]... [SLP]\n[OPTION]... SLP RLBWT SSS",
    "Compute the BWT modulo a small ELL, or the patch that takes it from ELL to 2 ELL.",
    (const Option[]){
        {0, "base", NULL, "write the first .rlbwt, straight from the grammar", &base},
        {'l', "ell", "ELL", "its ELL, 1 to 4096; rounds can start from 16", &ell_option},
        {0, "shard", "I/N", "compute only part I of N (default 1/1)", &shard_option},
        {0, "trace", "POS", "instead, explain in words the open run @POS", &trace_option},
        JOBS_OPTION(resources),
        {0},
    },
    3,
    INPUT_FILES,
};

static void write_base(const Arguments *arguments)
{
    if (!ell_option || shard_option || trace_option || arguments->count > 1)
        fail_usage("--base takes -l ELL and one grammar, and no option of a round");
    const uint64_t ell = option_number("-l", ell_option, 1, MAX_BASE_ELL);
    Output *output = output_open(arguments, OUTPUT_BINARY);
    Reader *reader = reader_open(input_open(arguments->operands[0]), KIND_BIT(KIND_SLP));
    Grammar grammar = slp_read(reader);
    RunArray runs = base_round(&grammar, ell);
    rlbwt_save(output, &grammar.text, ell, &runs, catalog_or_null(&reader->catalog));
    reader_close(reader);
    output_close(output);
    ARRAY_FREE(runs);
    grammar_free(&grammar);
}

static void write_patch(const Arguments *arguments)
{
    const Shard shard = shard_of_option(shard_option);
    Output *output = output_open(arguments, OUTPUT_BINARY);
    RoundInput round = round_input_read(arguments->operands, shard);
    round_input_refine(&round, shard);
    patch_write(output, &round.grammar.text, shard, &round.patch);
    output_close(output);
    round_input_free(&round);
}

static void write_trace(const Arguments *arguments)
{
    if (shard_option)
        fail_usage("--trace explains one run, so it excludes --shard");
    const uint64_t position =
        option_number("--trace", trace_option + (trace_option[0] == '@'), 0, MAX_TEXT_LENGTH);
    Output *output = output_open(arguments, OUTPUT_TEXT);
    RoundInput round = round_input_read(arguments->operands, WHOLE_ROUND);
    trace_open_run(&round, position, output);
    output_close(output);
    round_input_free(&round);
}

int main(int argc, char **argv)
{
    const Arguments arguments = program_start(&program, argc, argv);
    resources_apply(&resources);
    if (base)
        write_base(&arguments);
    else if (ell_option || arguments.count != 3)
        fail_usage("a round takes the three files SLP RLBWT SSS; -l goes with --base");
    else if (trace_option)
        write_trace(&arguments);
    else
        write_patch(&arguments);
    return EXIT_SUCCESS;
}
