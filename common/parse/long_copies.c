#include "common/parse/long_copies.h"

#include "common/base/budget.h"
#include "common/base/threads.h"
#include "common/parse/gaps.h"

enum {
    RECENT_DISTANCES = 4,
    LEAST_BLOCK = 4,
    OVERLAP = 64,    /* how many names a copy may reach back into the previous block */
    INDEX_SHARE = 8, /* of the memory */
};

/* The names up to index `end` equal those `distance` earlier. */
typedef struct {
    uint64_t distance, end;
} NameMatch;

typedef struct {
    LongCopies *copies;
    History *history;
    uint64_t block_size;
} SearchJob;

/* The search of one block. */
typedef struct {
    const History *history;
    const GramIndex *index;
    uint64_t end;
    uint64_t floors[2]; /* where the last two copies began; no later one reaches back farther */
    uint64_t distances[RECENT_DISTANCES]; /* of the last copies, in names, latest first */
    GapEnd edge;                          /* where the last copy ended */
    BlockCopies *found;
    ByteArray *room;
} BlockSearch;

void long_copies_free(LongCopies *copies)
{
    gram_index_free(&copies->index);
    for (size_t i = 0; i < BLOCKS_PER_BATCH; i++) {
        ARRAY_FREE(copies->blocks[i].copies);
        ARRAY_FREE(copies->rooms[i]);
    }
}

static uint64_t block_start(const SearchJob *job, size_t block)
{
    return min_u64(job->history->first + block * job->block_size, job->history->end);
}

static bool is_among(const uint64_t *values, size_t count, uint64_t value)
{
    for (size_t i = 0; i < count; i++)
        if (values[i] == value)
            return true;
    return false;
}

/* How far back the chunk at `index` first occurred; 0 if it is new. */
static uint64_t first_distance(const History *history, uint64_t index)
{
    return index - history->chunks.first_indexes.at[recent_name(history, index)];
}

/* Comparing one name rules out most sources. Of two that end together, the older is better. */
static NameMatch better_match(const BlockSearch *search, uint64_t here, uint64_t distance,
                              NameMatch best)
{
    const History *history = search->history;
    const uint64_t last = best.end - (distance > best.distance);
    if (!distance || last == search->end || distance > first_distance(history, last) ||
        history_name(history, last - distance) != recent_name(history, last))
        return best;
    const uint64_t end =
        here + names_agree_forwards(history, here - distance, here, search->end - here);
    return end > last ? (NameMatch){distance, end} : best;
}

/* Requires that the chunk at `here` is not new. */
static NameMatch farthest_match(const BlockSearch *search, uint64_t here)
{
    const uint64_t oldest = first_distance(search->history, here);
    NameMatch best = {oldest, here + 1};
    if (best.end == search->end || !first_distance(search->history, best.end))
        return best;
    uint64_t distances[1 + RECENT_DISTANCES + MAX_GRAM_PROPOSALS] = {oldest};
    memcpy(distances + 1, search->distances, sizeof search->distances);
    size_t count = 1 + RECENT_DISTANCES;
    count += gram_index_propose(search->index, search->history, here, distances + count);
    while (count--)
        if (distances[count] <= oldest && !is_among(distances, count, distances[count]))
            best = better_match(search, here, distances[count], best);
    return best;
}

/* The position up to which a match goes, with the bytes that agree in the first unequal chunks. */
static uint64_t match_end(const History *history, NameMatch match)
{
    const bool has_next = match.end < history->end;
    return recent_position(history, match.end) +
           (has_next ? bytes_agree_forwards(history, match.end - match.distance, match.end) : 0);
}

static GapEnd gap_end_at(const History *history, uint64_t position, uint64_t index, NameMatch match,
                         uint64_t distance)
{
    const ChunkStart target = recent_place(history, index);
    return (GapEnd){
        position, distance, target, {index - match.distance, target.position - distance}};
}

