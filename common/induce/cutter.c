#include "common/induce/cutter.h"

/* Writes codes. Whether a run has a cut before it is known when the next run begins. */
typedef struct {
    Alphabet alphabet;
    uint8_t *codes;
    uint64_t *cuts;
    size_t width, size, cut_count;
    uint64_t symbol, length, place; /* of the current run */
    bool has_fallen, is_sure;
} Pen;

static inline void make_room(Cutter *cutter, Pen *pen, size_t codes)
{
    ARRAY_RESERVE(cutter->codes, (pen->size + codes + MOST_DIGITS) * pen->width + WORD_BLOCK);
    ARRAY_RESERVE(cutter->cuts, pen->cut_count + codes + 1);
    pen->codes = cutter->codes.at;
    pen->cuts = cutter->cuts.at;
}

static inline void write_code(Pen *pen, uint64_t value, CodeRole role)
{
    store_u64(pen->codes + pen->size++ * pen->width, value << ROLE_BITS | role);
}

static inline void write_digits(Pen *pen, uint64_t number)
{
    do
        write_code(pen, number % (1 << DIGIT_BITS), CODE_DIGIT);
    while (number >>= DIGIT_BITS);
}

/* This is is_cut() in steps. Symbols are as good as random, so only a long run takes a branch. */
SPECIALISED void write_symbol(Pen *pen, uint64_t symbol)
{
    const bool differs = symbol != pen->symbol;
    if (__builtin_expect(pen->length >= LONG_RUN, false)) {
        if (!differs) {
            pen->length++;
            return;
        }
        write_digits(pen, pen->length - LONG_RUN);
    }
    const uint64_t if_same = (uint64_t)differs - 1;
    pen->cuts[pen->cut_count] = pen->place;
    pen->cut_count += (differs & pen->is_sure) | (pen->has_fallen & (symbol > pen->symbol));
    pen->has_fallen = (symbol < pen->symbol) | (pen->has_fallen & !differs);
    pen->is_sure = (differs & is_trigger(&pen->alphabet, symbol)) | (pen->is_sure & !differs);
    pen->place = pen->size ^ ((pen->size ^ pen->place) & if_same);
    pen->length = (pen->length & if_same) + 1;
    pen->symbol = symbol;
    write_code(pen, symbol, CODE_PLAIN);
}

SPECIALISED void write_run(Pen *pen, Run run)
{
    const uint64_t written = min_u64(run.length, LONG_RUN);
    for (uint64_t i = 0; i < written; i++)
        write_symbol(pen, run.value);
    pen->length += run.length - written;
}

/* The island will begin with `symbol`. What stands before that is not known. */
static inline void begin_island(Pen *pen, uint64_t symbol, bool at_cut)
{
    pen->symbol = symbol;
    pen->length = 0;
    pen->place = pen->size;
    pen->has_fallen = false;
    pen->is_sure = at_cut;
}

/* Writes what a scout has read forward. If it has a cut, the island ends there, with an overlap. */
SPECIALISED void write_head(Cutter *cutter, Pen *pen, const Scout *head)
{
    const size_t count = head->runs.count - (head->has_cut ? 2 : 0);
    make_room(cutter, pen, head->runs.count * (LONG_RUN + MOST_DIGITS));
    for (size_t i = 0; i < count; i++)
        write_run(pen, head->runs.at[i]);
    if (head->has_cut) {
        write_symbol(pen, head->runs.at[count].value);
        pen->cuts[pen->cut_count++] = pen->place;
    }
}

SPECIALISED void write_copy(Cutter *cutter, Pen *pen, const Scout *head, uint64_t distance)
{
    const Scout *tail = head + 1;
    write_head(cutter, pen, head);
    if (!head->has_cut)
        return;
    const uint64_t length = head->phrase[1].start - head->phrase->start;
    ARRAY_PUSH(cutter->islands,
               (Island){pen->cut_count, length - head->starts[0] - tail->starts[1], distance});
    make_room(cutter, pen, tail->runs.count * (LONG_RUN + MOST_DIGITS));
    begin_island(pen, tail->runs.at[tail->runs.count - 2].value, true);
    for (size_t i = tail->runs.count - 1; i-- > 0;)
        write_run(pen, tail->runs.at[i]);
}

static void write_string(Cutter *cutter, Pen *shared, const Level *level, uint64_t content)
{
    const Packed symbols = level->symbols;
    const uint64_t first = string_index(content);
    make_room(cutter, shared, string_count(content) + string_count(content) / LONG_RUN);
    Pen pen = *shared; /* a copy, which stores to the codes cannot change */
    for (uint64_t i = first; i < first + string_count(content); i++)
        write_symbol(&pen, packed_at(symbols, i) + pen.alphabet.first_letter);
    *shared = pen;
}

