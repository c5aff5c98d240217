/* The queries of slpquery(1), one a line. */
#ifndef LZBWT_QUERY_H
#define LZBWT_QUERY_H

#include "common/base/text.h"

typedef enum {
    QUERY_EXTRACT,
    QUERY_LCE,
    QUERY_LCS,
    QUERY_SA,
    QUERY_ISA,
    QUERY_LCP,
    QUERY_PERIOD,
    QUERY_IPM,
    QUERY_COUNT,
    QUERY_FIRST,
    QUERY_LAST,
    QUERY_LOCATE,
    QUERY_NONE /* a blank line */
} QueryKind;

static inline bool is_suffix_query(QueryKind kind)
{
    return kind == QUERY_SA || kind == QUERY_ISA || kind == QUERY_LCP;
}

enum { QUERY_FAULT_SIZE = 160 };

/* Starts as zero, and may be reused for many lines. */
typedef struct {
    QueryKind kind;
    uint64_t numbers[4];
    U32Array letters; /* of a quoted pattern; none for a fragment */
    char fault[QUERY_FAULT_SIZE];
} Query;

/* Reads line[0..size), and checks it against the text. If it is bad, sets `fault` and is false. A
 * NUL follows the line. */
bool query_parse(Query *query, const char *line, size_t size, const TextIdentity *text);

#endif
