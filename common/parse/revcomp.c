#include "common/parse/revcomp.h"

#include <string.h>

#include "common/base/budget.h"
#include "common/base/numbers.h"
#include "common/base/sort.h"
#include "common/base/table.h"
#include "common/io/scratch.h"
#include "common/parse/separators.h"

enum { SHORTEST_INNER_COPY = 64, BUFFER_SIZE = 1 << 14 };

/* A part of the record, up to the next one. `place` is the index of its first letter among those
 * kept; or, for a copy from an earlier record, EARLIER plus the position just after its source's
 * image; or PERIODIC plus its period, if it repeats what stands before it. */
typedef struct {
    uint64_t start, place;
} Segment;

#define EARLIER (UINT64_C(1) << 63)
#define PERIODIC (UINT64_C(1) << 62)

/* The record's letters [start, end) occur again `distance` later. */
typedef struct {
    uint64_t start, end, distance;
} InnerCopy;

struct Revcomp {
    PhraseSink out;
    size_t allowance;
    uint8_t complements[256];
    U64Array starts; /* of the records in the text of one strand, the current one last */

    uint64_t length;  /* of the record so far */
    uint64_t written; /* the position in the text of both strands, while an image is written */
    ARRAY(Segment) segments;
    ARRAY(InnerCopy) copies;
    U64Array spilled; /* where each full block of its letters is in the scratch file */
    ByteArray letters;
};

/* The record */

/* The place of a later position; not for a periodic segment. */
static uint64_t place_at(Segment segment, uint64_t position)
{
    const uint64_t step = position - segment.start;
    return segment.place & EARLIER ? segment.place - step : segment.place + step;
}

static void add_segment(Revcomp *revcomp, uint64_t place, uint64_t length)
{
    if (!revcomp->segments.count || place & PERIODIC ||
        place_at(ARRAY_LAST(revcomp->segments), revcomp->length) != place) {
        ARRAY_PUSH(revcomp->segments, (Segment){revcomp->length, place});
        budget_spend(sizeof(Segment));
    }
    revcomp->length += length;
}

static size_t segment_holding(const Revcomp *revcomp, uint64_t position)
{
    size_t first = 0;
    for (size_t count = revcomp->segments.count; count > 1; count -= count / 2)
        first += revcomp->segments.at[first + count / 2].start <= position ? count / 2 : 0;
    return first;
}

static void keep_letters(Revcomp *revcomp, const uint8_t *ranks, size_t count)
{
    ByteArray *letters = &revcomp->letters;
    add_segment(revcomp, revcomp->spilled.count * revcomp->allowance + letters->count, count);
    for (size_t size = 0; count; ranks += size, count -= size) {
        size = min_u64(count, revcomp->allowance - letters->count);
        ARRAY_RESERVE(*letters, letters->count + size);
        memcpy(letters->at + letters->count, ranks, size);
        letters->count += size;
        if (letters->count == revcomp->allowance) {
            ARRAY_PUSH(revcomp->spilled, scratch_write(letters->at, letters->count));
            letters->count = 0;
        }
    }
}

static void fetch_letters(const Revcomp *revcomp, uint64_t index, uint8_t *ranks, size_t count)
{
    for (size_t size = 0; count; index += size, ranks += size, count -= size) {
        const size_t block = index / revcomp->allowance;
        const size_t offset = index % revcomp->allowance;
        size = min_u64(count, revcomp->allowance - offset);
        if (block < revcomp->spilled.count)
            scratch_read(revcomp->spilled.at[block] + offset, ranks, size);
        else
            memcpy(ranks, revcomp->letters.at + offset, size);
    }
}

static void repeat_letters(Revcomp *revcomp, uint64_t index, uint64_t count)
{
    uint8_t ranks[BUFFER_SIZE];
    for (size_t size = 0; count; index += size, count -= size) {
        size = min_u64(count, sizeof ranks);
        fetch_letters(revcomp, index, ranks, size);
        keep_letters(revcomp, ranks, size);
    }
}

static void repeat(Revcomp *revcomp, uint64_t from, uint64_t to);

/* Appends `length` letters of the endless repetition of the record's [from, to), from `phase` on.
 * A period within a period is at most half as long, so the recursion is shallow. */
