#include "common/parse/mirror.h"

#include <string.h>

#include "common/base/budget.h"
#include "common/base/numbers.h"
#include "common/base/sort.h"
#include "common/base/table.h"
#include "common/io/scratch.h"
#include "common/parse/separators.h"

enum { SHORTEST_TURNED = 64, BUFFER_SIZE = 1 << 14 };

/* A part of the record, up to the next one. `place` is the index of its first letter among those
 * that are kept; or BORROWED plus the position just after an earlier occurrence of its image; or
 * PERIODIC plus the length of what stands before it and is repeated. */
typedef struct {
    uint64_t start, place;
} Segment;

#define BORROWED (UINT64_C(1) << 63)
#define PERIODIC (UINT64_C(1) << 62)

/* The record's letters [start, end) occur again `distance` later. */
typedef struct {
    uint64_t start, end, distance;
} Echo;

struct Mirror {
    PhraseSink out;
    size_t allowance;
    uint8_t complements[256];
    U64Array starts; /* of the records in the text of one strand, the current one last */

    uint64_t length;  /* of the record so far */
    uint64_t written; /* the position in the text of both strands, while an image is written */
    ARRAY(Segment) segments;
    ARRAY(Echo) echoes;
    U64Array spilled; /* where each full block of its letters is in the scratch file */
    ByteArray letters;
};

/* The record */

/* The place of a later position; not for a periodic segment. */
static uint64_t place_at(Segment segment, uint64_t position)
{
    const uint64_t step = position - segment.start;
    return segment.place & BORROWED ? segment.place - step : segment.place + step;
}

static void add_segment(Mirror *mirror, uint64_t place, uint64_t length)
{
    if (!mirror->segments.count || place & PERIODIC ||
        place_at(ARRAY_LAST(mirror->segments), mirror->length) != place) {
        ARRAY_PUSH(mirror->segments, (Segment){mirror->length, place});
        budget_spend(sizeof(Segment));
    }
    mirror->length += length;
}

static size_t segment_holding(const Mirror *mirror, uint64_t position)
{
    size_t first = 0;
    for (size_t count = mirror->segments.count; count > 1; count -= count / 2)
        first += mirror->segments.at[first + count / 2].start <= position ? count / 2 : 0;
    return first;
}

static void keep_letters(Mirror *mirror, const uint8_t *ranks, size_t count)
{
    ByteArray *letters = &mirror->letters;
    add_segment(mirror, mirror->spilled.count * mirror->allowance + letters->count, count);
    for (size_t size = 0; count; ranks += size, count -= size) {
        size = min_u64(count, mirror->allowance - letters->count);
        ARRAY_RESERVE(*letters, letters->count + size);
        memcpy(letters->at + letters->count, ranks, size);
        letters->count += size;
        if (letters->count == mirror->allowance) {
            ARRAY_PUSH(mirror->spilled, scratch_write(letters->at, letters->count));
            letters->count = 0;
        }
    }
}

static void fetch_letters(const Mirror *mirror, uint64_t index, uint8_t *ranks, size_t count)
{
    for (size_t size = 0; count; index += size, ranks += size, count -= size) {
        const size_t block = index / mirror->allowance;
        const size_t offset = index % mirror->allowance;
        size = min_u64(count, mirror->allowance - offset);
        if (block < mirror->spilled.count)
            scratch_read(mirror->spilled.at[block] + offset, ranks, size);
        else
            memcpy(ranks, mirror->letters.at + offset, size);
    }
}

static void repeat_letters(Mirror *mirror, uint64_t index, uint64_t count)
{
    uint8_t ranks[BUFFER_SIZE];
    for (size_t size = 0; count; index += size, count -= size) {
        size = min_u64(count, sizeof ranks);
        fetch_letters(mirror, index, ranks, size);
        keep_letters(mirror, ranks, size);
    }
}

static void repeat(Mirror *mirror, uint64_t from, uint64_t to);

