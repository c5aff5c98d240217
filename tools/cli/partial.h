/* A *partial answer* is what a search program prints under --partial: its usual lines, with what
 * rlbwt-gather needs to merge those of several indexes. rlbwt-gather(1) has the format. */
#ifndef LZBWT_PARTIAL_H
#define LZBWT_PARTIAL_H

#include "tools/cli/queries.h"

#define PARTIAL_MAGIC "partial\t1\t"

/* Each later line begins with one of these and a tab. */
enum {
    TAG_INDEX = 'I',
    TAG_FILE = 'F',
    TAG_QUERY = 'Q',
    TAG_LEFT_OUT = 'X',
    TAG_LINE = 'L',
    TAG_NUMBERED_LINE = 'N',
    TAG_LAST_QUERY = 'T',
    TAG_END = 'E',
    TAG_SIZE = 2,
};

typedef enum { FORM_COUNTS, FORM_FILES, FORM_BED, FORM_PAF, FORM_MATRIX, FORMS } AnswerForm;

extern const char *const form_names[FORMS];

typedef struct {
    AnswerForm form;
    lzbwt_mode mode;
    bool is_by_file, is_by_place, has_file_column;
} PartialHeader;

/* The lines before the first query. */
void partial_begin(Output *output, const lzbwt_index *index, const lzbwt_options *options,
                   PartialHeader header);

/* The line before those of a query, which has this number in the slice. */
void partial_query(const QuerySlice *slice, TaskText *text, size_t query, uint64_t hits);

/* Takes the place of that line and of the query's answer. */
void partial_left_out(const QuerySlice *slice, TaskText *text, size_t query, lzbwt_reason reason);

/* The tag before a line about this record. */
uint8_t *put_record_tag(uint8_t *next, const lzbwt_index *index, uint64_t record);

/* Ends the queries. Output that had to wait for the last query, such as a matrix, follows. */
void partial_end_queries(Output *output, uint64_t digest);

void partial_end(Output *output);

#endif
