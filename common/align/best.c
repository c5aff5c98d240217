#include "common/align/best.h"

#include "common/search/hit_list.h"

static uint64_t rank_of(const Placement *hit)
{
    return (uint64_t)(INT32_MAX - hit->score) << 32 | hit->distance;
}

static void remove_dropped(PlacementArray *hits)
{
    size_t kept = 0;
    for (size_t i = 0; i < hits->count; i++)
        if (!hits->at[i].is_dropped)
            hits->at[kept++] = hits->at[i];
    hits->count = kept;
}

static bool share_half(Range one, Range other)
{
    return 2 * minus_or_zero(min_u64(one.to, other.to), max_u64(one.from, other.from)) >
           min_u64(one.to - one.from, other.to - other.from);
}

static bool yields_to(const Placement *hit, const Placement *other, bool of_one_query)
{
    return !other->is_dropped &&
           share_half((Range){hit->start, hit->end}, (Range){other->start, other->end}) &&
           (!of_one_query || (hit->is_reverse == other->is_reverse &&
                              share_half((Range){hit->query_start, hit->query_end},
                                         (Range){other->query_start, other->query_end})));
}

/* Greedily keeps the best of a cluster of overlapping hits, which is sorted by start. */
static void choose_in_cluster(Workspace *work, Placement *hits, const Keyed *cluster, size_t count,
                              bool of_one_query)
{
    KeyedArray ranks = {0};
    WORK_RESIZE(work, ranks, count);
    uint64_t longest = 0;
    for (size_t i = 0; i < count; i++) {
        Placement *hit = &hits[cluster[i].id];
        hit->is_dropped = true;
        longest = max_u64(longest, hit->end - hit->start);
        ranks.at[i] = (Keyed){cluster[i].id, (uint32_t)i};
    }
    sort_places(work, &ranks);
    for (size_t i = 0; i < count; i++)
        ranks.at[i].key = rank_of(&hits[ranks.at[i].key]);
    sort_places(work, &ranks);
    for (const Keyed *next = ranks.at; next < ranks.at + count; next++) {
        Placement *hit = &hits[cluster[next->id].id];
        bool yields = false;
        for (size_t i = next->id;
             !yields && i-- > 0 && hits[cluster[i].id].start + longest > hit->start;)
            yields = yields_to(hit, &hits[cluster[i].id], of_one_query);
        for (size_t i = next->id; !yields && ++i < count && hits[cluster[i].id].start < hit->end;)
            yields = yields_to(hit, &hits[cluster[i].id], of_one_query);
        hit->is_dropped = yields;
    }
    work_free(work, ranks.at);
}

void keep_best_per_place(Workspace *work, const RecordTable *records, PlacementArray *hits,
                         bool of_one_query)
{
    if (hits->count > UINT32_MAX)
        work_fail(work, OUTCOME_NO_MEMORY);
    KeyedArray order = {0};
    WORK_RESIZE(work, order, hits->count);
    for (size_t i = 0; i < hits->count; i++)
        order.at[i] =
            (Keyed){record_start(records, hits->at[i].record) + hits->at[i].start, (uint32_t)i};
    if (!of_one_query)
        sort_places(work, &order);
    for (size_t first = 0, end = 0; first < order.count; first = end) {
        for (uint64_t reach = 0; end < order.count && (end == first || order.at[end].key < reach);
             end++) {
            const Placement *hit = &hits->at[order.at[end].id];
            reach = max_u64(reach, order.at[end].key + hit->end - hit->start);
        }
        if (end - first > 1)
            choose_in_cluster(work, hits->at, order.at + first, end - first, of_one_query);
    }
    work_free(work, order.at);
    remove_dropped(hits);
}

void keep_best_per_file(Workspace *work, const RecordTable *records, PlacementArray *hits)
{
    size_t *bests =
        work_allocate_zeroed(work, records->file_names.count, sizeof *bests); /* from 1 */
    for (size_t i = 0; i < hits->count; i++) {
        Placement *hit = &hits->at[i];
        size_t *best = &bests[record_file(records, hit->record)];
        Placement *rival =
            *best && hits->at[*best - 1].query == hit->query ? &hits->at[*best - 1] : NULL;
        hit->is_dropped = rival && rank_of(rival) <= rank_of(hit);
        if (rival && !hit->is_dropped)
            rival->is_dropped = true;
        if (!hit->is_dropped)
            *best = i + 1;
    }
    work_free(work, bests);
    remove_dropped(hits);
}
