/* The second half of a step down: a pile of entries, sorted by group and else left in the order of
 * the upper BWT, is a stretch of this level's BWT. */
#ifndef LZBWT_COLLECT_H
#define LZBWT_COLLECT_H

#include "common/induce/entries.h"
#include "common/induce/spread.h"

/* A pile's shares in the hands [from, to). Only a pile of one plain group may be taken in parts. */
typedef struct {
    size_t bucket, from, to;
    BucketCount count;
    size_t block;     /* of the last symbols, where those of its rows that begin words are */
    uint64_t skipped; /* the rows of that bale before them */
} Portion;

typedef struct {
    Member member;
    RunKind kind;
} LongEntry;

/* All zero is valid. It keeps its memory from one portion to the next. */
typedef struct {
    Rows rows; /* the result, in maximal runs */
    Rows spare, last_symbols;
    U64Array offsets, cursors;
    ARRAY(LongEntry) long_entries;
    MemberArray members;
    ByteArray bytes;
} Collector;

void collect_portion(Collector *collector, const Entries *entries, const Portion *portion);
void collector_free(Collector *collector);

#endif
