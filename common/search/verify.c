#include "common/search/verify.h"

enum { NO_DISTANCE = UINT16_MAX, SHIFTED = UINT16_MAX - 1, CELLS_A_STEP = 8 };

/* Pattern and text, both forward or both reversed. Eight bytes can be read after each. */
typedef struct {
    const uint8_t *pattern, *text;
    int64_t text_size;
} StringPair;

static inline int64_t common_prefix(Verifier *verifier, const uint8_t *pattern, const uint8_t *text,
                                    int64_t most)
{
    int64_t count = 0;
    uint64_t differing = 0;
    while (count < most && !(differing = disallowed(verifier->sets, load_u64(text + count),
                                                    load_u64(pattern + count))))
        count += 8;
    verifier->steps += (uint64_t)count / 32 + 1;
    count += differing ? __builtin_ctzll(differing) / 8 : 0;
    return min_i64(count, most);
}

/* Landau and Vishkin's method. The pattern may begin at the text's first `starts` letters. Sets
 * distances[j] to its least distance from a stretch that ends at j, if that is at most `errors`. */
static void find_distances(Verifier *verifier, StringPair pair, int64_t starts, int64_t errors,
                           uint16_t *distances)
{
    const int64_t size = (int64_t)verifier->size;
    const int64_t top = pair.text_size - size + errors;
    WORK_RESERVE(verifier->job->work, verifier->furthest, (size_t)(top + errors + 3));
    int64_t *furthest = verifier->furthest.at + errors + 1; /* by diagonal */
    for (int64_t diagonal = -errors - 1; diagonal <= top + 1; diagonal++)
        furthest[diagonal] = diagonal >= 0 && diagonal < starts ? -1 : INT64_MIN / 2;
    for (int64_t e = 0; e <= errors; e++) {
        int64_t left = INT64_MIN / 2;
        for (int64_t diagonal = -e;
             diagonal <= top - e + errors && diagonal <= top && diagonal < starts + e; diagonal++) {
            const int64_t own = furthest[diagonal];
            const int64_t most = min_i64(pair.text_size - diagonal, size);
            int64_t reached =
                min_i64(max_i64(left, max_i64(own, furthest[diagonal + 1]) + 1), most);
            left = own;
            if (reached < 0 || reached + diagonal < 0)
                continue;
            furthest[diagonal] = reached += common_prefix(
                verifier, pair.pattern + reached, pair.text + reached + diagonal, most - reached);
            if (reached == size && own < size)
                distances[size + diagonal] = (uint16_t)e;
        }
    }
}

/* The length of the shortest stretch at the text's start that has this distance. */
static size_t shortest_stretch(Verifier *verifier, StringPair pair, uint16_t distance,
                               uint16_t *distances)
{
    const size_t least = verifier->size - distance;
    pair.text_size = (int64_t)min_u64((uint64_t)pair.text_size, verifier->size + distance);
    memset(distances + least, 0xff, ((size_t)pair.text_size + 1 - least) * sizeof *distances);
    find_distances(verifier, pair, 1, distance, distances);
    size_t length = least;
    while ((int64_t)length < pair.text_size && distances[length] != distance)
        length++;
    return length;
}

/* Aligns the reversed strings, which gives a distance for each start. Hits are taken by rising
 * distance and start, and each suppresses the starts within K of it. */
