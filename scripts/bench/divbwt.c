/* divbwt: the baseline, which sorts all suffixes. The tests use it as an oracle too. */
#include <divsufsort.h>
#include <divsufsort64.h>

#include "common/io/output.h"
#include "scripts/bench/whole_file.h"
#include "tools/cli/options.h"

static const Program program = {
    "divbwt",
    "[OPTION]... FILE",
    "Write the BWT of FILE by libdivsufsort, in the layout of rlbwt-export --to plain.",
    NULL,
    1,
    OWN_OPERANDS,
};

/* Replaces the text by its BWT without the terminator, and returns the terminator's row. */
static size_t transform(uint8_t *text, size_t size)
{
    const int64_t row = size < INT32_MAX ? divbwt(text, text, NULL, (saidx_t)size)
                                         : divbwt64(text, text, NULL, (saidx64_t)size);
    if (row < 0)
        fail_out_of_memory(size, size < INT32_MAX ? sizeof(saidx_t) : sizeof(saidx64_t));
    return (size_t)row;
}

int main(int argc, char **argv)
{
    const Arguments arguments = program_start(&program, argc, argv);
    Output *output = output_open(&arguments, OUTPUT_BINARY);
    size_t size = 0;
    uint8_t *text = read_file(arguments.operands[0], &size);
    const size_t row = transform(text, size);
    output_write(output, text, row);
    output_byte(output, 0);
    output_write(output, text + row, size - row);
    output_close(output);
    free(text);
    return EXIT_SUCCESS;
}
