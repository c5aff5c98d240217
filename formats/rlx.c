#include "formats/rlx.h"

#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/base/hash.h"

enum { TABLE_ALIGNMENT = 64, HEADER_HASH_AT = RLX_HEADER_SIZE - 8 };

static const uint8_t magic[RLX_MAGIC_SIZE] = {0x89, 'l', 'z', 'r', 'l', 'x', '\r', '\n'};

/* The transfer_ functions both write and read the header, so its layout is stated only once. */
typedef struct {
    uint8_t *next;
    bool is_writing, is_valid;
} HeaderCursor;

/* Writes `value`, or reads one. Returns that, or `least` if it is out of range. */
static uint64_t transfer_bytes(HeaderCursor *cursor, size_t size, uint64_t value, uint64_t least,
                               uint64_t most)
{
    if (cursor->is_writing)
        store_u64(cursor->next, value);
    else
        value = load_u64(cursor->next) & packed_of_width(size).mask;
    cursor->next += size;
    cursor->is_valid &= least <= value && value <= most;
    return least <= value && value <= most ? value : least;
}

static void transfer(HeaderCursor *cursor, uint64_t *value, uint64_t least, uint64_t most)
{
    *value = transfer_bytes(cursor, 8, *value, least, most);
}

static uint64_t transfer_choice(HeaderCursor *cursor, uint64_t value, uint64_t least, uint64_t most)
{
    return transfer_bytes(cursor, 8, value, least, most);
}

static void transfer_text(HeaderCursor *cursor, TextIdentity *text)
{
    transfer(cursor, &text->n, 1, MAX_TEXT_LENGTH);
    transfer(cursor, &text->separators, 0, min_u64(text->n - 1, MAX_SEPARATORS));
    text->order = (Order)transfer_choice(cursor, text->order, ORDER_BYTES, ORDER_DNA);
    transfer(cursor, &text->fingerprint, 0, UINT64_MAX);
    text->strands = (Strands)transfer_choice(cursor, text->strands, STRANDS_ONE,
                                             text->order == ORDER_DNA ? STRANDS_BOTH : STRANDS_ONE);
}

/* `most` bounds any count of rows. */
static void transfer_search(HeaderCursor *cursor, Index *index, uint64_t most)
{
    MoveTable *lf = &index->lf;
    transfer(cursor, &index->runs, 1, most);
    transfer(cursor, &lf->count, index->runs, most);
    transfer(cursor, &lf->code_count, 1, MOST_CODES);
    transfer(cursor, &lf->offset_bits, 1, MOST_OFFSET_BITS);
    transfer(cursor, &index->kmers.k, 0, (1 << TOEHOLD_STEP_BITS) - 1);
    transfer(cursor, &index->kmers.base, 0, NO_DIGIT);
    transfer(cursor, &index->samples.gap, 1, MOST_SAMPLE_GAP);
    transfer(cursor, &index->samples.count, 1, most);
    transfer(cursor, &index->samples.pieces.count, 0, most);
    transfer(cursor, &index->samples.pieces.shift, 0, 63);
}

static void transfer_parse(HeaderCursor *cursor, StoredText *text, uint64_t most)
{
    transfer(cursor, &text->phrases.count, 0, most);
    transfer(cursor, &text->phrases.shift, 0, 63);
    transfer(cursor, &text->base_count, 0, BASES_A_BYTE * most);
    transfer(cursor, &text->byte_count, 0, most);
}

static void transfer_records(HeaderCursor *cursor, RecordTable *records, uint64_t most)
{
    records->has_names = transfer_choice(cursor, records->has_names, false, true);
    records->letter_case =
        (LetterCase)transfer_choice(cursor, records->letter_case, CASE_UNKNOWN, CASE_UPPER);
    records->form =
        (RecordForm)transfer_choice(cursor, records->form, RECORDS_OF_FASTA, RECORDS_OF_FILES);
    transfer(cursor, &records->starts.count, 0, min_u64(most, UINT32_MAX));
    transfer(cursor, &records->starts.shift, 0, 63);
    transfer(cursor, &records->names.size, 0, most);
    transfer(cursor, &records->file_names.count, records->starts.count > 0, records->starts.count);
    transfer(cursor, &records->file_names.size, 0, most);
    records->names.count = records->starts.count;
}

