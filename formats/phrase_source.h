/* The phrases of a text that is given as any number of parses and grammars. */
#ifndef LZBWT_PHRASE_SOURCE_H
#define LZBWT_PHRASE_SOURCE_H

#include "common/grammar/grammar.h"
#include "formats/container.h"

#define PHRASE_KINDS (KIND_BIT(KIND_LZ) | KIND_BIT(KIND_SLP))

/* Joins the texts of several files into one parse. Set `sink`; the rest starts as zero. */
typedef struct {
    PhraseSink sink;
    Order order;
    const char *first_name, *name;
    uint64_t position, separators; /* so far */
    uint64_t origin;               /* where the current file begins */
} Concatenation;

/* Passes on the phrases of an open .lz or .slp file, without the terminator, and closes it. */
void concatenate(Concatenation *text, Reader *reader);

/* Checks that all operands can be read, and opens the first. */
Reader *open_first_phrases(const Arguments *arguments);

/* Passes on the phrases of all operands, and returns their order of letters. */
Order read_phrases(Reader *first, const Arguments *arguments, PhraseSink sink);

/* Builds the recompression grammar of all operands. */
Grammar recompress_operands(Reader *first, const Arguments *arguments, uint64_t seed);

/* The same with any seed, so a single operand that is such a grammar is just read. */
Grammar read_recompression_grammar(const Arguments *arguments);

#endif
