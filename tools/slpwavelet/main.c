/* slpwavelet: builds, prints and queries the compressed wavelet tree of a text's fragments. */
#include "common/base/progress.h"
#include "tools/cli/options.h"
#include "tools/cli/phrase_source.h"
#include "tools/slpwavelet/answers.h"
#include "tools/slpwavelet/words.h"

static const char *length, *backward;

static const Option options[] = {
    {'l', "length", "LENGTH", "each fragment has LENGTH symbols; required", &length},
    {0, "backward", NULL, "read the symbols before each position, from right to left", &backward},
    {0},
};

static const Program program = {
    "slpwavelet",
    "-l LENGTH [OPTION]... SLP [FRAGMENTS [QUERIES]]",
    "Print the compressed wavelet tree of a sequence W of fragments of the text, each given\n"
    "by a line POSITION [COUNT]. With QUERIES, answer those instead, one a line:\n"
    "  node I DEPTH, size I DEPTH, runs I DEPTH FROM TO,\n"
    "  index I DEPTH Q, rank I DEPTH J.\n"
    "I DEPTH is the node of the first DEPTH symbols of W[I].",
    options,
    3,
    INPUT_FILES,
};

static void read_fragments(FragmentWavelet *wavelet, const char *path)
{
    const uint64_t n = wavelet->grammar->text.n;
    LineWords words = words_open(path);
    for (uint64_t total = 0; words_next(&words);) {
        if (words.count > 2)
            refuse_line(&words.lines, "a fragment is POSITION or POSITION COUNT");
        const uint64_t position = word_number(&words, 0, "POSITION", 0, n);
        const uint64_t count =
            words.count == 2 ? word_number(&words, 1, "COUNT", 1, MAX_TEXT_LENGTH) : 1;
        total += count;
        if (total > MAX_TEXT_LENGTH)
            refuse_line(&words.lines, "the counts add up to more than the limit of 2^60");
        ARRAY_PUSH(wavelet->entries, (Context){.position = position % n, .count = count});
    }
    words_close(&words);
}

/* Adds the standard input that a lone grammar implies. */
static Arguments with_fragments(Arguments arguments, const char *operands[2])
{
    if (arguments.count > 1)
        return arguments;
    if (strcmp(arguments.operands[0], "-") == 0)
        fail_usage("name the grammar's file, or that of the fragments after a -");
    operands[0] = arguments.operands[0];
    operands[1] = "-";
    arguments.operands = operands;
    arguments.count = 2;
    return arguments;
}

int main(int argc, char **argv)
{
    const char *operands[2];
    const Arguments arguments = with_fragments(program_start(&program, argc, argv), operands);
    if (!length)
        fail_usage("give the fragments' length with -l");
    FragmentWavelet wavelet = {.direction = backward ? BACKWARD : FORWARD,
                               .length = option_number("-l", length, 0, MAX_TEXT_LENGTH)};
    Output *output = output_open(&arguments, OUTPUT_TEXT);
    for (size_t i = 1; i < arguments.count; i++)
        input_require(arguments.operands[i]);
    Grammar grammar =
        read_recompression_grammar(&(Arguments){.operands = arguments.operands, .count = 1}, NULL);
    wavelet.grammar = &grammar;

    progress_phase("reading fragments");
    read_fragments(&wavelet, arguments.operands[1]);
    progress_phase("building the tree");
    fragment_wavelet_build(&wavelet);
    report("%zu lines of fragments; %zu nodes branch, and have %zu runs", wavelet.entries.count,
           wavelet.stored.nodes.count, wavelet.stored.runs.count);
    progress_phase("writing");
    if (arguments.count == 3)
        answer_queries(&wavelet, arguments.operands[2], output);
    else
        print_tree(&wavelet, output);
    output_close(output);
    fragment_wavelet_free(&wavelet);
    grammar_free(&grammar);
    return EXIT_SUCCESS;
}
