/* Hits of one pattern, in a form that sorts by record, start and strand. */
#ifndef LZBWT_HIT_LIST_H
#define LZBWT_HIT_LIST_H

#include "common/base/sort.h"
#include "common/index/index.h"

typedef struct {
    uint32_t record;
    uint16_t distance;
    int16_t excess; /* its length less the pattern's */
} HitDetail;

/* A key is 2 * start + is_reverse, where start is a text position on the record's forward strand.
 * The id is an index into `details`. */
typedef struct {
    KeyedArray places;
    ARRAY(HitDetail) details;
} HitList;

static inline void add_hit(Workspace *work, HitList *hits, uint64_t start, bool is_reverse,
                           HitDetail detail)
{
    WORK_PUSH(work, hits->places, (Keyed){2 * start + is_reverse, (uint32_t)hits->details.count});
    WORK_PUSH(work, hits->details, detail);
}

static inline void sort_places(Workspace *work, KeyedArray *places)
{
    WORK_RESERVE(work, *places, 2 * places->count);
    sort_keyed_with(places->at, places->count, places->at + places->count);
}

/* As locus_of(), but fails as damaged unless the letters lie within one record. */
static inline Locus checked_locus(Workspace *work, const RecordTable *records, uint64_t position,
                                  uint64_t size)
{
    require_sound(work, records->starts.count > 0);
    const Locus locus = locus_of(records, position, size);
    const uint64_t length = record_length(records, locus.record);
    require_sound(work, locus.start <= length && size <= length - locus.start);
    return locus;
}

#endif
