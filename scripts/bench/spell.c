/* spell: a finished RLBWT as divbwt writes it. Unlike rlbwt-export, it takes a text with byte 0. */
#include "formats/rlbwt.h"
#include "tools/cli/options.h"

static const Program program = {
    "spell", "[OPTION]... [RLBWT]", "Write the BWT's bytes, with 0 for the terminator.", NULL,
    1,       INPUT_FILES,
};

int main(int argc, char **argv)
{
    const Arguments arguments = program_start(&program, argc, argv);
    Output *output = output_open(&arguments, OUTPUT_BINARY);
    Reader *reader = reader_open(input_open(arguments.operands[0]), KIND_BIT(KIND_RLBWT));
    for (RlbwtReader rlbwt = rlbwt_reader_start(reader, false); rlbwt_next(&rlbwt);)
        output_repeat(output, (uint8_t)rlbwt.run.value, rlbwt.run.length);
    reader_close(reader);
    output_close(output);
    return EXIT_SUCCESS;
}
