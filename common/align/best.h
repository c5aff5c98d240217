/* Choosing among hits. Of two, the better has the higher score, then the smaller distance, and then
 * the earlier place in the array. */
#ifndef LZBWT_BEST_H
#define LZBWT_BEST_H

#include "common/base/workspace.h"
#include "common/index/records.h"

typedef struct {
    uint64_t start, end; /* on the record */
    uint64_t payload;    /* the caller's */
    uint32_t record, query;
    uint32_t query_start, query_end;
    int32_t score;
    uint32_t distance;
    bool is_reverse, is_dropped;
} Placement;

typedef ARRAY(Placement) PlacementArray;

/* Each removes some hits, and keeps the order of the others. */

/* Going from the best down, a hit is dropped if a kept one shares more than half of the shorter
 * one's range. With `of_one_query`, the two must be on one strand and share as much of the query
 * too, and only then must the hits come sorted by record and start. */
void keep_best_per_place(Workspace *work, const RecordTable *records, PlacementArray *hits,
                         bool of_one_query);

/* Keeps each query's best hit in each file. Requires that a query's hits stand together. */
void keep_best_per_file(Workspace *work, const RecordTable *records, PlacementArray *hits);

#endif
