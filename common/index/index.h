/* The searchable index: a run-length FM-index with its text and names, as one immutable object. Its
 * tables hold no pointers, so they may lie in a mapped file, and threads may share them. */
#ifndef LZBWT_INDEX_H
#define LZBWT_INDEX_H

#include "common/index/kmer_table.h"
#include "common/index/records.h"
#include "common/index/samples.h"
#include "common/index/stored_text.h"
#include "common/index/text_alphabet.h"

/* How the text was normalized when it was read. Queries must be treated alike. */
typedef enum { NORMALIZE_NONE, NORMALIZE_CASE, NORMALIZE_DNA } Normalization;

uint8_t normalized(Normalization normalization, uint8_t byte);

/* The code of each byte of a query, and of its complement. */
typedef struct {
    uint16_t forward[256], complement[256];
} QueryCodes;

/* A .rlx file has all parts. An index built in memory has only those that its job needs. */
typedef struct {
    MoveTable lf; /* with the text's identity */
    uint64_t runs;
    CodeSets sets;
    KmerTable kmers;
    SampleTable samples;
    StoredText text;
    RecordTable records;
    TextAlphabet alphabet;
    Normalization normalization;
    QueryCodes codes, codes_but_n; /* in the second, an N of DNA matches nothing */
} Index;

enum { INDEX_TABLES = 21, MOST_COLUMNS = 3 };

typedef struct {
    uint64_t rows;                     /* not counting SPARE_ROWS */
    Packed *columns[MOST_COLUMNS + 1]; /* NULL-terminated; the first owns the bytes */
} IndexTable;

/* Lists the tables in file order. Their numbers of rows follow from the index's counts. */
void list_tables(Index *index, IndexTable tables[INDEX_TABLES]);

/* Derives `alphabet` and the members after it from the LF table and the records' case. */
void index_derive_alphabet(Index *index);

#endif
