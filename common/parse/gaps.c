#include "common/parse/gaps.h"

enum {
    SEED = 8,                  /* so many equal bytes are worth extending */
    STRIDE = COPY_COST - SEED, /* between seeds; every worthwhile copy holds one */
    BAND = 24,                 /* the most by which indels may shift a source */
    REACH = 1024, /* from a gap's end; farther in, a similar text would share a whole chunk */
};

/* T[start..end), spelled out. */
typedef struct {
    const uint8_t *bytes;
    uint64_t start, end;
} Span;

static const uint8_t *byte_at(Span span, uint64_t position)
{
    return span.bytes + (position - span.start);
}

/* The copy around `seed` within `target`, with its source within `source`. */
static Copy extend(Span target, Span source, uint64_t seed, uint64_t distance)
{
    const uint64_t from = seed - distance;
    const uint8_t *later = byte_at(target, seed);
    const uint8_t *earlier = byte_at(source, from);
    return (Copy){
        seed - common_suffix(earlier, later, min_u64(seed - target.start, from - source.start)),
        seed + common_prefix(earlier, later, min_u64(target.end - seed, source.end - from)),
        distance};
}

static bool recurs(Span target, Span source, uint64_t seed, uint64_t distance)
{
    return seed >= source.start + distance && seed + SEED <= source.end + distance &&
           load_u64(byte_at(source, seed - distance)) == load_u64(byte_at(target, seed));
}

/* The least distance in [least, most] at which the seed recurs, or 0. */
static uint64_t seed_distance(Span target, Span source, uint64_t seed, uint64_t least,
                              uint64_t most)
{
    const uint64_t word = load_u64(byte_at(target, seed));
    most = min_u64(most, minus_or_zero(seed, source.start));
    least = max_u64(least, minus_or_zero(seed + SEED, source.end));
#pragma GCC unroll 4
    for (uint64_t distance = least; distance <= most; distance++)
        if (load_u64(byte_at(source, seed - distance)) == word)
            return distance;
    return 0;
}

/* Adds the copy if it saves more than it costs, and returns the position from which to go on. */
static uint64_t take_seed(Span target, Span source, uint64_t seed, uint64_t distance,
                          CopyArray *copies)
{
    const Copy copy = extend(target, source, seed, distance);
    if (copy.end - copy.start <= COPY_COST)
        return seed;
    ARRAY_PUSH(*copies, copy);
    return copy.end;
}

static void search_periods(Span target, Span source, CopyArray *copies)
{
    for (uint64_t seed = target.start + STRIDE; seed + SEED <= target.end; seed += STRIDE) {
        const uint64_t tried = seed;
        for (uint64_t period = 0;
             seed == tried &&
             (period = seed_distance(target, source, seed, period + 1, SHORT_PERIOD));)
            seed = take_seed(target, source, seed, period, copies);
    }
}

static void follow_source(Span target, Span source, uint64_t distance, CopyArray *copies)
{
    const uint64_t least = max_u64(minus_or_zero(distance, BAND), 1);
    const uint64_t most = distance + BAND;
    for (uint64_t seed = target.start + STRIDE; seed + SEED <= target.end; seed += STRIDE) {
        const uint64_t found = recurs(target, source, seed, distance)
                                   ? distance
                                   : seed_distance(target, source, seed, least, most);
        if (found) {
            distance = found;
            seed = take_seed(target, source, seed, distance, copies);
        }
    }
}

static void search_beside(const History *history, Span target, GapEnd edge, CopyArray *copies)
{
    if (!edge.distance)
        return;
    uint8_t bytes[REACH + 2 * BAND];
    const Span source = {
        bytes, max_u64(minus_or_zero(target.start, edge.distance + BAND), history->origin),
        min_u64(minus_or_zero(target.end + BAND, edge.distance), target.end)};
    if (source.start + COPY_COST >= source.end)
        return;
    history_spell(history, edge.source, source.start, source.end, bytes);
    follow_source(target, source, edge.distance, copies);
}

static Span part_of(Span span, uint64_t start, uint64_t end)
{
    return (Span){byte_at(span, start), start, end};
}

void search_gap(const History *history, GapEnd left, GapEnd right, ByteArray *room,
                CopyArray *copies)
{
    const uint64_t start = left.position;
    const uint64_t end = right.position;
    if (start + COPY_COST >= end)
        return;
    const uint64_t context = min_u64(SHORT_PERIOD, start - history->origin);
    ARRAY_RESERVE(*room, context + (end - start));
    const Span all = {room->at, start - context, end};
    history_spell(history, left.target, all.start, end, room->at);
    const uint64_t reach = min_u64(REACH, end - start);
    search_periods(part_of(all, start, end), all, copies);
    search_beside(history, part_of(all, start, start + reach), left, copies);
    if (right.distance != left.distance || reach < end - start)
        search_beside(history, part_of(all, end - reach, end), right, copies);
}