/* Appends `length` letters of the endless repetition of the record's [from, to), from `phase` on.
 * A period within a period is at most half as long, so the recursion is shallow. */
static void repeat_cycle(Mirror *mirror, uint64_t from, uint64_t to, uint64_t phase,
                         uint64_t length)
{
    const uint64_t period = to - from;
    const uint64_t plain = length < 2 * period ? length : period;
    for (uint64_t done = 0, size = 0; done < plain; done += size, phase = 0) {
        size = min_u64(plain - done, period - phase);
        repeat(mirror, from + phase, from + phase + size);
    }
    if (plain < length)
        add_segment(mirror, PERIODIC + period, length - plain);
}

/* Appends the record's [from, to) again. Its letters are kept once more, since following copies of
 * copies later would take quadratic time. */
static void repeat(Mirror *mirror, uint64_t from, uint64_t to)
{
    for (size_t i = segment_holding(mirror, from); from < to; i++) {
        const Segment segment = mirror->segments.at[i];
        const uint64_t period = segment.place - PERIODIC;
        const uint64_t end =
            i + 1 < mirror->segments.count ? min_u64(mirror->segments.at[i + 1].start, to) : to;
        if (segment.place & BORROWED)
            add_segment(mirror, place_at(segment, from), end - from);
        else if (segment.place & PERIODIC)
            repeat_cycle(mirror, segment.start - period, segment.start,
                         (from - segment.start) % period, end - from);
        else
            repeat_letters(mirror, place_at(segment, from), end - from);
        from = end;
    }
}

static void keep_inner_copy(Mirror *mirror, uint64_t start, uint64_t length)
{
    ARRAY_PUSH(mirror->echoes, (Echo){start, start + length, mirror->length - start});
    budget_spend(sizeof(Echo));
    repeat_cycle(mirror, start, mirror->length, 0, length);
}

/* Its image */

static void write_copy(Mirror *mirror, uint64_t source, uint64_t length)
{
    mirror->out.put(mirror->out.state, (Phrase){source, length});
    mirror->written += length;
}

static void write_letters(Mirror *mirror, uint64_t index, uint64_t count)
{
    uint8_t ranks[BUFFER_SIZE];
    uint8_t image[BUFFER_SIZE];
    mirror->written += count;
    for (size_t size = 0; count; count -= size) {
        size = min_u64(count, sizeof ranks);
        fetch_letters(mirror, index + count - size, ranks, size);
        for (size_t i = 0; i < size; i++)
            image[i] = mirror->complements[ranks[size - 1 - i]];
        sink_string(mirror->out, image, size);
    }
}

static void write_segments(Mirror *mirror, uint64_t from, uint64_t to);

/* The image of the `length` letters before `end` in a periodic segment. */
static void write_cycle(Mirror *mirror, Segment segment, uint64_t end, uint64_t length)
{
    const uint64_t period = segment.place - PERIODIC;
    const uint64_t base = segment.start - period;
    const uint64_t phase = (end - segment.start) % period;
    const uint64_t plain = min_u64(length, period);
    write_segments(mirror, base + minus_or_zero(phase, plain), base + phase);
    write_segments(mirror, segment.start - minus_or_zero(plain, phase), segment.start);
    if (plain < length)
        write_copy(mirror, mirror->written - period, length - plain);
}

/* The image of the record's [from, to). */
static void write_segments(Mirror *mirror, uint64_t from, uint64_t to)
{
    for (size_t i = segment_holding(mirror, to - 1); from < to; i--) {
        const Segment segment = mirror->segments.at[i];
        const uint64_t start = max_u64(segment.start, from);
        if (segment.place & BORROWED)
            write_copy(mirror, place_at(segment, to) - BORROWED, to - start);
        else if (segment.place & PERIODIC)
            write_cycle(mirror, segment, to, to - start);
        else
            write_letters(mirror, place_at(segment, start), to - start);
        to = start;
    }
}

static inline bool ends_later(const void *echoes, uint32_t first, uint32_t second)
{
    const Echo *a = (const Echo *)echoes + first;
    const Echo *b = (const Echo *)echoes + second;
    return a->end != b->end ? a->end > b->end : a->distance > b->distance;
}

