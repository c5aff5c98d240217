#include "common/lcp/comparer.h"

#include <pthread.h>

#include "common/base/budget.h"
#include "common/base/message.h"
#include "common/grammar/lce.h"
#include "common/grammar/recompress.h"
#include "common/induce/level.h"
#include "common/io/spill_buffer.h"
#include "common/parse/bytes.h"

/* Steps are paid for in loans, and a query's first is free. On the grammar, a tile or a query costs
 * about as much as a loan, and so do LETTERS_A_LOAN letters. */
enum { STEPS_A_LOAN = TUNED(68, 4), LETTERS_A_LOAN = 16, LETTERS_A_STEP = 256 };

enum { PHRASES_A_CHECK = 1 << 12, LANES = 32 };

struct Comparer {
    SpillBuffer phrases, letters;
    HeldParse parse; /* once prepared, a view of `level` */
    Level level;
    _Atomic int64_t loans_left;
    pthread_mutex_t lock;
    atomic_bool has_grammar;
    Grammar grammar;
};

static SpillBuffer spill_buffer_of_array(const void *bytes, size_t size)
{
    spill_make_room(size);
    void *block = allocate(size + PACKED_SLACK, 1);
    return spill_buffer_of_block(size ? memcpy(block, bytes, size) : block, size);
}

Comparer *comparer_create(const HeldParse *parse)
{
    Comparer *comparer = allocate_zeroed(1, sizeof *comparer);
    comparer->phrases =
        spill_buffer_of_array(parse->phrases.at, parse->phrases.count * sizeof(HeldPhrase));
    comparer->letters = spill_buffer_of_array(parse->letters.at, parse->letters.count);
    comparer->parse = (HeldParse){.phrases.count = parse->phrases.count,
                                  .letters.count = parse->letters.count,
                                  .n = parse->n,
                                  .separators = parse->separators};
    pthread_mutex_init(&comparer->lock, NULL);
    return comparer;
}

void comparer_prepare(Comparer *comparer, uint64_t queries)
{
    HeldParse *parse = &comparer->parse;
    spill_make_room(spill_buffer_absent_size(&comparer->phrases) +
                    spill_buffer_absent_size(&comparer->letters));
    HeldParse unpacked = *parse;
    unpacked.phrases.at = spill_buffer_unpack(&comparer->phrases);
    unpacked.letters.at = spill_buffer_unpack(&comparer->letters);
    comparer->level = level_of_held_parse(&unpacked);
    parse->phrases.at = comparer->level.phrases;
    parse->letters.at = comparer->level.symbols.bytes;
    comparer->loans_left =
        (int64_t)(queries + parse->phrases.count + parse->letters.count / LETTERS_A_LOAN);
}

void comparer_free(Comparer *comparer)
{
    level_free_text(&comparer->level);
    grammar_free(&comparer->grammar);
    pthread_mutex_destroy(&comparer->lock);
    free(comparer);
}

typedef struct {
    PhraseSink sink;
    uint64_t count;
} Watched;

static void put_within_budget(void *state, Phrase phrase)
{
    Watched *watched = state;
    if (watched->count++ % PHRASES_A_CHECK == 0)
        budget_require(budget_resident() / 4); /* its table may double */
    watched->sink.put(watched->sink.state, phrase);
}

static const Grammar *grammar_of(Comparer *comparer)
{
    if (comparer->has_grammar)
        return &comparer->grammar;
    pthread_mutex_lock(&comparer->lock);
    if (!comparer->has_grammar) {
        Recompressor *builder = recompressor_create(0);
        Watched watched = {recompressor_sink(builder), 0};
        held_parse_replay(&comparer->parse, (PhraseSink){put_within_budget, &watched, NULL});
        comparer->grammar = recompressor_finish(builder, ORDER_BYTES);
        report("long comparisons use a grammar of %zu rules", comparer->grammar.rules.count);
        comparer->has_grammar = true;
    }
    pthread_mutex_unlock(&comparer->lock);
    return &comparer->grammar;
}

/* A position among the tiles. */
typedef struct {
    uint64_t position;
    size_t bucket;
    const HeldPhrase *phrase; /* the bucket's first, and then the one that holds it */
} Cursor;

/* A comparison on its way. For `room` symbols, the cursors stand for what follows the `equal` ones.
 */
typedef struct {
    Comparison *comparison;
    uint64_t equal, room, steps;
    Cursor cursors[2];
    bool has_arrived;
} ComparisonLane;

static inline void move_to(const Level *level, Cursor *cursor, uint64_t position)
{
    cursor->position = position;
    cursor->bucket = bucket_holding(level, position);
    packed_prefetch(level->buckets, cursor->bucket);
}

static inline void set_out(const Level *level, ComparisonLane *lane)
{
    lane->room = lane->comparison->length - lane->equal;
    move_to(level, &lane->cursors[0], lane->comparison->i + lane->equal + 1);
    move_to(level, &lane->cursors[1], lane->comparison->j + lane->equal + 1);
}

static inline void fetch_phrases(const Level *level, Cursor *cursor)
{
    cursor->phrase = level->phrases + packed_at(level->buckets, cursor->bucket);
    prefetch(cursor->phrase);
    prefetch(cursor->phrase + NEAR_PHRASES);
}

static inline bool stands_in(const Cursor *cursor, HeldKind kind)
{
    return content_kind(content_of(cursor->phrase)) == kind;
}

