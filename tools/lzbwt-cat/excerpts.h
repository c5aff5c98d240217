/* Prints ranges of an index's records, in the order in which they are asked for. They are queued
 * until there is work for all threads. */
#ifndef LZBWT_EXCERPTS_H
#define LZBWT_EXCERPTS_H

#include "tools/cli/open_index.h"
#include "tools/cli/task_text.h"

typedef struct {
    uint64_t record, start, end;
    bool is_reverse;
} RecordRange;

/* A long range is split into several pieces, so that threads can share it. */
typedef struct {
    RecordRange range;
    size_t header_end; /* its header begins where that of the piece before ends */
    bool ends_line;
} RangePiece;

typedef struct {
    const LoadedIndex *index;
    Output *output;
    TaskText *texts;
    ByteArray headers; /* the caller appends a range's header line, if it has one */
    ARRAY(RangePiece) pieces;
    U64Array task_ends;
    uint64_t letters; /* of the pieces after the last task */
} ExcerptPrinter;

ExcerptPrinter excerpt_printer_create(const LoadedIndex *index, Output *output);
void excerpt_printer_free(ExcerptPrinter *printer);

/* Queues a range, whose letters will be printed on one line. */
void print_range(ExcerptPrinter *printer, RecordRange range);

/* Prints the queued ranges, and flushes the output. `state` is the printer. */
void flush_ranges(void *state);

#endif