/* From right to left, each time by the echo that reaches farthest, or else by the segments. */
static void write_image(Mirror *mirror)
{
    const Echo *echoes = mirror->echoes.at;
    const size_t count = mirror->echoes.count;
    uint32_t *order = sorted_ids(next_id(count), ends_later, echoes);
    Echo best = {.start = UINT64_MAX};
    for (uint64_t end = mirror->length, start = 0, next = 0; end; end = start) {
        for (; next < count && echoes[order[next]].end >= end; next++)
            if (echoes[order[next]].start < best.start)
                best = echoes[order[next]];
        if (minus_or_zero(end, best.start) >= SHORTEST_TURNED) {
            start = best.start;
            write_copy(mirror, mirror->written - best.distance, end - start);
        } else {
            start = next < count ? echoes[order[next]].end : 0;
            write_segments(mirror, start, end);
        }
    }
    free(order);
}

static void forget_record(Mirror *mirror)
{
    while (mirror->spilled.count)
        scratch_discard(mirror->spilled.at[--mirror->spilled.count], mirror->allowance);
    mirror->length = mirror->segments.count = mirror->echoes.count = mirror->letters.count = 0;
}

/* The phrases */

static void end_record(Mirror *mirror)
{
    const uint64_t records = 2 * mirror->starts.count;
    const uint64_t next_start = ARRAY_LAST(mirror->starts) + mirror->length + 1;
    require_few_records(NULL, records);
    mirror->out.put(mirror->out.state, (Phrase){records - 1, 0});
    mirror->written = ARRAY_LAST(mirror->starts) + next_start;
    write_image(mirror);
    mirror->out.put(mirror->out.state, (Phrase){records, 0});
    forget_record(mirror);
    ARRAY_PUSH(mirror->starts, next_start);
    budget_spend(sizeof next_start);
}

/* A record that has [start, end) with its separator has [2 start, 2 end) with its image. */
static void put_copy(Mirror *mirror, Phrase copy)
{
    const U64Array *starts = &mirror->starts;
    const size_t next = lower_bound(starts->at, starts->count, copy.source + 1);
    const uint64_t start = starts->at[next - 1];
    mirror->out.put(mirror->out.state, (Phrase){start + copy.source, copy.length});
    if (next == starts->count)
        keep_inner_copy(mirror, copy.source - start, copy.length);
    else
        add_segment(mirror, BORROWED + 2 * starts->at[next] - 1 - (copy.source - start),
                    copy.length);
}

static void put_string(void *state, const uint8_t *ranks, size_t count)
{
    Mirror *mirror = state;
    sink_string(mirror->out, ranks, count);
    keep_letters(mirror, ranks, count);
}

static void put_phrase(void *mirror, Phrase phrase)
{
    if (phrase.length)
        put_copy(mirror, phrase);
    else if (is_letter((Symbol)phrase.source))
        put_string(mirror, &(uint8_t){(uint8_t)phrase.source}, 1);
    else
        end_record(mirror);
}

Mirror *mirror_create(size_t allowance, PhraseSink out)
{
    Mirror *mirror = allocate(1, sizeof *mirror);
    *mirror = (Mirror){.out = out, .allowance = allowance};
    for (size_t rank = 0; rank < COUNT_OF(mirror->complements); rank++)
        mirror->complements[rank] = complement((uint8_t)rank);
    ARRAY_PUSH(mirror->starts, 0);
    return mirror;
}

void mirror_free(Mirror *mirror)
{
    ARRAY_FREE(mirror->starts);
    ARRAY_FREE(mirror->segments);
    ARRAY_FREE(mirror->echoes);
    ARRAY_FREE(mirror->spilled);
    ARRAY_FREE(mirror->letters);
    free(mirror);
}

PhraseSink mirror_sink(Mirror *mirror)
{
    return (PhraseSink){put_phrase, mirror, put_string};
}