static void transfer_letters(HeaderCursor *cursor, Index *index)
{
    uint8_t *ranks = index->lf.ranks;
    uint8_t *digits = index->kmers.digits;
    for (size_t code = 1; code < MOST_CODES; code++)
        ranks[code] = (uint8_t)transfer_bytes(cursor, 1, ranks[code], 0, UINT8_MAX);
    digits[SPECIAL_CODE] = digits[ABSENT_CODE] = NO_DIGIT;
    for (size_t code = 1; code < MOST_CODES; code++) {
        digits[code] = (uint8_t)transfer_bytes(cursor, 1, digits[code], 0, UINT8_MAX);
        cursor->is_valid &= digits[code] == NO_DIGIT || digits[code] < index->kmers.base;
    }
}

/* Computes the members that the header does not store. False if the k-mer table is too large. */
static bool derive(Index *index, uint64_t most)
{
    MoveTable *lf = &index->lf;
    lf->code_bits = bit_width(lf->code_count - 1);
    lf->stride = 1;
    set_masks(lf);
    index->sets = code_sets_shape(lf);
    index->text.length = lf->text.n - 1;
    index->kmers.count = 1;
    for (size_t i = 0; i < index->kmers.k; i++)
        if (__builtin_mul_overflow(index->kmers.count, index->kmers.base, &index->kmers.count))
            return false;
    index_derive_alphabet(index);
    return index->kmers.count - 1 < most;
}

static bool is_of_bytes(const Index *index, const Packed *column)
{
    return column == &index->sets.bytes || column == &index->text.bases ||
           column == &index->text.bytes || column == &index->records.names.bytes ||
           column == &index->records.file_names.bytes;
}

/* The tables that packed_alone_at() reads, which needs a width of two bytes or more. */
static bool needs_two_bytes(const Index *index, const IndexTable *table)
{
    return table->columns[0] == &index->lf.heads || table->columns[0] == &index->kmers.firsts;
}

static void transfer_widths(HeaderCursor *cursor, const Index *index, const IndexTable *table)
{
    for (Packed *const *column = table->columns; *column; column++) {
        const uint64_t width =
            transfer_bytes(cursor, 1, (*column)->width, 1U + needs_two_bytes(index, table),
                           is_of_bytes(index, *column) ? 1 : 8);
        if (!cursor->is_writing)
            **column = packed_of_width(width);
    }
}

/* Returns the size of the file, or 0 if the header is invalid. `most` bounds that size. */
static uint64_t transfer_header(HeaderCursor *cursor, Index *index, uint64_t most,
                                RlxExtent extents[INDEX_TABLES])
{
    transfer_text(cursor, &index->lf.text);
    transfer_search(cursor, index, most);
    transfer_parse(cursor, &index->text, most);
    transfer_records(cursor, &index->records, most);
    transfer_letters(cursor, index);
    if (!cursor->is_valid || (!cursor->is_writing && !derive(index, most)))
        return 0;
    IndexTable tables[INDEX_TABLES];
    list_tables(index, tables);
    uint64_t size = RLX_HEADER_SIZE + RLX_CHECKSUM_SIZE;
    for (size_t i = 0; i < INDEX_TABLES; size += extents[i++].room) {
        transfer_widths(cursor, index, &tables[i]);
        uint8_t *bytes = tables[i].columns[0]->bytes;
        const uint64_t row_size = packed_interleave(tables[i].columns, bytes);
        if (tables[i].rows > most)
            return 0;
        const uint64_t room = (tables[i].rows + SPARE_ROWS) * row_size + TABLE_ALIGNMENT - 1;
        extents[i] = (RlxExtent){bytes, tables[i].rows * row_size, room - room % TABLE_ALIGNMENT};
    }
    return cursor->is_valid ? size : 0;
}