static void write_run_phrase(Cutter *cutter, Pen *pen, const HeldPhrase *phrase, uint64_t symbol)
{
    make_room(cutter, pen, LONG_RUN);
    write_run(pen,
              (Run){symbol, (phrase[1].start - phrase->start) / width_of(&pen->alphabet, symbol)});
}

/* Writes as many tiles from `from` on as have scouts for their copies, and returns their end. */
static size_t write_phrases(Cutter *cutter, Pen *pen, const Level *level, size_t from, size_t to)
{
    uint64_t distances[MOST_SCOUTS / 2];
    size_t copies = 0;
    size_t end = from;
    for (; end < to && copies < COUNT_OF(distances); end++) {
        const uint64_t content = content_of(&level->phrases[end]);
        if (content_kind(content) != HELD_COPY)
            continue;
        for (size_t backward = 0; backward < 2; backward++) {
            scout_reset(&cutter->scouts[2 * copies + backward]);
            scout_aim(&cutter->scouts[2 * copies + backward], &level->phrases[end], backward);
        }
        distances[copies++] = content_value(content);
    }
    scouts_run(level, cutter->scouts, 2 * copies);
    size_t copy = 0;
    for (const HeldPhrase *phrase = level->phrases + from; phrase < level->phrases + end;
         phrase++) {
        const uint64_t content = content_of(phrase);
        if (copy < copies && cutter->scouts[2 * copy].phrase == phrase) {
            write_copy(cutter, pen, &cutter->scouts[2 * copy], distances[copy]);
            copy++;
        } else if (content_kind(content) == HELD_STRING) {
            write_string(cutter, pen, level, content);
        } else {
            write_run_phrase(cutter, pen, phrase, content_value(content));
        }
    }
    return end;
}

static void scout_phrase(const Level *level, Scout *scout, size_t phrase)
{
    scout_aim(scout, &level->phrases[phrase], false);
    scouts_run(level, scout, 1);
}

static uint64_t first_symbol(Cutter *cutter, const Level *level, size_t phrase)
{
    if (phrase == level->phrase_count)
        return 0;
    scout_reset(cutter->scouts);
    scout_phrase(level, cutter->scouts, phrase);
    return cutter->scouts->runs.at[0].value;
}

/* Ends the last island at the first cut after the start of `tile`. The text is a circle. */
static void write_past(Cutter *cutter, Pen *pen, const Level *level, size_t phrase)
{
    Scout *scout = cutter->scouts;
    scout_reset(scout);
    for (; phrase < level->phrase_count && !scout->has_cut; phrase++)
        scout_phrase(level, scout, phrase);
    if (!scout->has_cut) {
        const RunArray *runs = &scout->runs;
        scout->has_cut = true;
        if (runs->count < 2 ||
            !is_cut(&pen->alphabet, runs->at[runs->count - 2].value, ARRAY_LAST(*runs).value, 0))
            ARRAY_PUSH(scout->runs, (Run){0, 1});
        ARRAY_PUSH(scout->runs, (Run){0, 0});
    }
    write_head(cutter, pen, scout);
    ARRAY_PUSH(cutter->islands, (Island){pen->cut_count, 0, 0});
}

void cut_phrases(Cutter *cutter, const Level *level, size_t from, size_t to)
{
    Packed codes = code_shape(&level->alphabet);
    Pen pen = {.alphabet = level->alphabet, .width = codes.width};
    cutter->islands.count = 0;
    begin_island(&pen, first_symbol(cutter, level, from), from == 0);
    for (size_t phrase = from; phrase < to;)
        phrase = write_phrases(cutter, &pen, level, phrase, to);
    if (!pen.place && first_symbol(cutter, level, to) == pen.symbol)
        return; /* it all lies in one run, which an earlier range has read to its end */
    write_past(cutter, &pen, level, to);

    codes.bytes = pen.codes;
    for (size_t i = 0; i < pen.cut_count; i++)
        codes.bytes[pen.cuts[i] * codes.width] |= CODE_CUT;
    cutter->start =
        level->phrases[from].start + width_of_codes(&level->alphabet, codes, 0, pen.cuts[0]);
}

void cutter_free(Cutter *cutter)
{
    ARRAY_FREE(cutter->codes);
    ARRAY_FREE(cutter->cuts);
    ARRAY_FREE(cutter->islands);
    for (size_t i = 0; i < MOST_SCOUTS; i++)
        ARRAY_FREE(cutter->scouts[i].runs);
}
