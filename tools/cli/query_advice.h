/* Hints about queries that are probably mistakes, such as protein against DNA. A run of the program
 * gives at most one about their letters, and one about their names. */
#ifndef LZBWT_QUERY_ADVICE_H
#define LZBWT_QUERY_ADVICE_H

#include "common/base/table.h"
#include "formats/text/composition.h"
#include "tools/cli/open_index.h"

/* Set the first four members; the rest start as zero. */
typedef struct {
    const LoadedIndex *index;
    bool reads_codes;     /* IUPAC codes; a query with any other letter is left out */
    uint64_t least_match; /* for SMEMs and coverage, the least match length; else 0 */
    bool matches_n;       /* a match may be all N */

    bool has_hinted, has_n;
    uint64_t queries, longest;
    bool has_repeated_name;
    ByteArray names; /* of the first queries, and of the last one */
    U64Array name_ends;
    Table name_table;
} QueryAdvice;

void advise_on_letters(QueryAdvice *advice, Name name, Name letters, LetterOrigin origin);
void advise_on_name(QueryAdvice *advice, Name name);

/* For a run in which no query was found, gives a likely cause, if there is one. */
void advise_on_empty_answer(const QueryAdvice *advice, bool searches_both_strands);

void query_advice_free(QueryAdvice *advice);

#endif
