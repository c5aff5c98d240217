#include "formats/records.h"

#include <ctype.h>
#include <string.h>

#include "common/base/numbers.h"
#include "common/parse/vector.h"

enum {
    CAPACITY = RELAY_BLOCK_SIZE - sizeof(Vector), /* a whole vector may be stored at its end */
    CASE_BIT = 'a' - 'A',
    DROPPED = 0, /* two spellings that are no letters */
    REFUSED = 1,
};

_Static_assert(sizeof(Vector) <= LINE_SLACK, "a whole vector is loaded at the end of a piece");

static uint8_t spelling_of(Letters letters, uint8_t byte)
{
    if (isspace(byte))
        return DROPPED;
    if (!isgraph(byte) || byte == '>')
        return REFUSED;
    const uint8_t letter = letters >= LETTERS_UPPER_CASE ? (uint8_t)toupper(byte) : byte;
    return letters < LETTERS_DNA || strchr("ACGT", letter) ? letter : 'N';
}

Records records_open(Relay *relay, Letters letters)
{
    Records records = {
        .relay = relay, .letters = letters, .vectors = has_vectors(), .block = relay_block(relay)};
    for (size_t byte = 0; byte < COUNT_OF(records.spellings); byte++)
        records.spellings[byte] = spelling_of(letters, (uint8_t)byte);
    return records;
}

void records_close(Records *records)
{
    relay_send(records->relay, records->used);
    ARRAY_FREE(records->strand);
}

/* Takes the next `size` bytes of the block as written. Afterwards there is room for at least one.
 */
static void advance(Records *records, size_t size)
{
    records->used += size;
    if (records->used < CAPACITY)
        return;
    relay_send(records->relay, records->used);
    records->block = relay_block(records->relay);
    records->used = 0;
}

/* False if a byte is to be dropped or refused, which is left to spell_by_table(). */
VECTOR_CODE static bool spell_by_vectors(Letters letters, const uint8_t *bytes, size_t size,
                                         uint8_t *to)
{
    const Vector lanes = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15,
                          16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31};
    const uint8_t case_bit = letters >= LETTERS_UPPER_CASE ? CASE_BIT : 0;
    const uint8_t keeps_all = letters < LETTERS_DNA ? UINT8_MAX : 0;
    Vector unusual = {0};
    for (size_t i = 0; i < size; i += sizeof(Vector)) {
        const Vector given = load_vector(bytes + i);
        const uint8_t count = (uint8_t)min_u64(size - i, sizeof(Vector));
        unusual |= (Vector)(((given - '!' > '~' - '!') | (given == '>')) & (lanes < count));
        const Vector cased = given - ((Vector)(given - 'a' <= 'z' - 'a') & case_bit);
        const Vector kept =
            (Vector)((cased == 'A') | (cased == 'C') | (cased == 'G') | (cased == 'T')) | keeps_all;
        const Vector spelled = (cased & kept) | ('N' & ~kept);
        memcpy(to + i, &spelled, sizeof spelled);
    }
    return is_zero_vector(unusual);
}

static _Noreturn void refuse_byte(const LineReader *lines, uint8_t byte)
{
    if (byte == '>')
        refuse_line(lines, "a > within a sequence; is it FASTA read as --lines, or were two files "
                           "joined without a line end?");
    refuse_line(lines, "byte \\x%02x within a sequence, which may hold only printable ASCII", byte);
}

static size_t spell_by_table(const Records *records, const LineReader *lines, const uint8_t *bytes,
                             size_t size, uint8_t *to)
{
    size_t count = 0;
    for (size_t i = 0; i < size; i++) {
        const uint8_t letter = records->spellings[bytes[i]];
        if (letter == REFUSED)
            refuse_byte(lines, bytes[i]);
        to[count] = letter;
        count += letter != DROPPED;
    }
    return count;
}

void records_add(Records *records, const LineReader *lines, LinePiece piece)
{
    for (size_t done = 0, size; done < piece.size; done += size) {
        const uint8_t *bytes = piece.bytes + done;
        uint8_t *to = records->block + records->used;
        size_t count = size = min_u64(piece.size - done, CAPACITY - records->used);
        if (records->letters == LETTERS_EXACT)
            memcpy(to, bytes, size);
        else if (!records->vectors || !spell_by_vectors(records->letters, bytes, size, to))
            count = spell_by_table(records, lines, bytes, size, to);
        if (records->letters == LETTERS_BOTH_STRANDS) {
            ARRAY_RESERVE(records->strand, records->length + count);
            memcpy(records->strand.at + records->length, to, count);
        }
        records->length += count;
        advance(records, count);
    }
}

static void add_record_end(Records *records)
{
    records->block[records->used] = RECORD_END;
    advance(records, 1);
}

static void add_reverse_complement(Records *records)
{
    static const uint8_t complements[] = {
        ['A'] = 'T', ['C'] = 'G', ['G'] = 'C', ['N'] = 'N', ['T'] = 'A'};
    for (size_t rest = records->length, size; rest; rest -= size) {
        const uint8_t *last = records->strand.at + rest - 1;
        uint8_t *to = records->block + records->used;
        size = min_u64(rest, CAPACITY - records->used);
        for (size_t i = 0; i < size; i++)
            to[i] = complements[*(last - i)];
        advance(records, size);
    }
}

void records_end(Records *records)
{
    add_record_end(records);
    if (records->letters == LETTERS_BOTH_STRANDS) {
        add_reverse_complement(records);
        add_record_end(records);
    }
    records->length = 0;
}
