/* rlbwt-merge: from RL(BWT_ell) and the patches of its round to RL(BWT_2ell). */
#include "common/io/input.h"
#include "tools/cli/options.h"
#include "tools/rlbwt-merge/merge.h"

static const Program program = {
    "rlbwt-merge",
    "[OPTION]... RLBWT PATCH...",
    "Replace the open runs of RLBWT as the patches say. Give every shard, in any order.",
    NULL,
    SIZE_MAX,
    INPUT_FILES,
};

int main(int argc, char **argv)
{
    const Arguments arguments = program_start(&program, argc, argv);
    if (arguments.count < 2)
        fail_usage("give an RLBWT and at least one PATCH");
    Output *output = output_open(&arguments, OUTPUT_BINARY);
    input_allow_many();
    Reader **readers = allocate(arguments.count, sizeof(Reader *));
    for (size_t i = 0; i < arguments.count; i++)
        readers[i] =
            reader_open(input_open(arguments.operands[i]), KIND_BIT(i ? KIND_PATCH : KIND_RLBWT));

    merge_patches(readers[0], readers + 1, arguments.count - 1, output);
    output_close(output);
    for (size_t i = 0; i < arguments.count; i++)
        reader_close(readers[i]);
    free(readers);
    return EXIT_SUCCESS;
}