static void find_edited(Verifier *verifier, StringPair forward, StringPair backward)
{
    Workspace *work = verifier->job->work;
    const size_t size = (size_t)forward.text_size;
    const size_t errors = verifier->reach;
    const size_t last_start = size - verifier->size + errors;
    WORK_RESERVE(work, verifier->distances, 2 * size + 2);
    uint16_t *distances = verifier->distances.at;
    memset(distances + size - last_start, 0xff, (last_start + 1) * sizeof *distances);
    find_distances(verifier, backward, (int64_t)last_start + 1, (int64_t)errors, distances);
    for (uint16_t distance = 0; distance <= errors; distance++) {
        for (size_t start = 0; start <= last_start; start++) {
            if (distances[size - start] != distance)
                continue;
            for (size_t near = minus_or_zero(start, errors);
                 near <= min_u64(start + errors, last_start); near++)
                distances[size - near] = SHIFTED;
            const StringPair rest = {forward.pattern, forward.text + start,
                                     (int64_t)(size - start)};
            const size_t length =
                distance ? shortest_stretch(verifier, rest, distance, distances + size + 1)
                         : verifier->size;
            WORK_PUSH(
                work, verifier->hits,
                (WindowHit){start, distance, (int16_t)((int64_t)length - (int64_t)verifier->size)});
        }
    }
}

static void find_mismatched(Verifier *verifier, StringPair pair)
{
    const uint64_t most = verifier->job->options->mismatches;
    for (int64_t done = 0, distance = 0; (uint64_t)distance <= most; done++, distance++) {
        done +=
            common_prefix(verifier, pair.pattern + done, pair.text + done, pair.text_size - done);
        if (done == pair.text_size) {
            WORK_PUSH(verifier->job->work, verifier->hits, (WindowHit){0, (uint16_t)distance, 0});
            return;
        }
    }
}

/* Replaces `size` bytes by their classes, and puts those after them again in reverse. */
static void classify_both_ways(const uint8_t *classes, uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        bytes[2 * size - 1 - i] = bytes[i] = classes[bytes[i]];
    memset(bytes + 2 * size, 0, PACKED_SLACK);
}

/* Finds a window's hits. On a reverse strand the directions swap, to follow the forward one. */
static Range read_window(Verifier *verifier, uint64_t start, uint64_t size, bool is_reverse)
{
    const SearchJob *job = verifier->job;
    WORK_RESERVE(job->work, verifier->text, 2 * size + PACKED_SLACK);
    uint8_t *text = verifier->text.at;
    text_extract(job->work, &job->index->text, (Excerpt){start, start + size, text},
                 &verifier->stack);
    classify_both_ways(verifier->sets->of_text, text, size);
    verifier->steps += size;
    const StringPair pairs[] = {
        {verifier->pattern.at, text, (int64_t)size},
        {verifier->pattern.at + verifier->size, text + size, (int64_t)size}};
    const size_t first = verifier->hits.count;
    if (verifier->reach)
        find_edited(verifier, pairs[is_reverse], pairs[!is_reverse]);
    else
        find_mismatched(verifier, pairs[0]);
    return (Range){first, verifier->hits.count};
}

/* Returns the window of the source if this one lies in a copy and that is known; else a new one. */
static ReadWindow *window_at(Verifier *verifier, uint64_t start, uint64_t size)
{
    Workspace *work = verifier->job->work;
    const EnclosingCopy copy = enclosing_copy(&verifier->job->index->text, start);
    const uint64_t source = start - copy.distance;
    const size_t earlier = lower_bound(verifier->starts.at, verifier->starts.count, source);
    const bool is_known = start + size <= copy.end && earlier < verifier->starts.count &&
                          verifier->starts.at[earlier] == source &&
                          verifier->windows.at[verifier->equals.at[earlier]].size == size;
    const uint32_t equal =
        is_known ? verifier->equals.at[earlier] : (uint32_t)verifier->windows.count;
    if (!is_known)
        WORK_PUSH(work, verifier->windows,
                  (ReadWindow){start, size, {{0, SIZE_MAX}, {0, SIZE_MAX}}});
    if (!verifier->starts.count || start > ARRAY_LAST(verifier->starts)) {
        WORK_PUSH(work, verifier->starts, start);
        WORK_PUSH(work, verifier->equals, equal);
    }
    return &verifier->windows.at[equal];
}

