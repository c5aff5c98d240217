/* lzbwt-dump: any of our files as text. */
#include "common/base/progress.h"
#include "formats/dump.h"

static const char *header, *peek, *samples;

static const Program program = {
    "lzbwt-dump",
    "[OPTION]... [FILE]",
    "Print a .lz, .slp, .sss, .patch or .rlbwt file as text, and test its integrity.",
    (const Option[]){
        {0, "header", NULL, "print only its kind and counts, as KEY VALUE lines", &header},
        {0, "peek", NULL, "as --header, but at once: no counts and no test", &peek},
        {0, "samples", NULL, "after each run, the suffix array at its first and last row",
         &samples},
        {0},
    },
    1,
    INPUT_FILES,
};

int main(int argc, char **argv)
{
    const Arguments arguments = program_start(&program, argc, argv);
    if (samples && (header || peek))
        fail_usage("--samples prints the runs, so it excludes --header and --peek");
    Output *output = output_open(&arguments, OUTPUT_TEXT);
    Reader *reader =
        reader_open(input_open(arguments.operands[0]), samples ? KIND_BIT(KIND_RLBWT) : ANY_KIND);
    progress_phase("reading");
    if (samples)
        dump_samples(reader, output);
    else if (!peek)
        dump_records(reader, header ? NULL : output);
    if (header || peek)
        dump_header(reader, output);
    reader_close(reader);
    output_close(output);
    return EXIT_SUCCESS;
}
