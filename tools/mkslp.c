/* mkslp: from parses to the grammar of their concatenated texts. */
#include "common/base/progress.h"
#include "common/grammar/avl.h"
#include "formats/slp.h"
#include "tools/cli/options.h"
#include "tools/cli/phrase_source.h"

static const char *avl, *seed = "0";

static const Program program = {
    "mkslp",
    "[OPTION]... [PARSE]...",
    "Build the recompression grammar of a parsed text, or of several texts joined.",
    (const Option[]){
        {0, "avl", NULL, "the balanced grammar: faster to build, but not for mksss", &avl},
        {0, "seed", "N", "vary the grammar's random choices (default 0)", &seed},
        {0},
    },
    SIZE_MAX,
    INPUT_FILES,
};

static Grammar recompress(const Arguments *arguments, uint64_t seed_number, Catalog *catalog)
{
    return recompress_operands(open_first_phrases(arguments), arguments, seed_number, catalog);
}

/* Texts that were parsed apart share no copies. Recompression finds what they have in common.
 */
static TextIdentity read_joined(const Arguments *arguments, uint64_t seed_number, PhraseSink sink,
                                Catalog *catalog)
{
    if (arguments->count == 1)
        return read_phrases(open_first_phrases(arguments), arguments, sink, catalog);
    Grammar joined = recompress(arguments, seed_number, catalog);
    const TextIdentity text = joined.text;
    progress_phase("balancing the grammar");
    grammar_to_phrases(&joined, sink);
    grammar_free(&joined);
    return text;
}

static Grammar build_avl(const Arguments *arguments, uint64_t seed_number, Catalog *catalog)
{
    AvlBuilder *builder = avl_create();
    const TextIdentity text = read_joined(arguments, seed_number, avl_sink(builder), catalog);
    progress_phase("ordering the rules");
    Grammar grammar = avl_finish(builder, text.order);
    grammar.text.strands = text.strands;
    return grammar;
}

int main(int argc, char **argv)
{
    const Arguments arguments = program_start(&program, argc, argv);
    const uint64_t seed_number = option_number("--seed", seed, 0, UINT64_MAX);
    Output *output = output_open(&arguments, OUTPUT_BINARY);

    progress_phase("building the grammar");
    Catalog catalog;
    Grammar grammar = (avl ? build_avl : recompress)(&arguments, seed_number, &catalog);
    report("%zu rules, %u levels", grammar.rules.count, grammar.levels.at[grammar.root]);

    slp_write(output, &grammar, catalog_or_null(&catalog));
    output_close(output);
    grammar_free(&grammar);
    catalog_free(&catalog);
    return EXIT_SUCCESS;
}
