#include "common/induce/lms_scan.h"

/* Whether a run begins at an LMS position is known only when the next run begins. */
typedef struct {
    Alphabet alphabet;
    uint8_t *codes;
    uint64_t *lms;
    size_t width, size, lms_count;
    uint64_t symbol, length, place; /* of the current run */
    bool has_fallen, is_known_lms;
} CodeWriter;

static inline void make_room(LmsScanner *scanner, CodeWriter *out, size_t codes)
{
    ARRAY_RESERVE(scanner->codes, (out->size + codes + MOST_DIGITS) * out->width + READ_BLOCK);
    ARRAY_RESERVE(scanner->lms, out->lms_count + codes + 1);
    out->codes = scanner->codes.at;
    out->lms = scanner->lms.at;
}

static inline void write_code(CodeWriter *out, uint64_t value, CodeRole role)
{
    store_u64(out->codes + out->size++ * out->width, value << ROLE_BITS | role);
}

static inline void write_digits(CodeWriter *out, uint64_t number)
{
    do
        write_code(out, number % (1 << DIGIT_BITS), CODE_DIGIT);
    while (number >>= DIGIT_BITS);
}

/* Evaluates is_lms() incrementally. Symbols are unpredictable, so only a long run branches. */
SPECIALISED void write_symbol(CodeWriter *out, uint64_t symbol)
{
    const bool differs = symbol != out->symbol;
    if (__builtin_expect(out->length >= LONG_RUN, false)) {
        if (!differs) {
            out->length++;
            return;
        }
        write_digits(out, out->length - LONG_RUN);
    }
    const uint64_t if_same = (uint64_t)differs - 1;
    out->lms[out->lms_count] = out->place;
    out->lms_count += (differs & out->is_known_lms) | (out->has_fallen & (symbol > out->symbol));
    out->has_fallen = (symbol < out->symbol) | (out->has_fallen & !differs);
    out->is_known_lms =
        (differs & is_trigger(&out->alphabet, symbol)) | (out->is_known_lms & !differs);
    out->place = out->size ^ ((out->size ^ out->place) & if_same);
    out->length = (out->length & if_same) + 1;
    out->symbol = symbol;
    write_code(out, symbol, CODE_PLAIN);
}

SPECIALISED void write_run(CodeWriter *out, Run run)
{
    const uint64_t written = min_u64(run.length, LONG_RUN);
    for (uint64_t i = 0; i < written; i++)
        write_symbol(out, run.value);
    out->length += run.length - written;
}

/* The stretch will begin with `symbol`. What precedes that is not known. */
static inline void begin_stretch(CodeWriter *out, uint64_t symbol, bool at_lms)
{
    out->symbol = symbol;
    out->length = 0;
    out->place = out->size;
    out->has_fallen = false;
    out->is_known_lms = at_lms;
}

/* Writes what was read forward. If that reached an LMS position, the stretch ends on it. */
SPECIALISED void write_head(LmsScanner *scanner, CodeWriter *out, const BoundaryReader *head)
{
    const size_t count = head->runs.count - (head->has_lms ? 2 : 0);
    make_room(scanner, out, head->runs.count * (LONG_RUN + MOST_DIGITS));
    for (size_t i = 0; i < count; i++)
        write_run(out, head->runs.at[i]);
    if (head->has_lms) {
        write_symbol(out, head->runs.at[count].value);
        out->lms[out->lms_count++] = out->place;
    }
}

SPECIALISED void write_copy(LmsScanner *scanner, CodeWriter *out, const BoundaryReader *head,
                            uint64_t distance)
{
    const BoundaryReader *tail = head + 1;
    write_head(scanner, out, head);
    if (!head->has_lms)
        return;
    const uint64_t length = head->phrase[1].start - head->phrase->start;
    ARRAY_PUSH(scanner->stretches,
               (Stretch){out->lms_count, length - head->starts[0] - tail->starts[1], distance});
    make_room(scanner, out, tail->runs.count * (LONG_RUN + MOST_DIGITS));
    begin_stretch(out, tail->runs.at[tail->runs.count - 2].value, true);
    for (size_t i = tail->runs.count - 1; i-- > 0;)
        write_run(out, tail->runs.at[i]);
}

static void write_string(LmsScanner *scanner, CodeWriter *shared, const Level *level,
                         uint64_t content)
{
    const Packed symbols = level->symbols;
    const uint64_t first = string_index(content);
    make_room(scanner, shared, string_count(content) + string_count(content) / LONG_RUN);
    CodeWriter out = *shared; /* a copy, which stores to the codes cannot change */
    for (uint64_t i = first; i < first + string_count(content); i++)
        write_symbol(&out, packed_at(symbols, i) + out.alphabet.first_letter);
    *shared = out;
}

