/* SMEMs are found by Gagie's method, in *sweeps* to and fro. A forward sweep finds the longest
 * match from a start. The next match must reach past its end, and past the least length. So a
 * backward sweep from there finds the next start, and all between is skipped.
 *
 *     pattern   ACGTTGCAxGGATCCATTGA        x is an error
 *               ------->|
 *                    |<--
 *                     -->|   |<--            too short, so on from the least length
 *                         ----------->
 *
 * With both strands, a forward sweep is a backward search for the reverse complement. */
#include "common/search/matches.h"

enum { LANES = 32 };

#define NO_KMER UINT64_MAX
#define FORWARD_STRIDE ((size_t)1)
#define BACKWARD_STRIDE SIZE_MAX

typedef struct {
    SaInterval interval;
    const uint8_t *bytes;
    size_t next, stop; /* the sweep has yet to take the letters from one to the other */
    size_t stride;
    const uint16_t *codes; /* of the bytes, in this direction */
    uint64_t kmer;         /* which it waits for */
    size_t pattern, start;
} Sweep;

typedef struct {
    Workspace *work;
    const Index *index;
    const QueryCodes *codes;
    const Pattern *patterns;
    size_t count, begun;
    Least least;
    bool is_whole;
    MatchArray matches;
} SweepBatch;

/* Begins a sweep over `size` letters, the first of them at `first`. */
static void begin_sweep(const SweepBatch *batch, Sweep *lane, size_t first, size_t size,
                        size_t stride)
{
    const Index *index = batch->index;
    const KmerTable *kmers = &index->kmers;
    lane->stride = stride;
    lane->codes = stride == FORWARD_STRIDE ? batch->codes->complement : batch->codes->forward;
    lane->next = first;
    lane->stop = first + size * stride;
    lane->kmer = NO_KMER;
    lane->interval = whole_interval(&index->lf);
    if (size < kmers->k)
        return;
    uint64_t number = 0;
    for (size_t i = kmers->k; i-- > 0;) {
        const uint8_t digit = kmers->digits[lane->codes[lane->bytes[first + i * stride]]];
        if (digit == NO_DIGIT)
            return;
        number = number * kmers->base + digit;
    }
    lane->kmer = number;
    kmer_prefetch(kmers, number);
}

/* If the k-mer is too rare, the sweep goes letter by letter, to find where it ends. */
static void take_kmer(const Index *index, Sweep *lane, uint64_t least)
{
    SaInterval interval;
    if (kmer_interval(&index->lf, &index->kmers, lane->kmer, &interval) &&
        (least == 1 || interval_size(&index->lf, &interval) >= least)) {
        lane->interval = interval;
        lane->next += index->kmers.k * lane->stride;
    }
    lane->kmer = NO_KMER;
}

static Match match_of_lane(const SweepBatch *batch, const Sweep *lane, size_t end)
{
    const MoveTable *lf = &batch->index->lf;
    const uint64_t count = interval_size(lf, &lane->interval);
    require_sound(batch->work, count - 1 < lf->text.n);
    return (Match){lane->pattern, lane->start, end, count, lane->interval, !batch->is_whole, 0};
}

/* Gives the lane the next pattern that is long enough. False if there is none. */
static bool begin_pattern(SweepBatch *batch, Sweep *lane)
{
    while (batch->begun < batch->count && batch->patterns[batch->begun].size < batch->least.length)
        batch->begun++;
    if (batch->begun == batch->count)
        return false;
    const Pattern pattern = batch->patterns[batch->begun];
    lane->pattern = batch->begun++;
    lane->bytes = pattern.bytes;
    lane->start = 0;
    if (batch->is_whole)
        begin_sweep(batch, lane, pattern.size - 1, pattern.size, BACKWARD_STRIDE);
    else
        begin_sweep(batch, lane, 0, pattern.size, FORWARD_STRIDE);
    return true;
}

