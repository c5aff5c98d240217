/* The phrases of a text that is given as any number of parses and grammars. */
#ifndef LZBWT_PHRASE_SOURCE_H
#define LZBWT_PHRASE_SOURCE_H

#include "common/grammar/grammar.h"
#include "common/parse/phrase_log.h"
#include "formats/container.h"
#include "tools/cli/joined_names.h"

#define PHRASE_KINDS (KIND_BIT(KIND_LZ) | KIND_BIT(KIND_SLP))

/* Joins the parses of several texts, the *parts*, into one. Set `sink`, `has_several` and
 * `names.is_wanted`; the rest starts as zero. */
typedef struct {
    PhraseSink sink;
    bool has_several;
    Order order;
    Strands strands;
    const char *first_name, *name;
    uint64_t position, separators;   /* so far */
    uint64_t origin, old_separators; /* before the current part */
    PhraseLog *log; /* a copy of the part, to find its strands if its file states none */
    const char *plain_part, *collection_part, *part_with[STRANDS_BOTH + 1]; /* the last of each */
    bool advised;
    JoinedNames names;
    bool part_has_names;
    /* The part's reader, if it is a grammar or an RLBWT with names. Those readers do not check the
     * catalog against the separators, so that is done here. */
    const Reader *unchecked;
    size_t record; /* of its catalog, which the next separator is in */
    bool in_second_strand;
} Concatenation;

/* Returns the sink for a part's own phrases. A part in another order of letters is refused. */
PhraseSink begin_part(Concatenation *text, const char *name, Order order, bool has_names);

/* Takes the part's catalog, which may be empty. Gives a hint if the parts mix plain texts with
 * collections, or one strand with both. */
void end_part(Concatenation *text, Catalog *catalog, Strands strands);

/* Adds the text of an open file as a part, and reads that to its end. */
void add_file(Concatenation *text, Reader *reader);

/* Checks that all operands can be read, and opens the first. */
Reader *open_first_phrases(const Arguments *arguments);

/* Passes on the phrases of all operands, and returns their joined identity. `catalog` becomes that
 * of the joined text. */
TextIdentity read_phrases(Reader *first, const Arguments *arguments, PhraseSink sink,
                          Catalog *catalog);

/* Builds the recompression grammar of all operands. */
Grammar recompress_operands(Reader *first, const Arguments *arguments, uint64_t seed,
                            Catalog *catalog);

/* The same when any seed will do, so a single recompression grammar is just read. Of the catalog
 * only `letter_case` is returned, unless that is NULL. */
Grammar read_recompression_grammar(const Arguments *arguments, LetterCase *letter_case);

#endif