static void repeat_cycle(Revcomp *revcomp, uint64_t from, uint64_t to, uint64_t phase,
                         uint64_t length)
{
    const uint64_t period = to - from;
    const uint64_t plain = length < 2 * period ? length : period;
    for (uint64_t done = 0, size = 0; done < plain; done += size, phase = 0) {
        size = min_u64(plain - done, period - phase);
        repeat(revcomp, from + phase, from + phase + size);
    }
    if (plain < length)
        add_segment(revcomp, PERIODIC + period, length - plain);
}

/* Appends the record's [from, to) again. Its letters are kept once more, since following copies of
 * copies later would take quadratic time. */
static void repeat(Revcomp *revcomp, uint64_t from, uint64_t to)
{
    for (size_t i = segment_holding(revcomp, from); from < to; i++) {
        const Segment segment = revcomp->segments.at[i];
        const uint64_t period = segment.place - PERIODIC;
        const uint64_t end =
            i + 1 < revcomp->segments.count ? min_u64(revcomp->segments.at[i + 1].start, to) : to;
        if (segment.place & EARLIER)
            add_segment(revcomp, place_at(segment, from), end - from);
        else if (segment.place & PERIODIC)
            repeat_cycle(revcomp, segment.start - period, segment.start,
                         (from - segment.start) % period, end - from);
        else
            repeat_letters(revcomp, place_at(segment, from), end - from);
        from = end;
    }
}

static void keep_inner_copy(Revcomp *revcomp, uint64_t start, uint64_t length)
{
    ARRAY_PUSH(revcomp->copies, (InnerCopy){start, start + length, revcomp->length - start});
    budget_spend(sizeof(InnerCopy));
    repeat_cycle(revcomp, start, revcomp->length, 0, length);
}

/* Its reverse complement */

static void write_copy(Revcomp *revcomp, uint64_t source, uint64_t length)
{
    revcomp->out.put(revcomp->out.state, (Phrase){source, length});
    revcomp->written += length;
}

static void write_letters(Revcomp *revcomp, uint64_t index, uint64_t count)
{
    uint8_t ranks[BUFFER_SIZE];
    uint8_t image[BUFFER_SIZE];
    revcomp->written += count;
    for (size_t size = 0; count; count -= size) {
        size = min_u64(count, sizeof ranks);
        fetch_letters(revcomp, index + count - size, ranks, size);
        for (size_t i = 0; i < size; i++)
            image[i] = revcomp->complements[ranks[size - 1 - i]];
        sink_string(revcomp->out, image, size);
    }
}

static void write_segments(Revcomp *revcomp, uint64_t from, uint64_t to);

/* The image of the `length` letters before `end` in a periodic segment. */
static void write_cycle(Revcomp *revcomp, Segment segment, uint64_t end, uint64_t length)
{
    const uint64_t period = segment.place - PERIODIC;
    const uint64_t base = segment.start - period;
    const uint64_t phase = (end - segment.start) % period;
    const uint64_t plain = min_u64(length, period);
    write_segments(revcomp, base + minus_or_zero(phase, plain), base + phase);
    write_segments(revcomp, segment.start - minus_or_zero(plain, phase), segment.start);
    if (plain < length)
        write_copy(revcomp, revcomp->written - period, length - plain);
}

/* The image of the record's [from, to). */
static void write_segments(Revcomp *revcomp, uint64_t from, uint64_t to)
{
    for (size_t i = segment_holding(revcomp, to - 1); from < to; i--) {
        const Segment segment = revcomp->segments.at[i];
        const uint64_t start = max_u64(segment.start, from);
        if (segment.place & EARLIER)
            write_copy(revcomp, place_at(segment, to) - EARLIER, to - start);
        else if (segment.place & PERIODIC)
            write_cycle(revcomp, segment, to, to - start);
        else
            write_letters(revcomp, place_at(segment, start), to - start);
        to = start;
    }
}

static inline bool ends_later(const void *copies, uint32_t first, uint32_t second)
{
    const InnerCopy *a = (const InnerCopy *)copies + first;
    const InnerCopy *b = (const InnerCopy *)copies + second;
    return a->end != b->end ? a->end > b->end : a->distance > b->distance;
}

