/* lzparse: a text to an LZ77-like parse. */
#include <sched.h>

#include "common/base/progress.h"
#include "common/parse/greedy.h"
#include "common/parse/streaming.h"
#include "formats/import.h"
#include "formats/lz.h"
#include "formats/phrase_source.h"
#include "formats/text_reader.h"

static const char *greedy, *from, *raw, *dna, *jobs;

static const Option options[] = {
    {0, "greedy", NULL, "the exact LZ77 parse, by suffix sorting", &greedy},
    {0, "from", "LAYOUT", "import a parse: u64, u40, u32, triples32 or text", &from},
    {0, "raw", NULL, "the bytes exactly: do not undo gzip or zstd", &raw},
    {0, "dna", NULL, "with --from: N sorts after T", &dna},
    {'j', "jobs", "N", "use at most N threads (default: one a core; two help)", &jobs},
    {0},
};

static const Program program = {
    "lzparse",
    "[OPTION...] [FILE...]\n--from LAYOUT [OPTION...] [PARSE...]",
    "Writes an LZ77-like parse (.lz) of the concatenated files.",
    options,
    SIZE_MAX,
};

static void check_options(void)
{
    if (from && (greedy || raw))
        fail_usage("--from imports a parse as it is, so it excludes --greedy and --raw");
    if (dna && !from)
        fail_usage("--dna needs --from");
}

static uint64_t thread_count(void)
{
    cpu_set_t cores;
    if (jobs)
        return option_number("-j", jobs, 1, UINT32_MAX);
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (uint64_t)CPU_COUNT(&cores) : 2;
}

static TextSink parser_for(PhraseSink phrases)
{
    return greedy ? greedy_parser(phrases) : streaming_parser(DEFAULT_WINDOW, phrases);
}

int main(int argc, char **argv)
{
    const Arguments arguments = program_start(&program, argc, argv);
    check_options();
    const ParseLayout layout =
        from ? (ParseLayout)option_choice("--from", from, parse_layout_names) : 0;
    const Reading reading = {raw ? TEXT_RAW : TEXT_BYTES, thread_count()};
    const Order order = dna ? ORDER_DNA : ORDER_BYTES;
    for (size_t i = 0; i < arguments.count; i++)
        input_require(arguments.operands[i]);

    Output *output = output_open(&arguments, OUTPUT_BINARY);
    Input *first = from ? NULL : input_open(arguments.operands[0]);
    if (first && !raw && input_decompress(first) && is_lzbwt_file(first)) {
        join_parses(first, &arguments, output);
        output_close(output);
        return EXIT_SUCCESS;
    }
    LzWriter lz = lz_writer_open(output, order);
    progress_phase(from ? "importing" : greedy ? "reading" : "parsing");
    if (from)
        import_parses(&arguments, layout, order, lz_sink(&lz));
    else
        read_text(first, &arguments, &reading, parser_for(lz_sink(&lz)));
    lz_writer_close(&lz);
    output_close(output);
    return EXIT_SUCCESS;
}
