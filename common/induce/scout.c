#include "common/induce/scout.h"

enum { WALKERS = 48 };
enum { HERE, RESUME };

/* A scout on its way along a chain. */
typedef struct {
    Spot spots[2];
    const HeldPhrase *phrase; /* in which it has arrived, or from which to search */
    size_t bucket;
    Scout *scout;
    uint64_t if_backward; /* all ones, or 0 */
} ChainWalker;

void scout_reset(Scout *scout)
{
    scout->runs.count = 0;
    scout->has_cut = false;
    scout->width = scout->starts[0] = scout->starts[1] = 0;
}

void scout_aim(Scout *scout, HeldPhrase *phrase, bool backward)
{
    const uint64_t content = content_of(phrase);
    const uint64_t distance = content_kind(content) == HELD_COPY ? content_value(content) : 0;
    scout->phrase = phrase;
    scout->backward = backward;
    scout->phrase_start = scout->width;
    scout->resume = scout->next =
        (Spot){(backward ? phrase[1].start - 1 : phrase->start) - distance,
               phrase[1].start - phrase->start};
}

static inline void take_run(const Alphabet *alphabet, Scout *scout, Run run, uint64_t width)
{
    RunArray *runs = &scout->runs;
    if (runs->count && ARRAY_LAST(*runs).value == run.value) {
        ARRAY_LAST(*runs).length += run.length;
    } else {
        scout->has_cut = runs->count >= 2 && is_cut(alphabet, runs->at[runs->count - 2].value,
                                                    ARRAY_LAST(*runs).value, run.value);
        scout->starts[0] = scout->starts[1];
        scout->starts[1] = scout->width;
        ARRAY_PUSH(*runs, run);
    }
    scout->width += width;
}

/* The index of the symbol that holds `position`. It adds widths from the tile's nearer end. */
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

static inline void read_phrase(const Level *level, Scout *scout, const HeldPhrase *phrase,
                               Spot here)
{
    const Alphabet *alphabet = &level->alphabet;
    const uint64_t content = content_of(phrase);
    if (content_kind(content) == HELD_RUN) {
        const uint64_t symbol = content_value(content);
        take_run(alphabet, scout, (Run){symbol, here.room / width_of(alphabet, symbol)}, here.room);
        return;
    }
    const uint64_t end = scout->width + here.room;
    uint64_t index = index_in_string(level, phrase, here.position);
    for (; scout->width < end && !scout->has_cut; index += scout->backward ? UINT64_MAX : 1) {
        const uint64_t symbol = string_symbol(level, index);
        take_run(alphabet, scout, (Run){symbol, 1}, width_of(alphabet, symbol));
    }
}

static inline Spot moved(Spot spot, uint64_t distance, bool backward)
{
    return (Spot){backward ? spot.position - distance : spot.position + distance,
                  spot.room - distance};
}

/* Returns whether the scout must go on. */
static inline bool read_and_move(const Level *level, const ChainWalker *walker)
{
    Scout *scout = walker->scout;
    read_phrase(level, scout, walker->phrase, walker->spots[HERE]);
    if (scout->has_cut)
        return false;
    scout->next = moved(scout->next, walker->spots[HERE].room, scout->backward);
    scout->resume = moved(walker->spots[RESUME], walker->spots[HERE].room, scout->backward);
    if (!scout->resume.room)
        scout->resume = scout->next;
    if (!scout->next.room && scout->starts[1] <= scout->phrase_start &&
        content_kind(content_of(scout->phrase)) == HELD_COPY)
        set_content(scout->phrase, phrase_content(HELD_RUN, ARRAY_LAST(scout->runs).value));
    return scout->next.room;
}

static inline void find_bucket(const Level *level, ChainWalker *walker, uint64_t position)
{
    walker->bucket = bucket_holding(level, position);
    packed_prefetch(level->buckets, walker->bucket);
}

static inline void set_out(const Level *level, ChainWalker *walker, Scout *scout)
{
    *walker =
        (ChainWalker){{scout->resume, scout->resume}, NULL, 0, scout, -(uint64_t)scout->backward};
    find_bucket(level, walker, scout->resume.position);
}

/* Takes one step along the chain, without a branch. Returns whether it has met a copy. */
static inline bool follow(const Level *level, ChainWalker *walker, uint64_t enough_room)
{
    Spot here = walker->spots[HERE];
    const HeldPhrase *phrase = walker->phrase =
        phrase_from(level, walker->bucket, walker->phrase, here.position);
    const uint64_t content = content_of(phrase);
    const uint64_t if_copy = -(uint64_t)(content_kind(content) == HELD_COPY);
    here.room = min_u64(here.room, ((here.position + 1 - phrase->start) & walker->if_backward) |
                                       ((phrase[1].start - here.position) & ~walker->if_backward));
    here.position -= content_value(content) & if_copy;
    walker->spots[HERE] = here;
    walker->spots[here.room >= enough_room ? RESUME : HERE] = here;
    find_bucket(level, walker, here.position);
    return if_copy;
}

static inline void prefetch_symbols(const Level *level, const ChainWalker *walker)
{
    const uint64_t content = content_of(walker->phrase);
    const uint64_t offset = walker->spots[HERE].position - walker->phrase->start;
    const uint64_t index = string_index(content) + (level->alphabet.height ? 0 : offset);
    packed_prefetch(level->symbols, index);
    packed_prefetch(level->symbols, index + (level->alphabet.height ? string_count(content) : 0));
    prefetch(walker->scout->runs.at);
}

/* About the width of eight symbols. */
static uint64_t usual_reach(uint32_t height)
{
    uint64_t reach = 8;
    for (; height && reach < MAX_TEXT_LENGTH; height--)
        reach *= 3;
    return reach;
}

/* In each round the walkers take a step, and those that arrived in the last one read. */
void scouts_run(const Level *shared, Scout *scouts, size_t count)
{
    const Level level = *shared; /* a copy, which no store can change */
    const uint64_t enough_room = usual_reach(level.alphabet.height);
    ChainWalker walkers[WALKERS];
    ChainWalker *moving[WALKERS];
    ChainWalker *arrived[WALKERS];
    size_t moving_count = min_u64(count, WALKERS);
    size_t arrivals = 0;
    Scout *waiting = scouts;
    for (size_t i = 0; i < moving_count; i++)
        set_out(&level, moving[i] = &walkers[i], waiting++);
    while (moving_count || arrivals) {
        for (size_t i = 0; i < moving_count; i++) {
            moving[i]->phrase = level.phrases + packed_at(level.buckets, moving[i]->bucket);
            prefetch(moving[i]->phrase);
            prefetch(moving[i]->phrase + NEAR_PHRASES);
        }
        size_t restarts = 0;
        ChainWalker *restarted[WALKERS];
        for (size_t i = 0; i < arrivals; i++) {
            Scout *next = read_and_move(&level, arrived[i]) ? arrived[i]->scout
                          : waiting < scouts + count        ? waiting++
                                                            : NULL;
            if (next)
                set_out(&level, restarted[restarts++] = arrived[i], next);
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
