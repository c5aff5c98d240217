/* mksss: from a grammar to the compressed synchronizing set of one round. */
#include <inttypes.h>

#include "common/base/progress.h"
#include "common/sync/spelled_set.h"
#include "formats/slp.h"
#include "formats/sss.h"
#include "tools/cli/options.h"
#include "tools/cli/resources.h"
#include "tools/cli/round_input.h"

static const char *ell_option, *tau_option, *rounds = "1", *list, *shard_option, *trusted;
static ResourceOptions resources;

static const Program program = {
    "mksss",
    "-l ELL [OPTION]... [SLP [RLBWT | SSS]]\n-t TAU [OPTION]... [SLP]",
    "Build the compressed synchronizing set that a doubling round needs.\n"
    "Given the round's RLBWT, it leaves out what no open run needs.\n"
    "Given an earlier round's SSS that serves this one too, it copies that.",
    (const Option[]){
        {'l', "ell", "ELL", "for the round from ELL: tau is ELL/3, rounded down", &ell_option},
        {'t', "tau", "TAU", "any tau, from 1; it serves each ELL that gives it", &tau_option},
        {0, "rounds", "K", "let it serve K rounds, from ELL on (default 1)", &rounds},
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

/* The text positions of the open runs in the .rlbwt at `path`. */
static KeyedArray open_positions(const char *path, const Reader *slp, uint64_t set_ell)
{
    progress_phase("waiting for the runs");
    Reader *reader = reader_open(input_open(path), KIND_BIT(KIND_RLBWT));
    reader_require_same_text(reader, slp);
    const uint64_t ell = reader->fields.at[FIELD_ELL];
    if (ell && ell != set_ell)
        fail(reader->name, "has ell = %" PRIu64 ", so give -l %" PRIu64, ell, ell);
    Patch patch = read_open_runs(reader);
    reader_close(reader);
    KeyedArray positions = {0};
    for (size_t i = 0; i < patch.open.count; i++)
        ARRAY_PUSH(positions, (Keyed){patch.open.at[i].position, 0});
    patch_free(&patch);
    return positions;
}

/* The runs are opened late, so they may come from a pipe while the round before is still running.
 */
static SyncSet make_set(Grammar *grammar, const Reader *slp, Reach reach, Shard shard,
                        const char *runs)
{
    if (runs && may_thin(reach, shard) && can_spell_set(grammar, reach)) {
        KeyedArray positions = open_positions(runs, slp, reach.ell);
        return spelled_set(grammar, reach, &positions);
    }
    SetBuilder builder = sync_set_begin(grammar, reach, shard);
    if (runs) {
        KeyedArray positions = open_positions(runs, slp, reach.ell);
        sync_set_restrict(&builder, &positions);
    }
    return sync_set_finish(&builder);
}

typedef enum { NO_SET, SET_OF_OTHER_ROUNDS, SET_THAT_SERVES } GivenSet;

/* Whether the second operand is a reusable set. A pipe is not read yet, and must bring runs. */
static GivenSet look_for_set(const char *path, const Reader *slp, Reach reach, Shard shard)
{
    struct stat status;
    if (!path || strcmp(path, "-") == 0 || !stat_input(path, &status))
        return NO_SET;
    Reader *reader = reader_open(input_open(path), KIND_BIT(KIND_RLBWT) | KIND_BIT(KIND_SSS));
    reader_require_same_text(reader, slp);
    GivenSet given = NO_SET;
    if (reader->kind == KIND_SSS)
        given = sss_serves_shard(reader, shard) && sss_serves(reader, reach.ell) &&
                        sss_serves(reader, reach.right / 2)
                    ? SET_THAT_SERVES
                    : SET_OF_OTHER_ROUNDS;
    reader_close(reader);
    return given;
}

static void copy_file(const char *path, Output *output)
{
    progress_phase("copying the set");
    Input *input = input_open(path);
    uint8_t piece[BLOCK_SIZE];
    for (size_t size; (size = input_read(input, piece, sizeof piece));)
        output_write(output, piece, size);
    input_close(input);
}

static void write_set(Reader *slp, Reach reach, Shard shard, const char *runs, Output *output)
{
    Grammar grammar = slp_read_recompression(slp, trusted);
    SyncSet set = make_set(&grammar, slp, reach, shard, runs);
    report("%zu contexts, %zu repetitions", set.contexts.count, set.repetitions.count);
    sss_write(output, &grammar.text, &set);
    sync_set_free(&set);
    grammar_free(&grammar);
}

static void list_set(Reader *slp, uint64_t tau, Output *output)
{
    Grammar grammar = slp_read_recompression(slp, trusted);
    sync_set_list(&grammar, tau, print_position, output);
    grammar_free(&grammar);
}

int main(int argc, char **argv)
{
    const Arguments arguments = program_start(&program, argc, argv);
    const uint64_t ell = chosen_ell();
    const Reach reach = reach_of(ell, option_number("--rounds", rounds, 1, most_rounds(ell)));
    const Shard shard = shard_of_option(shard_option);
    const char *second = arguments.count > 1 ? arguments.operands[1] : NULL;
    if ((second || shard_option) && (list || tau_option))
        fail_usage("--shard and an RLBWT belong to one round, so they exclude -t and --list");
    resources_apply(&resources);
    if (second)
        input_require(second);
    Output *output = output_open(&arguments, list ? OUTPUT_TEXT : OUTPUT_BINARY);
    Reader *slp = reader_open(input_open(arguments.operands[0]), KIND_BIT(KIND_SLP));
    const GivenSet given = look_for_set(second, slp, reach, shard);
    if (list)
        list_set(slp, reach.tau, output);
    else if (given == SET_THAT_SERVES)
        copy_file(second, output);
    else
        write_set(slp, reach, shard, given == NO_SET ? second : NULL, output);
    output_close(output);
    reader_close(slp);
    return EXIT_SUCCESS;
}