/* False if the lane has no more work. */
static bool end_sweep(SweepBatch *batch, Sweep *lane)
{
    const size_t size = batch->patterns[lane->pattern].size;
    if (batch->is_whole) {
        if (lane->next == lane->stop)
            batch->matches.at[lane->pattern] = match_of_lane(batch, lane, size);
        return begin_pattern(batch, lane);
    }
    if (lane->stride == FORWARD_STRIDE) {
        if (lane->next - lane->start >= batch->least.length)
            WORK_PUSH(batch->work, batch->matches, match_of_lane(batch, lane, lane->next));
        const size_t reach = max_u64(lane->next + 1, lane->start + batch->least.length);
        if (reach > size)
            return begin_pattern(batch, lane);
        begin_sweep(batch, lane, reach - 1, reach - 1 - lane->start, BACKWARD_STRIDE);
        return true;
    }
    lane->start = lane->next + 1;
    if (size - lane->start < batch->least.length)
        return begin_pattern(batch, lane);
    begin_sweep(batch, lane, lane->start, size - lane->start, FORWARD_STRIDE);
    return true;
}

SPECIALISED void run_lanes(SweepBatch *batch, uint64_t least)
{
    const Index *index = batch->index;
    const MoveTable lf = index->lf; /* a copy, which no store can change */
    Sweep lanes[LANES];
    Sweep *end = lanes;
    while (end < lanes + LANES && begin_pattern(batch, end))
        end++;
    while (end > lanes) {
        for (Sweep *lane = lanes; lane < end; lane++) {
            const ptrdiff_t half = (end - lanes) / 2;
            const SaInterval *later = &lane[lane - lanes < half ? half : -half].interval;
            prefetch_beyond(&lf, later->first);
            prefetch_entry(&lf, later->last);
            prefetch_beyond(&lf, later->last);
            if (lane->kmer != NO_KMER)
                take_kmer(index, lane, least);
            else if (lane->next != lane->stop &&
                     extend_interval(&lf, &index->sets, &lane->interval,
                                     lane->codes[lane->bytes[lane->next]], least))
                lane->next += lane->stride;
            else if (!end_sweep(batch, lane))
                *lane = *--end;
            prefetch_entry(&lf, lane->interval.first);
        }
    }
}

static void run_batch(SweepBatch *batch)
{
    if (batch->least.count == 1)
        run_lanes(batch, 1);
    else
        run_lanes(batch, batch->least.count);
}

MatchArray match_whole(Workspace *work, const Index *index, const QueryCodes *codes,
                       const Pattern *patterns, size_t count)
{
    SweepBatch batch = {work, index, codes, patterns, count, 0, {1, 1}, true, {0}};
    WORK_RESIZE(work, batch.matches, count);
    for (size_t i = 0; i < count; i++)
        batch.matches.at[i] = (Match){.pattern = i, .end = patterns[i].size};
    run_batch(&batch);
    return batch.matches;
}

MatchArray match_smems(Workspace *work, const Index *index, const QueryCodes *codes,
                       const Pattern *patterns, size_t count, Least least)
{
    SweepBatch batch = {work, index, codes, patterns, count, 0, least, false, {0}};
    run_batch(&batch);
    group_by_pattern(work, &batch.matches, (Range){0, count});
    return batch.matches;
}

void group_by_pattern(Workspace *work, MatchArray *matches, Range patterns)
{
    const size_t pattern_count = patterns.to - patterns.from;
    const MatchArray found = *matches;
    size_t *places = work_allocate_zeroed(work, pattern_count + 1, sizeof *places);
    for (size_t i = 0; i < found.count; i++)
        places[found.at[i].pattern - patterns.from + 1]++;
    for (size_t pattern = 0; pattern < pattern_count; pattern++)
        places[pattern + 1] += places[pattern];
    *matches = (MatchArray){0};
    WORK_RESIZE(work, *matches, found.count);
    for (size_t i = 0; i < found.count; i++)
        matches->at[places[found.at[i].pattern - patterns.from]++] = found.at[i];
    work_free(work, places);
    work_free(work, found.at);
}
