/* rlbwt-export: a finished RLBWT in another tool's layout. */
#include <ctype.h>
#include <string.h>

#include "common/base/numbers.h"
#include "formats/foreign/export.h"
#include "formats/text/symbol_text.h"
#include "tools/cli/options.h"

static const char *to, *terminator;

static const Program program = {
    "rlbwt-export",
    "--to LAYOUT [OPTION]... [RLBWT]",
    "Write a finished RLBWT in the layout of another tool.",
    (const Option[]){
        {0, "to", "LAYOUT", "plain, heads, lengths, bre, grl, ssa, esa, thr_pos or thr", &to},
        {0, "terminator", "BYTE",
         "a number, character or \\xHH (default 0; for records $, in grl \\x0a)", &terminator},
        {0},
    },
    1,
    INPUT_FILES,
};

static int32_t chosen_terminator(void)
{
    if (!terminator)
        return USUAL_TERMINATOR;
    const size_t size = strlen(terminator);
    Symbol symbol = 0;
    if (size == 1 && !isdigit((uint8_t)terminator[0]))
        return (uint8_t)terminator[0];
    if (size == 4 && parse_symbol(ORDER_BYTES, terminator, size, &symbol) && is_letter(symbol))
        return byte_of_letter(ORDER_BYTES, symbol);
    if (size == 4 && strncmp(terminator, "0x", 2) == 0 &&
        strspn(terminator + 2, "0123456789abcdefABCDEF") == 2)
        return (int32_t)strtol(terminator, NULL, 16);
    return (int32_t)option_number("--terminator", terminator, 0, UINT8_MAX);
}

int main(int argc, char **argv)
{
    const Arguments arguments = program_start(&program, argc, argv);
    if (!to)
        fail_usage("give --to LAYOUT");
    const Layout layout = (Layout)option_choice("--to", to, layout_names);
    if (terminator && layout == LAYOUT_BRE)
        fail_usage("--to bre has a fixed terminator; drop --terminator");
    const int32_t terminator_byte = chosen_terminator();
    Output *output = output_open(&arguments, OUTPUT_BINARY);
    Reader *reader = reader_open(input_open(arguments.operands[0]), KIND_BIT(KIND_RLBWT));
    export_rlbwt(reader, layout, terminator_byte, output);
    reader_close(reader);
    output_close(output);
    return EXIT_SUCCESS;
}
