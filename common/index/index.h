/* The searchable index, as one object that never changes. Its tables hold no pointers, so they may
 * lie in a mapped file, and any number of threads may read them. */
#ifndef LZBWT_INDEX_H
#define LZBWT_INDEX_H

#include "common/index/kmer_table.h"
#include "common/index/records.h"
#include "common/index/samples.h"
#include "common/index/stored_text.h"

/* How a query's bytes become letters: as those of the text did. */
typedef enum { SPELLED_AS_GIVEN, SPELLED_IN_UPPER_CASE, SPELLED_AS_DNA } Spelling;

uint8_t spelled(Spelling spelling, uint8_t byte);

/* The code of each byte of a query, and of its complement. */
typedef struct {
    uint16_t forward[256], complement[256];
} QueryCodes;

/* A file has all parts. An index that is built for one job has those that the job needs. */
typedef struct {
    MoveTable lf; /* with the text's identity */
    uint64_t runs;
    CodeSets sets;
    KmerTable kmers;
    SampleTable samples;
    StoredText text;
    RecordTable records;
    Spelling spelling;
    QueryCodes codes, codes_but_n; /* in the second, an N of DNA matches nothing */
} Index;

enum { INDEX_TABLES = 21, MOST_COLUMNS = 3 };

typedef struct {
    uint64_t rows;                     /* without the spare ones */
    Packed *columns[MOST_COLUMNS + 1]; /* NULL ends them; the first has the table's bytes */
} IndexTable;

/* In the order of a file. The rows follow from the index's counts. */
void list_tables(Index *index, IndexTable tables[INDEX_TABLES]);

/* Derives `spelling` and the codes from the LF table and the records' case. */
void index_set_spelling(Index *index);

bool has_lower_case(const Index *index);

#endif
