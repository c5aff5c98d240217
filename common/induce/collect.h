/* The second half of inducing a level's BWT: a bucket of entries, stably sorted by group, is a
 * range of that BWT. */
#ifndef LZBWT_COLLECT_H
#define LZBWT_COLLECT_H

#include "common/induce/entries.h"
#include "common/induce/long_runs.h"

/* A bucket's entries from the tasks [from, to). Only a bucket that needs no sorting is split. */
typedef struct {
    size_t bucket, from, to;
    BucketCount count;
    size_t block;     /* the block of `last_symbols` in which its symbols begin */
    uint64_t skipped; /* the rows of that block before them */
} Batch;

typedef struct {
    RunItem item;
    RunKind kind;
} LongEntry;

/* All zero is valid. It keeps its memory from one batch to the next. */
typedef struct {
    Rows rows; /* the result, in maximal runs */
    Rows spare, last_symbols;
    U64Array offsets, cursors;
    ARRAY(LongEntry) long_entries;
    RunItemArray items;
    ByteArray bytes;
} Collector;

void collect_batch(Collector *collector, const Entries *entries, const Batch *batch);
void collector_free(Collector *collector);

#endif
