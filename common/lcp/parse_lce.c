#include "common/lcp/parse_lce.h"

#include <pthread.h>

#include "common/base/budget.h"
#include "common/base/message.h"
#include "common/grammar/lce.h"
#include "common/grammar/recompress.h"
#include "common/induce/level.h"
#include "common/io/spill_buffer.h"
#include "common/parse/bytes.h"

/* Work is counted in units of STEPS_A_UNIT steps, and a query's first is not charged. A unit is
 * about what the grammar costs for each phrase, each query, or each LETTERS_A_UNIT letters. */
enum { STEPS_A_UNIT = TUNED(68, 4), LETTERS_A_UNIT = 16, LETTERS_A_STEP = 256 };

enum { PHRASES_A_CHECK = 1 << 12, LANES = 32 };

struct ParseLce {
    SpillBuffer phrases, letters;
    HeldParse parse; /* once prepared, a view of `level` */
    Level level;
    _Atomic int64_t units_left;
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

ParseLce *parse_lce_create(const HeldParse *parse)
{
    ParseLce *lce = allocate_zeroed(1, sizeof *lce);
    lce->phrases =
        spill_buffer_of_array(parse->phrases.at, parse->phrases.count * sizeof(HeldPhrase));
    lce->letters = spill_buffer_of_array(parse->letters.at, parse->letters.count);
    lce->parse = (HeldParse){.phrases.count = parse->phrases.count,
                             .letters.count = parse->letters.count,
                             .n = parse->n,
                             .separators = parse->separators};
    pthread_mutex_init(&lce->lock, NULL);
    return lce;
}

void parse_lce_prepare(ParseLce *lce, uint64_t queries)
{
    HeldParse *parse = &lce->parse;
    spill_make_room(spill_buffer_disk_size(&lce->phrases) + spill_buffer_disk_size(&lce->letters));
    HeldParse unpacked = *parse;
    unpacked.phrases.at = spill_buffer_take(&lce->phrases);
    unpacked.letters.at = spill_buffer_take(&lce->letters);
    lce->level = level_of_held_parse(&unpacked);
    parse->phrases.at = lce->level.phrases;
    parse->letters.at = lce->level.symbols.bytes;
    lce->units_left =
        (int64_t)(queries + parse->phrases.count + parse->letters.count / LETTERS_A_UNIT);
}

void parse_lce_free(ParseLce *lce)
{
    level_free_text(&lce->level);
    grammar_free(&lce->grammar);
    pthread_mutex_destroy(&lce->lock);
    free(lce);
}

typedef struct {
    PhraseSink sink;
    uint64_t count;
} BudgetedSink;

static void put_within_budget(void *state, Phrase phrase)
{
    BudgetedSink *budgeted = state;
    if (budgeted->count++ % PHRASES_A_CHECK == 0)
        budget_require(budget_resident() / 4); /* its table may double */
    budgeted->sink.put(budgeted->sink.state, phrase);
}

static const Grammar *grammar_of(ParseLce *lce)
{
    if (lce->has_grammar)
        return &lce->grammar;
    pthread_mutex_lock(&lce->lock);
    if (!lce->has_grammar) {
        Recompressor *builder = recompressor_create(0);
        BudgetedSink budgeted = {recompressor_sink(builder), 0};
        held_parse_replay(&lce->parse, (PhraseSink){put_within_budget, &budgeted, NULL});
        lce->grammar = recompressor_finish(builder, ORDER_BYTES);
        report("long comparisons use a grammar of %zu rules", lce->grammar.rules.count);
        lce->has_grammar = true;
    }
    pthread_mutex_unlock(&lce->lock);
    return &lce->grammar;
}

typedef struct {
    uint64_t position;
    size_t bucket;
    const HeldPhrase *phrase; /* the bucket's first, and then the one that holds it */
} Cursor;

/* A query in progress. `equal` symbols match, and the cursors lead to the next `room` symbols. */
typedef struct {
    LceQuery *query;
    uint64_t equal, room, steps;
    Cursor cursors[2];
    bool has_arrived;
} Lane;

static inline void move_to(const Level *level, Cursor *cursor, uint64_t position)
{
    cursor->position = position;
    cursor->bucket = bucket_holding(level, position);
    packed_prefetch(level->buckets, cursor->bucket);
}

static inline void place_cursors(const Level *level, Lane *lane)
{
    lane->room = lane->query->length - lane->equal;
    move_to(level, &lane->cursors[0], lane->query->i + lane->equal + 1);
    move_to(level, &lane->cursors[1], lane->query->j + lane->equal + 1);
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

/* Of the cursors in copies, the later moves to its source, so that it may meet the other. The lane
 * has arrived once they have met, or neither is in a copy. */
static inline void follow(const Level *level, Lane *lane)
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

static inline bool must_read(const Lane *lane)
{
    return lane->has_arrived && lane->cursors[0].position != lane->cursors[1].position &&
           stands_in(&lane->cursors[0], HELD_STRING) && stands_in(&lane->cursors[1], HELD_STRING);
}

/* Compares what the cursors have arrived at. Returns whether the lane must go on. */
static inline bool compare(const Level *level, Lane *lane)
{
    const Cursor *cursors = lane->cursors;
    uint64_t equal = cursors[0].position == cursors[1].position ? lane->room : 0;
    if (must_read(lane)) { /* or one is at a separator, which occurs once */
        equal = common_prefix(letters_at(level, &cursors[0]), letters_at(level, &cursors[1]),
                              lane->room);
        lane->steps += equal / LETTERS_A_STEP;
    }
    lane->equal += equal;
    if (equal < lane->room || lane->equal == lane->query->length)
        return false;
    place_cursors(level, lane);
    return true;
}

/* Charges the lane's steps. With no units left, finishes it on the grammar and returns false. */
static bool charge_steps(ParseLce *lce, Lane *lane)
{
    if (lane->steps < STEPS_A_UNIT)
        return true;
    lane->steps -= STEPS_A_UNIT;
    if (!lce->has_grammar && lce->units_left-- > 0)
        return true;
    const Grammar *grammar = grammar_of(lce);
    const LceQuery *query = lane->query;
    const Place first = {grammar->root, query->i + lane->equal};
    const Place second = {grammar->root, query->j + lane->equal};
    lane->equal +=
        grammar_extend(grammar, FORWARD, first, second, query->length - lane->equal).length;
    return false;
}

/* The queries that have not begun. */
typedef struct {
    LceQuery *next, *end;
} Queue;

static inline bool begin_next(const Level *level, Queue *queue, Lane *lane)
{
    while (queue->next < queue->end) {
        LceQuery *next = queue->next++;
        next->length = min_u64(next->length, level->n - 1 - max_u64(next->i, next->j));
        if (next->length) {
            lane->query = next;
            lane->equal = lane->steps = 0;
            place_cursors(level, lane);
            return true;
        }
    }
    return false;
}

/* Each step is a cache miss, so LANES queries are interleaved. */
void parse_lce_run(ParseLce *lce, LceQuery *queries, size_t count)
{
    const Level level = lce->level; /* a local copy, which no store can alias */
    Queue queue = {queries, queries + count};
    Lane lanes[LANES];
    Lane *moving[LANES];
    Lane *stopped[LANES];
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
            Lane *lane = moving[kept] = stopped[stop_count] = moving[i];
            follow(&level, lane);
            const bool stops = lane->has_arrived | (lane->steps >= STEPS_A_UNIT);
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
            Lane *lane = stopped[i];
            const bool goes_on =
                (!lane->has_arrived || compare(&level, lane)) && charge_steps(lce, lane);
            if (!goes_on)
                lane->query->length = lane->equal;
            if (goes_on || begin_next(&level, &queue, lane))
                moving[kept++] = lane;
        }
        busy = kept;
    }
}
