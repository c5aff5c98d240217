/* mksss: from a grammar to the compressed synchronizing set of one round. */
#include <inttypes.h>

#include "common/base/progress.h"
#include "formats/slp.h"
#include "formats/sss.h"
#include "tools/cli/options.h"
#include "tools/cli/resources.h"
#include "tools/cli/round_input.h"

static const char *ell_option, *tau_option, *list, *shard_option, *trusted;
static ResourceOptions resources;

static const Program program = {
    "mksss",
    "-l ELL [OPTION]... [SLP [RLBWT]]\n-t TAU [OPTION]... [SLP]",
    "Build the compressed synchronizing set that a doubling round needs.\n"
    "Given the round's RLBWT, it leaves out what no open run needs.",
    (const Option[]){
        {'l', "ell", "ELL", "for the round from ELL: tau is ELL/3, rounded down", &ell_option},
        {'t', "tau", "TAU", "any tau, from 1; it serves each ELL that gives it", &tau_option},
        {0, "list", NULL, "print the set's positions instead, one a line", &list},
        {0, "shard", "I/N", "only what part I of N of the round needs", &shard_option},
        {0, "trusted", NULL, "do not test whether mkslp would have made this grammar", &trusted},
        JOBS_OPTION(resources),
        {0},
    },
    2,
    INPUT_FILES,
};

static uint64_t chosen_ell(void)
{
    if (!ell_option == !tau_option)
        fail_usage("give either -l ELL or -t TAU");
    if (ell_option)
        return option_number("-l", ell_option, 3, MAX_TEXT_LENGTH);
    return 3 * option_number("-t", tau_option, 1, MAX_TEXT_LENGTH) + 2;
}

static void print_position(void *output, uint64_t position)
{
    output_number(output, position, '\n');
}

/* The runs are opened late, so they may come from a pipe while the round before is still running.
 */
static void restrict_to_open_runs(SetBuilder *builder, const char *path, const Reader *slp)
{
    progress_phase("waiting for the runs");
    Reader *reader = reader_open(input_open(path), KIND_BIT(KIND_RLBWT));
    reader_require_same_text(reader, slp);
    const uint64_t ell = reader->fields.at[FIELD_ELL];
    if (ell && ell != builder->set.ell)
        fail(reader->name, "has ell = %" PRIu64 ", so give -l %" PRIu64, ell, ell);
    Patch patch = read_open_runs(reader);
    reader_close(reader);
    KeyedArray positions = {0};
    for (size_t i = 0; i < patch.open.count; i++)
        ARRAY_PUSH(positions, (Keyed){patch.open.at[i].position, 0});
    patch_free(&patch);
    sync_set_restrict(builder, &positions);
}

int main(int argc, char **argv)
{
    const Arguments arguments = program_start(&program, argc, argv);
    const uint64_t ell = chosen_ell();
    const Shard shard = shard_of_option(shard_option);
    const char *runs = arguments.count > 1 ? arguments.operands[1] : NULL;
    if ((runs || shard_option) && (list || tau_option))
        fail_usage("--shard and an RLBWT belong to one round, so they exclude -t and --list");
    resources_apply(&resources);
    if (runs)
        input_require(runs);
    Output *output = output_open(&arguments, list ? OUTPUT_TEXT : OUTPUT_BINARY);
    Reader *reader = reader_open(input_open(arguments.operands[0]), KIND_BIT(KIND_SLP));
    Grammar grammar = slp_read_recompression(reader, trusted);

    if (list) {
        sync_set_list(&grammar, ell / 3, print_position, output);
    } else {
        SetBuilder builder = sync_set_begin(&grammar, ell, shard);
        if (runs)
            restrict_to_open_runs(&builder, runs, reader);
        SyncSet set = sync_set_finish(&builder);
        report("%zu contexts, %zu repetitions", set.contexts.count, set.repetitions.count);
        sss_write(output, &grammar.text, &set);
        sync_set_free(&set);
    }
    output_close(output);
    reader_close(reader);
    grammar_free(&grammar);
    return EXIT_SUCCESS;
}