/* From right to left, by the inner copy that reaches farthest, or else by the segments. */
static void write_image(Revcomp *revcomp)
{
    const InnerCopy *copies = revcomp->copies.at;
    const size_t count = revcomp->copies.count;
    uint32_t *order = sorted_ids(next_id(count), ends_later, copies);
    InnerCopy best = {.start = UINT64_MAX};
    for (uint64_t end = revcomp->length, start = 0, next = 0; end; end = start) {
        for (; next < count && copies[order[next]].end >= end; next++)
            if (copies[order[next]].start < best.start)
                best = copies[order[next]];
        if (minus_or_zero(end, best.start) >= SHORTEST_INNER_COPY) {
            start = best.start;
            write_copy(revcomp, revcomp->written - best.distance, end - start);
        } else {
            start = next < count ? copies[order[next]].end : 0;
            write_segments(revcomp, start, end);
        }
    }
    free(order);
}

static void forget_record(Revcomp *revcomp)
{
    while (revcomp->spilled.count)
        scratch_discard(revcomp->spilled.at[--revcomp->spilled.count], revcomp->allowance);
    revcomp->length = revcomp->segments.count = revcomp->copies.count = revcomp->letters.count = 0;
}

/* The phrases */

static void end_record(Revcomp *revcomp)
{
    const uint64_t records = 2 * revcomp->starts.count;
    const uint64_t next_start = ARRAY_LAST(revcomp->starts) + revcomp->length + 1;
    require_few_records(NULL, records);
    revcomp->out.put(revcomp->out.state, (Phrase){records - 1, 0});
    revcomp->written = ARRAY_LAST(revcomp->starts) + next_start;
    write_image(revcomp);
    revcomp->out.put(revcomp->out.state, (Phrase){records, 0});
    forget_record(revcomp);
    ARRAY_PUSH(revcomp->starts, next_start);
    budget_spend(sizeof next_start);
}

/* A record that has [start, end) with its separator has [2 start, 2 end) with its image. */
static void put_copy(Revcomp *revcomp, Phrase copy)
{
    const U64Array *starts = &revcomp->starts;
    const size_t next = lower_bound(starts->at, starts->count, copy.source + 1);
    const uint64_t start = starts->at[next - 1];
    revcomp->out.put(revcomp->out.state, (Phrase){start + copy.source, copy.length});
    if (next == starts->count)
        keep_inner_copy(revcomp, copy.source - start, copy.length);
    else
        add_segment(revcomp, EARLIER + 2 * starts->at[next] - 1 - (copy.source - start),
                    copy.length);
}

static void put_string(void *state, const uint8_t *ranks, size_t count)
{
    Revcomp *revcomp = state;
    sink_string(revcomp->out, ranks, count);
    keep_letters(revcomp, ranks, count);
}

static void put_phrase(void *revcomp, Phrase phrase)
{
    if (phrase.length)
        put_copy(revcomp, phrase);
    else if (is_letter((Symbol)phrase.source))
        put_string(revcomp, &(uint8_t){(uint8_t)phrase.source}, 1);
    else
        end_record(revcomp);
}

Revcomp *revcomp_create(size_t allowance, PhraseSink out)
{
    Revcomp *revcomp = allocate(1, sizeof *revcomp);
    *revcomp = (Revcomp){.out = out, .allowance = allowance};
    for (size_t rank = 0; rank < COUNT_OF(revcomp->complements); rank++)
        revcomp->complements[rank] = complement((uint8_t)rank);
    ARRAY_PUSH(revcomp->starts, 0);
    return revcomp;
}

void revcomp_free(Revcomp *revcomp)
{
    ARRAY_FREE(revcomp->starts);
    ARRAY_FREE(revcomp->segments);
    ARRAY_FREE(revcomp->copies);
    ARRAY_FREE(revcomp->spilled);
    ARRAY_FREE(revcomp->letters);
    free(revcomp);
}

PhraseSink revcomp_sink(Revcomp *revcomp)
{
    return (PhraseSink){put_phrase, revcomp, put_string};
}