static void write_run_phrase(LmsScanner *scanner, CodeWriter *out, const HeldPhrase *phrase,
                             uint64_t symbol)
{
    make_room(scanner, out, LONG_RUN);
    write_run(out,
              (Run){symbol, (phrase[1].start - phrase->start) / width_of(&out->alphabet, symbol)});
}

/* Writes phrases from `from` on until the readers for their copies run out. Returns their end. */
static size_t write_phrases(LmsScanner *scanner, CodeWriter *out, const Level *level, size_t from,
                            size_t to)
{
    uint64_t distances[MOST_READERS / 2];
    size_t copies = 0;
    size_t end = from;
    for (; end < to && copies < COUNT_OF(distances); end++) {
        const uint64_t content = content_of(&level->phrases[end]);
        if (content_kind(content) != HELD_COPY)
            continue;
        for (size_t backward = 0; backward < 2; backward++) {
            reader_reset(&scanner->readers[2 * copies + backward]);
            reader_enter(&scanner->readers[2 * copies + backward], &level->phrases[end], backward);
        }
        distances[copies++] = content_value(content);
    }
    readers_run(level, scanner->readers, 2 * copies);
    size_t copy = 0;
    for (const HeldPhrase *phrase = level->phrases + from; phrase < level->phrases + end;
         phrase++) {
        const uint64_t content = content_of(phrase);
        if (copy < copies && scanner->readers[2 * copy].phrase == phrase) {
            write_copy(scanner, out, &scanner->readers[2 * copy], distances[copy]);
            copy++;
        } else if (content_kind(content) == HELD_STRING) {
            write_string(scanner, out, level, content);
        } else {
            write_run_phrase(scanner, out, phrase, content_value(content));
        }
    }
    return end;
}

static void read_head(const Level *level, BoundaryReader *reader, size_t phrase)
{
    reader_enter(reader, &level->phrases[phrase], false);
    readers_run(level, reader, 1);
}

static uint64_t first_symbol(LmsScanner *scanner, const Level *level, size_t phrase)
{
    if (phrase == level->phrase_count)
        return 0;
    reader_reset(scanner->readers);
    read_head(level, scanner->readers, phrase);
    return scanner->readers->runs.at[0].value;
}

/* Ends the last stretch at the first LMS position after `phrase` starts. The text is circular. */
static void write_past(LmsScanner *scanner, CodeWriter *out, const Level *level, size_t phrase)
{
    BoundaryReader *reader = scanner->readers;
    reader_reset(reader);
    for (; phrase < level->phrase_count && !reader->has_lms; phrase++)
        read_head(level, reader, phrase);
    if (!reader->has_lms) {
        const RunArray *runs = &reader->runs;
        reader->has_lms = true;
        if (runs->count < 2 ||
            !is_lms(&out->alphabet, runs->at[runs->count - 2].value, ARRAY_LAST(*runs).value, 0))
            ARRAY_PUSH(reader->runs, (Run){0, 1});
        ARRAY_PUSH(reader->runs, (Run){0, 0});
    }
    write_head(scanner, out, reader);
    ARRAY_PUSH(scanner->stretches, (Stretch){out->lms_count, 0, 0});
}

void lms_scan(LmsScanner *scanner, const Level *level, size_t from, size_t to)
{
    Packed codes = code_shape(&level->alphabet);
    CodeWriter out = {.alphabet = level->alphabet, .width = codes.width};
    scanner->stretches.count = 0;
    begin_stretch(&out, first_symbol(scanner, level, from), from == 0);
    for (size_t phrase = from; phrase < to;)
        phrase = write_phrases(scanner, &out, level, phrase, to);
    if (!out.place && first_symbol(scanner, level, to) == out.symbol)
        return; /* it all lies in one run, which an earlier range has read to its end */
    write_past(scanner, &out, level, to);

    codes.bytes = out.codes;
    for (size_t i = 0; i < out.lms_count; i++)
        codes.bytes[out.lms[i] * codes.width] |= CODE_LMS;
    scanner->start =
        level->phrases[from].start + width_of_codes(&level->alphabet, codes, 0, out.lms[0]);
}

void lms_scanner_free(LmsScanner *scanner)
{
    ARRAY_FREE(scanner->codes);
    ARRAY_FREE(scanner->lms);
    ARRAY_FREE(scanner->stretches);
    for (size_t i = 0; i < MOST_READERS; i++)
        ARRAY_FREE(scanner->readers[i].runs);
}
