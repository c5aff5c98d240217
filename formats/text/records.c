#include "formats/text/records.h"

#include <ctype.h>
#include <string.h>

#include "common/base/budget.h"
#include "common/base/numbers.h"
#include "common/parse/vector.h"

enum {
    CASE_BIT = 'a' - 'A',
    DROPPED = 0, /* two values in `spellings` that are not letters */
    REFUSED = 1,
};

/* A file's first letters are sampled, and then one in a thousand, at negligible cost. */
enum { FIRST_SAMPLE = 1 << 10, LATER_SAMPLE = 1 << 7, SAMPLE_STRIDE = 1 << 17 };

_Static_assert(sizeof(Vector) <= LINE_SLACK, "a whole vector is loaded at the end of a block");

static uint8_t spelling_of(Letters letters, uint8_t byte)
{
    if (isspace(byte))
        return DROPPED;
    if (!isgraph(byte) || byte == '>')
        return REFUSED;
    const uint8_t letter = letters >= LETTERS_UPPER_CASE ? (uint8_t)toupper(byte) : byte;
    return letters < LETTERS_DNA || strchr("ACGT", letter) ? letter : 'N';
}

Records records_open(Letters letters)
{
    Records records = {.letters = letters, .vectors = has_vectors(), .sample_end = FIRST_SAMPLE};
    for (size_t byte = 0; byte < COUNT_OF(records.spellings); byte++)
        records.spellings[byte] = spelling_of(letters, (uint8_t)byte);
    return records;
}

void records_close(Records *records)
{
    ARRAY_FREE(records->name);
}

static void put_record_end(PartBuffer *buffer)
{
    *part_buffer_room(buffer, 1) = RECORD_END;
    buffer->next++;
}

void records_add_name(Records *records, Name part)
{
    if (records->spells_names)
        records->buffer->next =
            mempcpy(part_buffer_room(records->buffer, part.size + 1), part.bytes, part.size);
    if (records->catalog) {
        ARRAY_RESERVE(records->name, records->name.count + part.size);
        memcpy(records->name.at + records->name.count, part.bytes, part.size);
        records->name.count += part.size;
        budget_spend(part.size);
    }
}

void records_end_name(Records *records)
{
    if (records->spells_names)
        put_record_end(records->buffer);
}

/* A plain byte is a letter of a sequence wherever in a line it stands. */
static bool is_plain(uint8_t byte)
{
    return (byte >= 'A' && byte <= '~') || byte == '-';
}

static inline bool pass_line_end(PlainSpan *span)
{
    if (span->from[0] == '\r' && span->from[1] == '\n')
        span->from++;
    else if (span->from[0] != '\n')
        return false;
    span->from++;
    span->lines++;
    return true;
}

static PlainSpan spell_by_table(const uint8_t *spellings, PlainSpan span, bool across_lines)
{
    do
        while (is_plain(*span.from))
            *span.to++ = spellings[*span.from++];
    while (across_lines && pass_line_end(&span));
    return span;
}

/* spelling_of() for a vector. The result is valid only for plain bytes. */
VECTOR_CODE static inline Vector spell_vector(Letters letters, Vector given)
{
    if (letters == LETTERS_ANY_CASE)
        return given;
    if (letters == LETTERS_UPPER_CASE)
        return given - ((Vector)(given - 'a' <= 'z' - 'a') & CASE_BIT);
    const Vector upper = given & (uint8_t)~CASE_BIT;
    const Vector kept = (Vector)((upper == 'A') | (upper == 'C') | (upper == 'G') | (upper == 'T'));
    return (upper & kept) | ('N' & ~kept);
}

/* Whole vectors are stored, and the next line overwrites the excess. Lines mostly have one width,
 * so the test of `tail` is predicted, and a line's loads need not wait for the line before. */
VECTOR_CODE SPECIALISED PlainSpan spell_vectors(Letters letters, PlainSpan span, bool across_lines)
{
    for (unsigned tail = 0;;) {
        const Vector given = load_vector(span.from);
        const Vector spelled = spell_vector(letters, given);
        memcpy(span.to, &spelled, sizeof spelled);
        const uint32_t others = ~lane_bits((Vector)((given - 'A' <= '~' - 'A') | (given == '-')));
        if (!others) {
            span.from += sizeof(Vector);
            span.to += sizeof(Vector);
            continue;
        }
        if (others << (31 - tail) != UINT32_C(1) << 31)
            tail = (unsigned)__builtin_ctz(others);
        span.from += tail;
        span.to += tail;
        if (!across_lines || !pass_line_end(&span))
            return span;
    }
}