static void take_match(BlockSearch *search, uint64_t here, NameMatch match)
{
    const History *history = search->history;
    const uint64_t floor = min_u64(search->floors[0], search->floors[1]);
    const uint64_t first =
        here - names_agree_backwards(history, here - match.distance, here, here - floor);
    const uint64_t position = recent_position(history, first);
    const uint64_t distance = position - history_position(history, first - match.distance);
    const uint64_t before = bytes_agree_backwards(history, first - match.distance, first,
                                                  position - recent_position(history, floor));
    const Copy copy = {position - before, match_end(history, match), distance};
    BlockCopies *found = search->found;
    search_gap(history, search->edge, gap_end_at(history, copy.start, first, match, distance),
               search->room, &found->copies);
    ARRAY_PUSH(found->copies, copy);
    search->edge = gap_end_at(history, copy.end, match.end, match, distance);
    if (match.end == search->end)
        found->open = (OpenCopy){match.distance, distance};
    search->floors[1] = search->floors[0];
    search->floors[0] = first;
    memmove(search->distances + 1, search->distances, sizeof search->distances - sizeof(uint64_t));
    search->distances[0] = match.distance;
}

/* Only the few copies of one gap are ever out of order. */
static void sort_by_end(CopyArray copies)
{
    for (size_t i = 1; i < copies.count; i++) {
        const Copy copy = copies.at[i];
        size_t j = i;
        for (; j && copies.at[j - 1].end > copy.end; j--)
            copies.at[j] = copies.at[j - 1];
        copies.at[j] = copy;
    }
}

/* A chunk with a short period starts no copy, since the whole run is better copied from itself. */
static void search_block(void *state, size_t block, size_t worker)
{
    const SearchJob *job = state;
    const History *history = job->history;
    BlockCopies found = job->copies->blocks[block]; /* its neighbours share a cache line */
    const uint64_t start = block_start(job, block);
    const uint64_t floor = max_u64(minus_or_zero(start, OVERLAP), history->first);
    /* A run that straddles the start must be long enough to be seen from here. */
    const ChunkStart before = recent_place(history, max_u64(minus_or_zero(start, 2), floor));
    BlockSearch search = {.history = history,
                          .index = &job->copies->index,
                          .end = block_start(job, block + 1),
                          .floors = {floor, floor},
                          .edge = {.position = before.position, .target = before},
                          .found = &found,
                          .room = &job->copies->rooms[worker]};
    found.copies.count = 0;
    found.open = (OpenCopy){0, 0};
    for (uint64_t here = start; here < search.end;) {
        if (!first_distance(history, here) ||
            chunk_is_periodic(&history->chunks, recent_name(history, here))) {
            here++;
        } else {
            const NameMatch match = farthest_match(&search, here);
            take_match(&search, here, match);
            here = match.end;
        }
    }
    search_gap(history, search.edge, (GapEnd){.position = recent_position(history, search.end)},
               search.room, &found.copies);
    sort_by_end(found.copies);
    job->copies->blocks[block] = found;
}

static void index_block(void *state, size_t task, size_t worker)
{
    (void)worker;
    const SearchJob *job = state;
    if (task)
        gram_index_insert(&job->copies->index, job->history, block_start(job, task - 1),
                          block_start(job, task));
    else
        history_keep_batch(job->history);
}

/* Lets an open copy go on from `here`, and returns the index at which it ends. */
static uint64_t continue_copy(const History *history, OpenCopy open, uint64_t here, Cover *cover)
{
    const NameMatch match = {open.names, here + names_agree_forwards(history, here - open.names,
                                                                     here, history->end - here)};
    cover_offer(cover,
                (Copy){recent_position(history, here), match_end(history, match), open.bytes});
    return match.end;
}

void long_copies_find(LongCopies *copies, History *history, Cover *cover)
{
    const uint64_t count = history->end - history->first;
    SearchJob job = {copies, history, max_u64(count / BLOCKS_PER_BATCH + 1, LEAST_BLOCK)};
    const size_t blocks = (count + job.block_size - 1) / job.block_size;
    gram_index_prepare(&copies->index, history, budget_rest() / INDEX_SHARE);
    parallel_for(1 + blocks, index_block, &job);
    parallel_for(blocks, search_block, &job);
    uint64_t reached = history->first;
    for (size_t block = 0; block < blocks; block++) {
        const BlockCopies *found = &copies->blocks[block];
        if (copies->open.names && reached <= block_start(&job, block))
            reached = continue_copy(history, copies->open, block_start(&job, block), cover);
        if (reached >= block_start(&job, block + 1))
            continue;
        for (size_t i = 0; i < found->copies.count; i++)
            cover_offer(cover, found->copies.at[i]);
        copies->open = found->open;
    }
}
