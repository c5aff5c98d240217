#include "formats/text/records.h"

#include <ctype.h>
#include <string.h>

#include "common/base/budget.h"
#include "common/base/numbers.h"
#include "common/parse/vector.h"

enum {
    CASE_BIT = 'a' - 'A',
    DROPPED = 0, /* two spellings that are no letters */
    REFUSED = 1,
};

/* A file's first letters are sampled, and then one in a thousand, which takes no time to speak of.
 */
enum { FIRST_SAMPLE = 1 << 10, LATER_SAMPLE = 1 << 7, SAMPLE_GAP = 1 << 17 };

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

static inline bool pass_line_end(PlainRun *run)
{
    if (run->from[0] == '\r' && run->from[1] == '\n')
        run->from++;
    else if (run->from[0] != '\n')
        return false;
    run->from++;
    run->lines++;
    return true;
}

static PlainRun spell_by_table(const uint8_t *spellings, PlainRun run, bool across_lines)
{
    do
        while (is_plain(*run.from))
            *run.to++ = spellings[*run.from++];
    while (across_lines && pass_line_end(&run));
    return run;
}

/* Right for the plain bytes. */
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
VECTOR_CODE SPECIALISED PlainRun spell_vectors(Letters letters, PlainRun run, bool across_lines)
{
    for (unsigned tail = 0;;) {
        const Vector given = load_vector(run.from);
        const Vector spelled = spell_vector(letters, given);
        memcpy(run.to, &spelled, sizeof spelled);
        const uint32_t others = ~lane_bits((Vector)((given - 'A' <= '~' - 'A') | (given == '-')));
        if (!others) {
            run.from += sizeof(Vector);
            run.to += sizeof(Vector);
            continue;
        }
        if (others << (31 - tail) != UINT32_C(1) << 31)
            tail = (unsigned)__builtin_ctz(others);
        run.from += tail;
        run.to += tail;
        if (!across_lines || !pass_line_end(&run))
            return run;
    }
}

VECTOR_CODE static PlainRun spell_by_vectors(Letters letters, PlainRun run, bool across_lines)
{
    if (letters == LETTERS_DNA)
        return spell_vectors(LETTERS_DNA, run, across_lines);
    if (letters == LETTERS_UPPER_CASE)
        return spell_vectors(LETTERS_UPPER_CASE, run, across_lines);
    return spell_vectors(LETTERS_ANY_CASE, run, across_lines);
}

/* Spells up to the first byte that is not plain. A line's end and a block's are such. */
static PlainRun spell_plain(const Records *records, PlainRun run, bool across_lines)
{
    return records->vectors ? spell_by_vectors(records->letters, run, across_lines)
                            : spell_by_table(records->spellings, run, across_lines);
}

PlainRun spell_plain_lines(const Records *records, PlainRun run)
{
    return spell_plain(records, run, true);
}

static PlainRun begin_run(Records *records, const uint8_t *from, size_t most)
{
    return (PlainRun){from, part_buffer_room(records->buffer, most + sizeof(Vector)), 0};
}

/* Takes some of the bytes [from, end). */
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
            records->sample_start += SAMPLE_GAP;
            records->sample_end += SAMPLE_GAP + LATER_SAMPLE;
        }
    }
}

static void end_run(Records *records, const uint8_t *first, PlainRun run)
{
    take_sample(records, first, run.from);
    records->length += (size_t)(run.to - records->buffer->next);
    records->buffer->next = run.to;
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
    PlainRun run = begin_run(records, piece.bytes, piece.size);
    if (records->letters == LETTERS_EXACT) {
        run.to = mempcpy(run.to, piece.bytes, piece.size);
        run.from = end;
    } else {
        run = spell_plain(records, run, false);
    }
    for (; run.from < end; run.from++) {
        const uint8_t letter = records->spellings[*run.from];
        if (letter == REFUSED)
            refuse_byte(lines, *run.from);
        if (records->sample && !is_plain(*run.from))
            records->sample->counts[*run.from]++; /* all of these, since one may tell */
        *run.to = letter;
        run.to += letter != DROPPED;
    }
    end_run(records, piece.bytes, run);
}

bool records_add_run(Records *records, LineReader *lines)
{
    const uint8_t *const first = lines->block + lines->next;
    if (!is_plain(*first))
        return false;
    const PlainRun run =
        spell_plain(records, begin_run(records, first, lines->size - lines->next), true);
    end_run(records, first, run);
    line_reader_skip(lines, (size_t)(run.from - first), run.lines);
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