/* The range may cross the ends of strands, and is cut there. */
static void verify_range(Verifier *verifier, uint64_t from, uint64_t to, HitList *hits)
{
    Workspace *work = verifier->job->work;
    const RecordTable *records = &verifier->job->index->records;
    for (uint64_t size = 0; from + verifier->size <= to + verifier->reach; from += size + 1) {
        const Locus locus = checked_locus(work, records, from, 0);
        size = min_u64(to - from, locus.is_reverse
                                      ? locus.start
                                      : record_length(records, locus.record) - locus.start);
        verifier->steps += CELLS_A_STEP;
        if (size + verifier->reach < verifier->size)
            continue;
        ReadWindow *window = window_at(verifier, from, size);
        Range *found = &window->hits[locus.is_reverse];
        if (found->to == SIZE_MAX)
            *found = read_window(verifier, window->start, size, locus.is_reverse);
        const uint64_t start =
            record_start(records, locus.record) + locus.start - (locus.is_reverse ? size : 0);
        for (size_t i = found->from; i < found->to; i++) {
            const WindowHit hit = verifier->hits.at[i];
            add_hit(work, hits, start + hit.offset, locus.is_reverse,
                    (HitDetail){(uint32_t)locus.record, hit.distance, hit.excess});
        }
    }
}

/* A key is where the pattern would end. A seed of the reverse complement stands for the pattern on
 * the other strand, whose end mirrors its start. */
static void add_diagonals(Verifier *verifier, const Match *seed, PositionReader *reader)
{
    Workspace *work = verifier->job->work;
    const RecordTable *records = &verifier->job->index->records;
    KeyedArray *diagonals = &verifier->diagonals;
    WORK_RESERVE(work, *diagonals, diagonals->count + seed->count);
    for (uint64_t left = seed->count, count = 0; left; left -= count) {
        const uint64_t *positions = NULL;
        count = next_positions(reader, left, &positions);
        for (size_t i = 0; i < count; i++) {
            uint64_t end = positions[i] - seed->start + verifier->size;
            if (seed->is_reverse) {
                const uint64_t record = checked_locus(work, records, positions[i], 0).record;
                end = 2 * (record_start(records, record) + record_length(records, record)) + 1 +
                      verifier->size - end;
            }
            diagonals->at[diagonals->count++] = (Keyed){end, 0};
        }
    }
}

/* Hits of diagonals that are more than 3K apart are no shifts of one another. */
bool verify_seeds(Verifier *verifier, const Match *seeds, size_t count, const PatternStatus *status,
                  PositionReader *positions, HitList *hits)
{
    const SearchJob *job = verifier->job;
    const Pattern pattern = job->patterns[seeds->pattern];
    const size_t reach = verifier->reach = job->options->edits;
    verifier->size = pattern.size;
    verifier->steps = 0;
    verifier->diagonals.count = verifier->windows.count = verifier->hits.count = 0;
    verifier->starts.count = verifier->equals.count = 0;
    WORK_RESERVE(job->work, verifier->pattern, 2 * pattern.size + PACKED_SLACK);
    classify_both_ways(verifier->sets->of_pattern,
                       memcpy(verifier->pattern.at, pattern.bytes, pattern.size), pattern.size);
    for (size_t i = 0; i < count; i++)
        add_diagonals(verifier, &seeds[i], positions);
    sort_places(job->work, &verifier->diagonals);
    const Keyed *const end = verifier->diagonals.at + verifier->diagonals.count;
    for (const Keyed *first = verifier->diagonals.at, *last = first; first < end; first = ++last) {
        while (last + 1 < end && last[1].key - last->key <= 3 * reach)
            last++;
        const uint64_t cells = (last->key - first->key + 4 * reach) * (reach + pattern.size / 32);
        if ((verifier->steps + cells) / CELLS_A_STEP > status->steps_left)
            return false;
        verify_range(verifier, minus_or_zero(first->key, pattern.size + reach),
                     min_u64(last->key + reach, job->index->text.length), hits);
    }
    return true;
}
