/* Longest common extensions (LCE) on the parse itself.
 *
 * Both positions follow their copies until they meet, or until both lie in strings, whose letters
 * are compared. In genomes that takes a few steps, but nothing bounds them. So once the long
 * queries have cost as much as the recompression grammar, it is built and answers in O(log n). */
#ifndef LZBWT_PARSE_LCE_H
#define LZBWT_PARSE_LCE_H

#include "common/parse/held_parse.h"

typedef struct ParseLce ParseLce;

/* Copies the parse, which may wait in the scratch file until parse_lce_prepare(). */
ParseLce *parse_lce_create(const HeldParse *parse);

/* Call it once, with the number of queries to expect. */
void parse_lce_prepare(ParseLce *lce, uint64_t queries);

/* Asks for the LCE of T[i..) and T[j..), the terminator excepted. Requires i, j < n. */
typedef struct {
    uint64_t i, j;
    uint64_t length; /* a limit on input, the answer on output */
} LceQuery;

/* Threads may call it at once. */
void parse_lce_run(ParseLce *lce, LceQuery *queries, size_t count);

void parse_lce_free(ParseLce *lce);

#endif
