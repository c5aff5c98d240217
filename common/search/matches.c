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

enum { LANES = 32, MOST_SMEMS = TUNED(1 << 17, 96) };

/* Shorter matches are found about as fast as they are copied. */
enum { LONG_MATCH = TUNED(64, 3) };

#define NO_KMER UINT64_MAX
#define FORWARD_STRIDE ((size_t)1)
#define BACKWARD_STRIDE SIZE_MAX

typedef struct {
    SaInterval interval;
    const uint8_t *bytes;
    size_t next, stop; /* the letters still to be searched; `stop` is excluded */
    size_t stride;
    const uint16_t *codes; /* of the bytes, in this direction */
    uint64_t kmer;         /* being prefetched, or NO_KMER */
    size_t pattern, start;
    size_t earlier, since, power; /* an earlier match, and the counters of Brent's cycle finding */
} Sweep;

typedef struct {
    Workspace *work;
    const Index *index;
    const QueryCodes *codes;
    const Pattern *patterns;
    size_t count, begun, first_start;
    MatchMinimum least;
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
    lane->start = batch->first_start;
    lane->power = batch->first_start = 0;
    if (batch->is_whole)
        begin_sweep(batch, lane, pattern.size - 1, pattern.size, BACKWARD_STRIDE);
    else
        begin_sweep(batch, lane, lane->start, pattern.size - lane->start, FORWARD_STRIDE);
    return true;
}

/* Takes the distance between two equally long matches as a period, and returns how many whole
 * periods the pattern continues after the last one. */
static size_t further_periods(const SweepBatch *batch, const Match *earlier, const Match *last)
{
    const Pattern pattern = batch->patterns[last->pattern];
    const uint16_t *codes = batch->codes->forward;
    const size_t period = last->start - earlier->start;
    const size_t most = minus_or_zero(MOST_SMEMS, batch->matches.count) * period;
    size_t end = last->start;
    while (end < pattern.size && end <= last->end + most &&
           codes[pattern.bytes[end]] == codes[pattern.bytes[end - period]])
        end++;
    return minus_or_zero(end, last->end + 1) / period;
}

/* In a periodic stretch that is longer than the text's, each period has the same matches. Searching
 * for them all would take quadratic time, so they are copied, and the lane moves past them. */
static void copy_periodic_matches(SweepBatch *batch, Sweep *lane)
{
    MatchArray *matches = &batch->matches;
    const size_t count = matches->count;
    const Match last = ARRAY_LAST(*matches);
    const Match earlier = matches->at[lane->power ? lane->earlier : count - 1];
    const bool overlaps = lane->power && earlier.end > last.start;
    const size_t periods = overlaps && earlier.end - earlier.start == last.end - last.start
                               ? further_periods(batch, &earlier, &last)
                               : 0;
    if (periods) {
        for (size_t i = lane->earlier + 1; i < count; i++)
            if (matches->at[i].pattern == last.pattern)
                WORK_PUSH(batch->work, *matches, matches->at[i]);
        const size_t each = matches->count - count;
        const size_t copies = min_u64(periods, MOST_SMEMS / max_u64(each, 1) + 1);
        const size_t period = last.start - earlier.start;
        WORK_RESIZE(batch->work, *matches, count + copies * each);
        for (size_t i = count; i < matches->count; i++) {
            matches->at[i] = matches->at[i < count + each ? i : i - each];
            matches->at[i].start += period;
            matches->at[i].end += period;
        }
        lane->start += copies * period;
        lane->next += copies * period;
        lane->power = 0;
    } else if (!overlaps || ++lane->since == lane->power) {
        lane->power = overlaps ? 2 * lane->power : 1;
        lane->earlier = count - 1;
        lane->since = 0;
    }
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
        if (lane->next - lane->start >= batch->least.length) {
            WORK_PUSH(batch->work, batch->matches, match_of_lane(batch, lane, lane->next));
            if (lane->next - lane->start >= LONG_MATCH)
                copy_periodic_matches(batch, lane);
        }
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

/* Steps all lanes in turn. Returns where the first unfinished pattern must resume. */
SPECIALISED SmemCursor run_lanes(SweepBatch *batch, uint64_t least)
{
    const Index *index = batch->index;
    const MoveTable lf = index->lf; /* a local copy avoids aliasing */
    Sweep lanes[LANES];
    Sweep *end = lanes;
    while (end < lanes + LANES && begin_pattern(batch, end))
        end++;
    while (end > lanes && (batch->is_whole || batch->matches.count < MOST_SMEMS)) {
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
    SmemCursor first = {batch->begun, 0, false};
    for (const Sweep *lane = lanes; lane < end; lane++)
        if (lane->pattern < first.pattern)
            first = (SmemCursor){lane->pattern, lane->start, true};
    return first;
}

static SmemCursor run_batch(SweepBatch *batch)
{
    return batch->least.count == 1 ? run_lanes(batch, 1) : run_lanes(batch, batch->least.count);
}

MatchArray match_whole(Workspace *work, const Index *index, const QueryCodes *codes,
                       const Pattern *patterns, size_t count)
{
    SweepBatch batch = {work, index, codes, patterns, count, 0, 0, {1, 1}, true, {0}};
    WORK_RESIZE(work, batch.matches, count);
    for (size_t i = 0; i < count; i++)
        batch.matches.at[i] = (Match){.pattern = i, .end = patterns[i].size};
    run_batch(&batch);
    return batch.matches;
}

/* When there are too many to hold, what the later lanes have found is dropped, and found again. */
MatchArray match_smems(Workspace *work, const Index *index, const QueryCodes *codes,
                       const Pattern *patterns, size_t count, MatchMinimum least,
                       SmemCursor *cursor)
{
    const size_t first = cursor->pattern;
    SweepBatch batch = {work,  index,         codes, patterns, cursor->is_alone ? first + 1 : count,
                        first, cursor->start, least, false,    {0}};
    *cursor = run_batch(&batch);
    cursor->is_alone &= cursor->pattern == first;
    MatchArray *matches = &batch.matches;
    group_by_pattern(work, matches, (Range){first, batch.begun});
    while (matches->count && (ARRAY_LAST(*matches).pattern > cursor->pattern ||
                              (ARRAY_LAST(*matches).pattern == cursor->pattern &&
                               ARRAY_LAST(*matches).start >= cursor->start)))
        matches->count--;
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
