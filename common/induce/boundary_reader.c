#include "common/induce/boundary_reader.h"

enum { WALKERS = 48 };
enum { HERE, RESUME };

/* A reader's state while it follows a chain of copies. */
typedef struct {
    Extent extents[2];
    const HeldPhrase *phrase; /* in which it has arrived, or from which to search */
    size_t bucket;
    BoundaryReader *reader;
    uint64_t if_backward; /* all ones, or 0 */
} ChainWalker;

void reader_reset(BoundaryReader *reader)
{
    reader->runs.count = 0;
    reader->has_lms = false;
    reader->width = reader->starts[0] = reader->starts[1] = 0;
}

void reader_enter(BoundaryReader *reader, HeldPhrase *phrase, bool backward)
{
    const uint64_t content = content_of(phrase);
    const uint64_t distance = content_kind(content) == HELD_COPY ? content_value(content) : 0;
    reader->phrase = phrase;
    reader->backward = backward;
    reader->phrase_start = reader->width;
    reader->resume = reader->next =
        (Extent){(backward ? phrase[1].start - 1 : phrase->start) - distance,
                 phrase[1].start - phrase->start};
}

static inline void take_run(const Alphabet *alphabet, BoundaryReader *reader, Run run,
                            uint64_t width)
{
    RunArray *runs = &reader->runs;
    if (runs->count && ARRAY_LAST(*runs).value == run.value) {
        ARRAY_LAST(*runs).length += run.length;
    } else {
        reader->has_lms = runs->count >= 2 && is_lms(alphabet, runs->at[runs->count - 2].value,
                                                     ARRAY_LAST(*runs).value, run.value);
        reader->starts[0] = reader->starts[1];
        reader->starts[1] = reader->width;
        ARRAY_PUSH(*runs, run);
    }
    reader->width += width;
}

/* The index of the symbol that holds `position`. It adds widths from the phrase's nearer end. */
static inline uint64_t index_in_string(const Level *level, const HeldPhrase *phrase,
                                       uint64_t position)
{
    const Packed widths = level->alphabet.widths;
    uint64_t index = string_index(content_of(phrase));
    uint64_t rest = position - phrase->start;
    if (!level->alphabet.height)
        return index + rest;
    const bool from_end = phrase[1].start - position <= rest;
    index += from_end ? string_count(content_of(phrase)) - 1 : 0;
    rest = from_end ? phrase[1].start - 1 - position : rest;
    for (const uint64_t step = from_end ? UINT64_MAX : 1;; index += step)
        if (__builtin_sub_overflow(rest, packed_at(widths, packed_at(level->symbols, index)),
                                   &rest))
            return index;
}

static inline void read_phrase(const Level *level, BoundaryReader *reader, const HeldPhrase *phrase,
                               Extent here)
{
    const Alphabet *alphabet = &level->alphabet;
    const uint64_t content = content_of(phrase);
    if (content_kind(content) == HELD_RUN) {
        const uint64_t symbol = content_value(content);
        take_run(alphabet, reader, (Run){symbol, here.room / width_of(alphabet, symbol)},
                 here.room);
        return;
    }
    const uint64_t end = reader->width + here.room;
    uint64_t index = index_in_string(level, phrase, here.position);
    for (; reader->width < end && !reader->has_lms; index += reader->backward ? UINT64_MAX : 1) {
        const uint64_t symbol = string_symbol(level, index);
        take_run(alphabet, reader, (Run){symbol, 1}, width_of(alphabet, symbol));
    }
}

static inline Extent moved(Extent extent, uint64_t distance, bool backward)
{
    return (Extent){backward ? extent.position - distance : extent.position + distance,
                    extent.room - distance};
}

/* Returns whether the reader must go on. */
static inline bool read_and_move(const Level *level, const ChainWalker *walker)
{
    BoundaryReader *reader = walker->reader;
    read_phrase(level, reader, walker->phrase, walker->extents[HERE]);
    if (reader->has_lms)
        return false;
    reader->next = moved(reader->next, walker->extents[HERE].room, reader->backward);
    reader->resume = moved(walker->extents[RESUME], walker->extents[HERE].room, reader->backward);
    if (!reader->resume.room)
        reader->resume = reader->next;
    if (!reader->next.room && reader->starts[1] <= reader->phrase_start &&
        content_kind(content_of(reader->phrase)) == HELD_COPY)
        set_content(reader->phrase, phrase_content(HELD_RUN, ARRAY_LAST(reader->runs).value));
    return reader->next.room;
}