/* So that no sum of sizes overflows. */
#define MOST_FILE_SIZE (UINT64_C(1) << 52)

enum { VERSION_AT = RLX_MAGIC_SIZE, SIZE_AT = VERSION_AT + 8, NUMBERS_AT = SIZE_AT + 8 };

void rlx_lay_out(const Index *index, uint8_t header[RLX_HEADER_SIZE],
                 RlxExtent extents[INDEX_TABLES])
{
    Index copy = *index;
    memset(header, 0, RLX_HEADER_SIZE);
    memcpy(header, magic, sizeof magic);
    store_u64(header + VERSION_AT, RLX_VERSION);
    store_u64(header + SIZE_AT, transfer_header(&(HeaderCursor){header + NUMBERS_AT, true, true},
                                                &copy, MOST_FILE_SIZE, extents));
    store_u64(header + HEADER_HASH_AT, hash_bytes(header, HEADER_HASH_AT));
}

bool has_rlx_magic(const uint8_t *bytes, size_t size)
{
    return size >= sizeof magic && memcmp(bytes, magic, sizeof magic) == 0;
}

/* `header` has the file's first bytes, and zeros if it has too few. */
static RlxState read_header(Index *index, uint8_t header[RLX_HEADER_SIZE], uint64_t file_size,
                            RlxExtent extents[INDEX_TABLES])
{
    if (memcmp(header, magic, min_u64(max_u64(file_size, 1), sizeof magic)) != 0)
        return RLX_FOREIGN;
    if (load_u64(header + VERSION_AT) > RLX_VERSION)
        return RLX_LATER_VERSION;
    if (file_size < RLX_HEADER_SIZE)
        return RLX_CUT_SHORT;
    const uint64_t size = load_u64(header + SIZE_AT);
    if (load_u64(header + VERSION_AT) != RLX_VERSION ||
        load_u64(header + HEADER_HASH_AT) != hash_bytes(header, HEADER_HASH_AT))
        return RLX_DAMAGED;
    if (file_size < size)
        return RLX_CUT_SHORT;
    *index = (Index){0};
    const bool is_valid = size == file_size && size <= MOST_FILE_SIZE &&
                          transfer_header(&(HeaderCursor){header + NUMBERS_AT, false, true}, index,
                                          size, extents) == size;
    return is_valid ? RLX_VALID : RLX_DAMAGED;
}

RlxState rlx_map(OpenIndex *open, int descriptor)
{
    struct stat status;
    uint8_t header[RLX_HEADER_SIZE] = {0};
    RlxExtent extents[INDEX_TABLES];
    if (fstat(descriptor, &status) != 0 || pread(descriptor, header, sizeof header, 0) < 0)
        return RLX_SYSTEM_ERROR;
    open->size = (uint64_t)status.st_size;
    const RlxState state = read_header(&open->index, header, open->size, extents);
    if (state != RLX_VALID)
        return state;
    void *bytes = mmap(NULL, open->size, PROT_READ, MAP_SHARED, descriptor, 0);
    if (bytes == MAP_FAILED)
        return RLX_SYSTEM_ERROR;
    open->bytes = bytes;
    open->descriptor = descriptor;
    IndexTable tables[INDEX_TABLES];
    list_tables(&open->index, tables);
    uint8_t *next = open->bytes + RLX_HEADER_SIZE;
    for (size_t i = 0; i < INDEX_TABLES; next += extents[i++].room)
        packed_interleave(tables[i].columns, next);
    return RLX_VALID;
}

void rlx_unmap(OpenIndex *open)
{
    munmap(open->bytes, open->size);
    close(open->descriptor);
}

bool rlx_has_shrunk(const OpenIndex *open)
{
    struct stat status;
    return open->bytes && fstat(open->descriptor, &status) == 0 &&
           (uint64_t)status.st_size < open->size;
}
