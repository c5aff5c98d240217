/* liblzbwt: searches a mapped index (.rlx) and extracts its text. lzbwt(3) is the manual.
 *
 * An index never changes, so any number of threads may use one at once. A function that can fail
 * returns a status; none prints, exits or keeps global state. Positions count from 0, and a range
 * leaves out its end. */
#ifndef LZBWT_H
#define LZBWT_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

typedef struct lzbwt_index lzbwt_index;
typedef struct lzbwt_options lzbwt_options;
typedef struct lzbwt_result lzbwt_result;

/* In each enumeration, later releases only add values at the end. */
typedef enum {
    LZBWT_OK,
    LZBWT_STOPPED,      /* by the visitor */
    LZBWT_SYSTEM_ERROR, /* errno tells which */
    LZBWT_NO_MEMORY,
    LZBWT_NOT_AN_INDEX,
    LZBWT_LATER_VERSION,
    LZBWT_CUT_SHORT,
    LZBWT_DAMAGED,
    LZBWT_BAD_ARGUMENT,
    LZBWT_NEEDS_BOTH_STRANDS,
    LZBWT_NEEDS_NUCLEOTIDES
} lzbwt_status;

/* The cause and the way out, in a line. */
const char *lzbwt_status_text(lzbwt_status status);
const char *lzbwt_version(void);

/* Takes the same time for an index of any size. On failure, *index is NULL. */
lzbwt_status lzbwt_open(const char *path, lzbwt_index **index);
void lzbwt_close(lzbwt_index *index);

/* Records and files count from 0. A name has `*size` bytes and no zero after them, and lasts until
 * the index is closed. A number that is too large gives NULL or 0. */
uint64_t lzbwt_record_count(const lzbwt_index *index);
uint64_t lzbwt_file_count(const lzbwt_index *index);
const char *lzbwt_record_name(const lzbwt_index *index, uint64_t record, size_t *size);
const char *lzbwt_file_name(const lzbwt_index *index, uint64_t file, size_t *size);
uint64_t lzbwt_record_length(const lzbwt_index *index, uint64_t record);
uint64_t lzbwt_record_file(const lzbwt_index *index, uint64_t record);

/* The first record from number `from` on that has this name, or else the count of records. */
uint64_t lzbwt_find_record(const lzbwt_index *index, const char *name, size_t size, uint64_t from);

/* Writes the end - start letters of a range; their reverse complement if `reverse` is not 0. */
lzbwt_status lzbwt_extract(const lzbwt_index *index, uint64_t record, uint64_t start, uint64_t end,
                           int reverse, char *letters);

typedef enum {
    LZBWT_MIN_LENGTH,    /* of a match; 19 */
    LZBWT_MIN_COUNT,     /* of a match; 1 */
    LZBWT_MAX_POSITIONS, /* that follow a match; 0 */
    LZBWT_MAX_HITS,      /* of a query that is located; 10,000,000 */
    LZBWT_MAX_MEMORY,    /* of one call, in bytes; no limit */
    LZBWT_IUPAC,         /* 1 to read a query's letters as IUPAC codes; 0 */
    LZBWT_MISMATCHES,    /* that a hit may have, up to 1000; 0 */
    LZBWT_EDITS,         /* instead of mismatches; 0 */
    LZBWT_SKIP_N,        /* 1 if N is to be part of no match; 0 */
    LZBWT_TOP,           /* how many of the files that cover most; 0 for all, in their order */
    LZBWT_MAX_LENGTH,    /* of an amplicon; 5000 */
    LZBWT_MIN_IDENTITY,  /* of an alignment, in hundredths of a percent; 8000 */
    LZBWT_MIN_COVER,     /* likewise; 8000 */
    LZBWT_BEST_PER_FILE, /* 1 for only a query's best alignment in each file; 0 */
    LZBWT_BEST_PER_PLACE /* 1 for only the best in each place, of all the call's queries; 0 */
} lzbwt_option;

/* With the defaults above; NULL if there is no memory. */
lzbwt_options *lzbwt_options_create(void);
void lzbwt_options_free(lzbwt_options *options);
lzbwt_status lzbwt_options_set(lzbwt_options *options, lzbwt_option option, uint64_t value);

typedef enum {
    LZBWT_TOTAL,    /* a query's COUNT */
    LZBWT_HIT,      /* an occurrence: RECORD, FILE, START, END, REVERSE and DISTANCE */
    LZBWT_IN_FILE,  /* a query's COUNT in a FILE */
    LZBWT_MATCH,    /* a super-maximal exact match: QUERY_START, QUERY_END and COUNT */
    LZBWT_LEFT_OUT, /* a query that has no answer, with its REASON */
    LZBWT_ALIGNMENT /* as a hit, and QUERY_START, QUERY_END, SCORE, COLUMNS and CUT */
} lzbwt_kind;

typedef enum {
    LZBWT_TOO_MANY_HITS = 1, /* COUNT is above LZBWT_MAX_HITS */
    LZBWT_TOO_MUCH_WORK,     /* that limit is also one on the steps and the memory */
    LZBWT_TOO_MANY_ERRORS,   /* for its length, which allows COUNT */
    LZBWT_BAD_LETTER,        /* the one at offset COUNT is no IUPAC code */
    LZBWT_TOO_SHORT,         /* it needs COUNT letters */
    LZBWT_TOO_LONG           /* it may have COUNT letters */
} lzbwt_reason;

typedef enum {
    LZBWT_KIND,
    LZBWT_QUERY, /* its number in the call, from 0 */
    LZBWT_QUERY_START,
    LZBWT_QUERY_END,
    LZBWT_COUNT,
    LZBWT_RECORD,
    LZBWT_FILE,
    LZBWT_START,
    LZBWT_END,
    LZBWT_REVERSE,  /* 1 if it is the query's reverse complement that the record has */
    LZBWT_DISTANCE, /* the letters that are changed, inserted or deleted */
    LZBWT_REASON,
    LZBWT_SCORE,
    LZBWT_COLUMNS,
    LZBWT_CUT,       /* 1 if the record's end cuts it short */
    LZBWT_ALIGNMENTS /* of the query, before the best are chosen */
} lzbwt_field;

uint64_t lzbwt_get(const lzbwt_result *result, lzbwt_field field);

/* An alignment's operations =, X, I and D, along the record; "" for any other result. */
const char *lzbwt_cigar(const lzbwt_result *result);

/* Gets the results in the order of the queries, on the calling thread. A result lasts until it
 * returns. Any value but 0 stops the search. */
typedef int lzbwt_visitor(void *state, const lzbwt_result *result);

typedef enum {
    LZBWT_COUNTS,    /* a total for each query */
    LZBWT_LOCATE,    /* each query's hits, by record, start and strand */
    LZBWT_PER_FILE,  /* its count in each file that has it */
    LZBWT_MATCHES,   /* its matches, each followed by some of its hits */
    LZBWT_COVERAGE,  /* for each file, the count of its letters that lie in stretches which that has
                      */
    LZBWT_AMPLICONS, /* the products of each two queries, as hits of the first */
    LZBWT_ALIGN      /* its local alignments, by record and start */
} lzbwt_mode;

/* Searches for `count` queries; a few hundred at a time are several times as fast as one. If
 * `lengths` is NULL, each ends at a zero byte. NULL `options` are the defaults. */
lzbwt_status lzbwt_search(const lzbwt_index *index, lzbwt_mode mode, const lzbwt_options *options,
                          const char *const *queries, const size_t *lengths, size_t count,
                          lzbwt_visitor *visit, void *state);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