/* Of the cursors in copies, the later goes to its source, so that it may meet the other. The lane
 * has arrived once they have met, or neither is in a copy. */
static inline void follow(const Level *level, ComparisonLane *lane)
{
    uint64_t if_copy[2];
    for (size_t side = 0; side < 2; side++) {
        Cursor *cursor = &lane->cursors[side];
        cursor->phrase = phrase_from(level, cursor->bucket, cursor->phrase, cursor->position);
        lane->room = min_u64(lane->room, cursor->phrase[1].start - cursor->position);
        if_copy[side] = cursor->position & -(uint64_t)stands_in(cursor, HELD_COPY);
    }
    lane->has_arrived = if_copy[0] == if_copy[1];
    Cursor *later = &lane->cursors[if_copy[1] > if_copy[0]];
    move_to(level, later,
            later->position -
                (content_value(content_of(later->phrase)) & ((uint64_t)lane->has_arrived - 1)));
    lane->steps++;
}

static inline const uint8_t *letters_at(const Level *level, const Cursor *cursor)
{
    return level->symbols.bytes + string_index(content_of(cursor->phrase)) +
           (cursor->position - cursor->phrase->start);
}

static inline bool must_read(const ComparisonLane *lane)
{
    return lane->has_arrived && lane->cursors[0].position != lane->cursors[1].position &&
           stands_in(&lane->cursors[0], HELD_STRING) && stands_in(&lane->cursors[1], HELD_STRING);
}

/* Compares what the cursors have arrived at. Returns whether the lane must go on. */
static inline bool compare(const Level *level, ComparisonLane *lane)
{
    const Cursor *cursors = lane->cursors;
    uint64_t equal = cursors[0].position == cursors[1].position ? lane->room : 0;
    if (must_read(lane)) { /* or one is at a separator, which occurs once */
        equal = common_prefix(letters_at(level, &cursors[0]), letters_at(level, &cursors[1]),
                              lane->room);
        lane->steps += equal / LETTERS_A_STEP;
    }
    lane->equal += equal;
    if (equal < lane->room || lane->equal == lane->comparison->length)
        return false;
    set_out(level, lane);
    return true;
}

/* Takes a loan if the lane needs one, or else finishes it on the grammar. Returns whether it must
 * go on. */
static bool pay_for_steps(Comparer *comparer, ComparisonLane *lane)
{
    if (lane->steps < STEPS_A_LOAN)
        return true;
    lane->steps -= STEPS_A_LOAN;
    if (!comparer->has_grammar && comparer->loans_left-- > 0)
        return true;
    const Grammar *grammar = grammar_of(comparer);
    const Comparison *comparison = lane->comparison;
    const Place first = {grammar->root, comparison->i + lane->equal};
    const Place second = {grammar->root, comparison->j + lane->equal};
    lane->equal +=
        grammar_extend(grammar, FORWARD, first, second, comparison->length - lane->equal).length;
    return false;
}

/* The comparisons that have not begun. */
typedef struct {
    Comparison *next, *end;
} ComparisonQueue;

static inline bool begin_next(const Level *level, ComparisonQueue *queue, ComparisonLane *lane)
{
    while (queue->next < queue->end) {
        Comparison *next = queue->next++;
        next->length = min_u64(next->length, level->n - 1 - max_u64(next->i, next->j));
        if (next->length) {
            lane->comparison = next;
            lane->equal = lane->steps = 0;
            set_out(level, lane);
            return true;
        }
    }
    return false;
}

/* Each step waits for memory, so many lanes take theirs together. */
void comparer_run(Comparer *comparer, Comparison *comparisons, size_t count)
{
    const Level level = comparer->level; /* a copy, which no store can change */
    ComparisonQueue queue = {comparisons, comparisons + count};
    ComparisonLane lanes[LANES];
    ComparisonLane *moving[LANES];
    ComparisonLane *stopped[LANES];
    size_t busy = 0;
    for (; busy < LANES && begin_next(&level, &queue, &lanes[busy]); busy++)
        moving[busy] = &lanes[busy];
    while (busy) {
        for (size_t i = 0; i < busy; i++) {
            fetch_phrases(&level, &moving[i]->cursors[0]);
            fetch_phrases(&level, &moving[i]->cursors[1]);
        }
        size_t kept = 0;
        size_t stop_count = 0;
        for (size_t i = 0; i < busy; i++) {
            ComparisonLane *lane = moving[kept] = stopped[stop_count] = moving[i];
            follow(&level, lane);
            const bool stops = lane->has_arrived | (lane->steps >= STEPS_A_LOAN);
            kept += !stops;
            stop_count += stops;
        }
        for (size_t i = 0; i < stop_count; i++) {
            if (must_read(stopped[i])) {
                prefetch(letters_at(&level, &stopped[i]->cursors[0]));
                prefetch(letters_at(&level, &stopped[i]->cursors[1]));
            }
        }
        for (size_t i = 0; i < stop_count; i++) {
            ComparisonLane *lane = stopped[i];
            const bool goes_on =
                (!lane->has_arrived || compare(&level, lane)) && pay_for_steps(comparer, lane);
            if (!goes_on)
                lane->comparison->length = lane->equal;
            if (goes_on || begin_next(&level, &queue, lane))
                moving[kept++] = lane;
        }
        busy = kept;
    }
}
