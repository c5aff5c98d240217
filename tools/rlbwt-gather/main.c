/* rlbwt-gather: from the answers of several indexes to that of one index of all. */
#include "tools/cli/options.h"
#include "tools/rlbwt-gather/merge.h"

static const Program program = {
    "rlbwt-gather",
    "[OPTION]... [PARTIAL]...",
    "Merge what rlbwt-search or rlbwt-align printed with --partial for several indexes, into the "
    "answer of one index of all their files.",
    NULL,
    SIZE_MAX,
    INPUT_FILES,
};

int main(int argc, char **argv)
{
    const Arguments arguments = program_start(&program, argc, argv);
    Output *output = output_open(&arguments, OUTPUT_TEXT);
    const Parts parts = open_parts(&arguments);
    const bool answered_all = merge_answers(&parts, output);
    for (size_t i = 0; i < parts.count; i++)
        part_close(&parts.at[i]);
    free(parts.at);
    output_close(output);
    return answered_all ? EXIT_SUCCESS : EXIT_FAILURE;
}