static inline void find_bucket(const Level *level, ChainWalker *walker, uint64_t position)
{
    walker->bucket = bucket_holding(level, position);
    packed_prefetch(level->buckets, walker->bucket);
}

static inline void start_walk(const Level *level, ChainWalker *walker, BoundaryReader *reader)
{
    *walker = (ChainWalker){
        {reader->resume, reader->resume}, NULL, 0, reader, -(uint64_t)reader->backward};
    find_bucket(level, walker, reader->resume.position);
}

/* Takes one step along the chain, without a branch. Returns whether it has met a copy. */
static inline bool follow(const Level *level, ChainWalker *walker, uint64_t enough_room)
{
    Extent here = walker->extents[HERE];
    const HeldPhrase *phrase = walker->phrase =
        phrase_from(level, walker->bucket, walker->phrase, here.position);
    const uint64_t content = content_of(phrase);
    const uint64_t if_copy = -(uint64_t)(content_kind(content) == HELD_COPY);
    here.room = min_u64(here.room, ((here.position + 1 - phrase->start) & walker->if_backward) |
                                       ((phrase[1].start - here.position) & ~walker->if_backward));
    here.position -= content_value(content) & if_copy;
    walker->extents[HERE] = here;
    walker->extents[here.room >= enough_room ? RESUME : HERE] = here;
    find_bucket(level, walker, here.position);
    return if_copy;
}

static inline void prefetch_symbols(const Level *level, const ChainWalker *walker)
{
    const uint64_t content = content_of(walker->phrase);
    const uint64_t offset = walker->extents[HERE].position - walker->phrase->start;
    const uint64_t index = string_index(content) + (level->alphabet.height ? 0 : offset);
    packed_prefetch(level->symbols, index);
    packed_prefetch(level->symbols, index + (level->alphabet.height ? string_count(content) : 0));
    prefetch(walker->reader->runs.at);
}

/* About the width of eight symbols, which is as far as most readers go. */
static uint64_t usual_reach(uint32_t height)
{
    uint64_t reach = 8;
    for (; height && reach < MAX_TEXT_LENGTH; height--)
        reach *= 3;
    return reach;
}

/* In each round the walkers take one step, and those that have left the copies read symbols. */
void readers_run(const Level *shared, BoundaryReader *readers, size_t count)
{
    const Level level = *shared; /* a local copy, which no store can alias */
    const uint64_t enough_room = usual_reach(level.alphabet.height);
    ChainWalker walkers[WALKERS];
    ChainWalker *moving[WALKERS];
    ChainWalker *arrived[WALKERS];
    size_t moving_count = min_u64(count, WALKERS);
    size_t arrivals = 0;
    BoundaryReader *waiting = readers;
    for (size_t i = 0; i < moving_count; i++)
        start_walk(&level, moving[i] = &walkers[i], waiting++);
    while (moving_count || arrivals) {
        for (size_t i = 0; i < moving_count; i++) {
            moving[i]->phrase = level.phrases + packed_at(level.buckets, moving[i]->bucket);
            prefetch(moving[i]->phrase);
            prefetch(moving[i]->phrase + NEAR_PHRASES);
        }
        size_t restarts = 0;
        ChainWalker *restarted[WALKERS];
        for (size_t i = 0; i < arrivals; i++) {
            BoundaryReader *next = read_and_move(&level, arrived[i]) ? arrived[i]->reader
                                   : waiting < readers + count       ? waiting++
                                                                     : NULL;
            if (next)
                start_walk(&level, restarted[restarts++] = arrived[i], next);
        }
        size_t kept = arrivals = 0;
        for (size_t i = 0; i < moving_count; i++) {
            ChainWalker *walker = moving[kept] = arrived[arrivals] = moving[i];
            const bool goes_on = follow(&level, walker, enough_room);
            kept += goes_on;
            arrivals += !goes_on;
        }
        for (size_t i = 0; i < arrivals; i++)
            prefetch_symbols(&level, arrived[i]);
        for (moving_count = kept; restarts; restarts--)
            moving[moving_count++] = restarted[restarts - 1];
    }
}