VECTOR_CODE static PlainSpan spell_by_vectors(Letters letters, PlainSpan span, bool across_lines)
{
    if (letters == LETTERS_DNA)
        return spell_vectors(LETTERS_DNA, span, across_lines);
    if (letters == LETTERS_UPPER_CASE)
        return spell_vectors(LETTERS_UPPER_CASE, span, across_lines);
    return spell_vectors(LETTERS_ANY_CASE, span, across_lines);
}

/* Copies up to the first byte that is not plain, such as a line end or the 0 after a block. */
static PlainSpan spell_plain(const Records *records, PlainSpan span, bool across_lines)
{
    return records->vectors ? spell_by_vectors(records->letters, span, across_lines)
                            : spell_by_table(records->spellings, span, across_lines);
}

PlainSpan spell_plain_lines(const Records *records, PlainSpan span)
{
    return spell_plain(records, span, true);
}

static PlainSpan begin_span(Records *records, const uint8_t *from, size_t most)
{
    return (PlainSpan){from, part_buffer_room(records->buffer, most + sizeof(Vector)), 0};
}

/* Adds those of the bytes [from, end) that are due to the composition sample. */
static void take_sample(Records *records, const uint8_t *from, const uint8_t *end)
{
    const uint64_t first = records->bytes_given;
    records->bytes_given += (size_t)(end - from);
    while (records->sample && records->sample_start < records->bytes_given) {
        const uint64_t stop = min_u64(records->sample_end, records->bytes_given);
        composition_add(records->sample, from + (records->sample_start - first),
                        stop - records->sample_start);
        records->sample_start = stop;
        if (stop == records->sample_end) {
            records->sample_start += SAMPLE_STRIDE;
            records->sample_end += SAMPLE_STRIDE + LATER_SAMPLE;
        }
    }
}

static void end_span(Records *records, const uint8_t *first, PlainSpan span)
{
    take_sample(records, first, span.from);
    records->length += (size_t)(span.to - records->buffer->next);
    records->buffer->next = span.to;
}

static _Noreturn void refuse_byte(const LineReader *lines, uint8_t byte)
{
    if (byte == '>')
        refuse_line(lines, "a > within a sequence; is it FASTA read as --lines, or were two files "
                           "joined without a line end?");
    refuse_line(lines, "byte \\x%02x within a sequence, which may hold only printable ASCII", byte);
}

void records_add(Records *records, const LineReader *lines, LinePiece piece)
{
    const uint8_t *const end = piece.bytes + piece.size;
    PlainSpan span = begin_span(records, piece.bytes, piece.size);
    if (records->letters == LETTERS_EXACT) {
        span.to = mempcpy(span.to, piece.bytes, piece.size);
        span.from = end;
    } else {
        span = spell_plain(records, span, false);
    }
    for (; span.from < end; span.from++) {
        const uint8_t letter = records->spellings[*span.from];
        if (letter == REFUSED)
            refuse_byte(lines, *span.from);
        if (records->sample && !is_plain(*span.from))
            records->sample->counts[*span.from]++; /* not sampled: a single one may matter */
        *span.to = letter;
        span.to += letter != DROPPED;
    }
    end_span(records, piece.bytes, span);
}

bool records_add_span(Records *records, LineReader *lines)
{
    const uint8_t *const first = lines->block + lines->next;
    if (!is_plain(*first))
        return false;
    const PlainSpan span =
        spell_plain(records, begin_span(records, first, lines->size - lines->next), true);
    end_span(records, first, span);
    line_reader_skip(lines, (size_t)(span.from - first), span.lines);
    return true;
}

void records_end(Records *records)
{
    if (!records->joins)
        put_record_end(records->buffer);
    records_note_end(records);
}

void records_note_end(Records *records)
{
    if (records->catalog)
        catalog_add(records->catalog, (Name){records->name.at, records->name.count},
                    records->length, records->file, records->has_both_strands);
    records->length = records->name.count = 0;
}
