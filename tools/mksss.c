/* mksss: from a grammar to the compressed synchronizing set of one round. */
#include "formats/slp.h"
#include "formats/sss.h"

static const char *ell_option, *tau_option, *list;

static const Program program = {
    "mksss",
    "-l ELL [OPTION]... [SLP]\n-t TAU [OPTION]... [SLP]",
    "Build the compressed synchronizing set that a doubling round needs.",
    (const Option[]){
        {'l', "ell", "ELL", "for the round from ELL: tau is ELL/3, rounded down", &ell_option},
        {'t', "tau", "TAU", "any tau, from 1; it serves each ELL that gives it", &tau_option},
        {0, "list", NULL, "print the set's positions instead, one a line", &list},
        {0},
    },
    1,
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

int main(int argc, char **argv)
{
    const Arguments arguments = program_start(&program, argc, argv);
    const uint64_t ell = chosen_ell();
    Output *output = output_open(&arguments, list ? OUTPUT_TEXT : OUTPUT_BINARY);
    Reader *reader = reader_open(input_open(arguments.operands[0]), KIND_BIT(KIND_SLP));
    Grammar grammar = slp_read_recompression(reader);
    reader_close(reader);

    if (list) {
        sync_set_list(&grammar, ell / 3, print_position, output);
    } else {
        SyncSet set = sync_set_build(&grammar, ell);
        report("%zu contexts, %zu repetitions", set.contexts.count, set.repetitions.count);
        sss_write(output, &grammar.text, &set);
        sync_set_free(&set);
    }
    output_close(output);
    grammar_free(&grammar);
    return EXIT_SUCCESS;
}
