#include "formats/catalog.h"

#include <string.h>

#include "common/base/budget.h"
#include "common/base/packed.h"

enum { CASES_A_FORM = 4, LONG_NAME = 1 << 20 };

static const Name no_file = {(const uint8_t *)"-", 1};

static void append_raw(ByteArray *bytes, Name name)
{
    if (name.size >= LONG_NAME) /* too large to charge to the budget afterwards */
        budget_require(name.size);
    ARRAY_RESERVE(*bytes, bytes->count + name.size);
    if (name.size)
        memcpy(bytes->at + bytes->count, name.bytes, name.size);
    bytes->count += name.size;
}

static const char hex_digits[] = "0123456789abcdef";

static inline bool is_control(uint8_t byte)
{
    return byte < ' ' || byte == 0x7f;
}

/* is_control() for eight bytes at once. */
static inline bool has_control(uint64_t word)
{
    const uint64_t ones = UINT64_MAX / 0xff;
    const uint64_t low = word & 0x7f * ones;
    return ((low + ones) | ~(low + (0x80 - ' ') * ones)) & ~word & 0x80 * ones;
}

uint8_t *put_printed_name(uint8_t *next, Name name)
{
    for (size_t done = 0; name.size >= 8; done += 8) {
        done = min_u64(done, name.size - 8);
        const uint64_t word = load_u64(name.bytes + done);
        if (has_control(word))
            break;
        store_u64(next + done, word);
        if (done == name.size - 8)
            return next + name.size;
    }
    for (size_t i = 0; i < name.size; i++) {
        const uint8_t byte = name.bytes[i];
        if (is_control(byte))
            next =
                mempcpy(next, (char[]){'\\', 'x', hex_digits[byte / 16], hex_digits[byte % 16]}, 4);
        else
            *next++ = byte;
    }
    return next;
}

void append_name(ByteArray *line, Name name)
{
    ARRAY_RESERVE(*line, line->count + MOST_PRINTED_SIZE * name.size);
    line->count = (size_t)(put_printed_name(line->at + line->count, name) - line->at);
}

bool name_is_given(Name name, Name given)
{
    size_t next = 0;
    for (size_t i = 0, size; i < name.size; i++, next += size) {
        uint8_t form[MOST_PRINTED_SIZE] = {name.bytes[i]};
        size = next < given.size && given.bytes[next] == *form
                   ? 1
                   : (size_t)(put_printed_name(form, (Name){name.bytes + i, 1}) - form);
        if (given.size - next < size || memcmp(given.bytes + next, form, size) != 0)
            return false;
    }
    return next == given.size;
}

Name unescape_name(ByteArray *buffer, Name printed)
{
    ARRAY_RESERVE(*buffer, printed.size);
    size_t size = 0;
    for (const uint8_t *next = printed.bytes, *end = next + printed.size; next < end; size++) {
        const bool may_escape = end - next >= MOST_PRINTED_SIZE && memcmp(next, "\\x", 2) == 0;
        const char *high = may_escape && next[2] ? strchr(hex_digits, next[2]) : NULL;
        const char *low = high && next[3] ? strchr(hex_digits, next[3]) : NULL;
        const uint8_t byte = low ? (uint8_t)((high - hex_digits) * 16 + (low - hex_digits)) : ' ';
        buffer->at[size] = is_control(byte) ? byte : *next;
        next += is_control(byte) ? MOST_PRINTED_SIZE : 1;
    }
    return (Name){buffer->at, size};
}

Name record_name(const Catalog *catalog, size_t record)
{
    const uint64_t start = record ? catalog->records.at[record - 1].name_end : 0;
    return (Name){catalog->names.at + start, catalog->records.at[record].name_end - start};
}

Name file_name(const Catalog *catalog, size_t file)
{
    const uint64_t start = file ? catalog->file_ends.at[file - 1] : 0;
    return (Name){catalog->file_names.at + start, catalog->file_ends.at[file] - start};
}

Strands catalog_strands(const Catalog *catalog)
{
    for (size_t i = 0; i < catalog->records.count; i++)
        if (!catalog->records.at[i].has_both_strands)
            return STRANDS_ONE;
    return STRANDS_BOTH;
}

bool catalog_fits(const Catalog *catalog, const U64Array *separators)
{
    size_t next = 0;
    for (size_t i = 0; i < catalog->records.count; i++) {
        const Record *record = &catalog->records.at[i];
        if (next + record->has_both_strands >= separators->count ||
            separators->at[next] != record->start + record->length ||
            separators->at[next + record->has_both_strands] != end_of_record(record) - 1)
            return false;
        next += 1U + record->has_both_strands;
    }
    return true;
}

/* The name that catalog_add() was given. */
static Name given_name(const Catalog *catalog, size_t record)
{
    return catalog->records.at[record].is_numbered ? (Name){0} : record_name(catalog, record);
}

/* Building */

static uint32_t enter_file(Catalog *catalog, Name file)
{
    const size_t count = catalog->file_ends.count;
    if (!count || !names_are_equal(file, file_name(catalog, count - 1))) {
        append_raw(&catalog->file_names, file);
        ARRAY_PUSH(catalog->file_ends, catalog->file_names.count);
        budget_spend(file.size + sizeof(uint64_t));
    }
    return (uint32_t)catalog->file_ends.count - 1;
}

void catalog_add(Catalog *catalog, Name name, uint64_t length, Name file, bool has_both_strands)
{
    ByteArray *names = &catalog->names;
    if (name.size) {
        append_raw(names, name);
    } else {
        ARRAY_RESERVE(*names, names->count + MAX_DECIMAL_SIZE);
        const uint8_t *end = put_decimal(names->at + names->count, catalog->records.count + 1);
        names->count = (size_t)(end - names->at);
    }
    const Record record = {.start = catalog_end(catalog),
                           .length = length,
                           .name_end = catalog->names.count,
                           .file = enter_file(catalog, file),
                           .has_both_strands = has_both_strands,
                           .is_numbered = !name.size};
    ARRAY_PUSH(catalog->records, record);
    budget_spend(sizeof record + max_u64(name.size, sizeof(uint64_t)));
}

void catalog_add_from(Catalog *catalog, const Catalog *other, size_t record, bool has_both_strands)
{
    const Record *own = &other->records.at[record];
    catalog_add(catalog, given_name(other, record), own->length, file_name(other, own->file),
                has_both_strands);
}

/* Updates the catalog's letter case before it gets records whose case is `added`. */
static void mix_case(Catalog *catalog, LetterCase added)
{
    if (!catalog->records.count || catalog->letter_case == CASE_UPPER || added == CASE_KEPT)
        catalog->letter_case = added;
}

void catalog_add_numbered(Catalog *catalog, const uint64_t *separators, size_t count,
                          bool has_both_strands, LetterCase letter_case)
{
    if (count)
        mix_case(catalog, letter_case);
    for (size_t i = 0; i < count; i += 1U + has_both_strands)
        catalog_add(catalog, (Name){0}, separators[i] - catalog_end(catalog), no_file,
                    has_both_strands);
}

Catalog catalog_by_numbers(const uint64_t *separators, size_t count, bool has_both_strands)
{
    Catalog catalog = {0};
    catalog_add_numbered(&catalog, separators, count, has_both_strands, CASE_UNKNOWN);
    return catalog;
}

void catalog_take(Catalog *catalog, Catalog *more)
{
    if (!catalog->records.count) {
        *catalog = *more;
        *more = (Catalog){0};
    }
    if (more->records.count)
        mix_case(catalog, more->letter_case);
    for (size_t i = 0; i < more->records.count; i++)
        catalog_add_from(catalog, more, i, more->records.at[i].has_both_strands);
    catalog_free(more);
}

void catalog_free(Catalog *catalog)
{
    free(catalog->records.at);
    free(catalog->names.at);
    free(catalog->file_names.at);
    free(catalog->file_ends.at);
    *catalog = (Catalog){0};
}

/* Writing */

static void put_varint(ByteArray *bytes, uint64_t number)
{
    ARRAY_RESERVE(*bytes, bytes->count + MAX_VARINT_SIZE);
    bytes->count += encode_varint(bytes->at + bytes->count, number);
}

static void put_string(ByteArray *bytes, Name string)
{
    put_varint(bytes, string.size);
    append_raw(bytes, string);
}

static void put_name(ByteArray *bytes, Name name, Name previous)
{
    size_t shared = 0;
    while (shared < min_u64(name.size, previous.size) &&
           name.bytes[shared] == previous.bytes[shared])
        shared++;
    put_varint(bytes, shared);
    put_string(bytes, shared ? (Name){name.bytes + shared, name.size - shared} : name);
}

static size_t end_of_group(const Catalog *catalog, size_t first)
{
    const Record *records = catalog->records.at;
    size_t end = first;
    while (end < catalog->records.count && records[end].file == records[first].file &&
           records[end].has_both_strands == records[first].has_both_strands)
        end++;
    return end;
}

ByteArray catalog_encode(const Catalog *catalog)
{
    const Record *records = catalog->records.at;
    ByteArray bytes = {0};
    put_varint(&bytes, catalog->form * (uint64_t)CASES_A_FORM + catalog->letter_case);
    for (size_t i = 0; i < catalog->records.count;) {
        const size_t end = end_of_group(catalog, i);
        put_varint(&bytes, end - i);
        put_varint(&bytes, 1U + records[i].has_both_strands);
        put_string(&bytes, file_name(catalog, records[i].file));
        for (Name previous = {0}; i < end; previous = given_name(catalog, i++)) {
            put_varint(&bytes, records[i].length);
            put_name(&bytes, given_name(catalog, i), previous);
            budget_spend(MAX_VARINT_SIZE + record_name(catalog, i).size);
        }
    }
    put_varint(&bytes, 0);
    return bytes;
}

/* Reading. After an error every varint reads as 0, which ends every loop. */

typedef struct {
    const uint8_t *next, *end;
    uint64_t symbols, separators; /* of the text, not yet assigned to a record */
    ByteArray name;
    const char *fault;
} Decoding;

static bool require(Decoding *decoding, bool condition, const char *fault)
{
    if (!condition && !decoding->fault)
        decoding->fault = fault;
    return !decoding->fault;
}

static uint64_t get_varint(Decoding *decoding)
{
    uint64_t number = 0;
    for (uint32_t shift = 0; require(decoding, decoding->next < decoding->end, "ends too early");
         shift += 7) {
        const uint8_t byte = *decoding->next++;
        number |= (uint64_t)(byte & 0x7f) << shift;
        if (require(decoding, shift < 63 || byte <= 1, "has a number of more than 64 bits") &&
            byte < 0x80)
            return number;
    }
    return 0;
}

static Name get_string(Decoding *decoding)
{
    const uint64_t size = get_varint(decoding);
    if (!require(decoding, size <= (size_t)(decoding->end - decoding->next), "ends too early"))
        return (Name){0};
    decoding->next += size;
    return (Name){decoding->next - size, size};
}

static Name get_name(Decoding *decoding)
{
    const uint64_t shared = get_varint(decoding);
    if (require(decoding, shared <= decoding->name.count, "has a name that shares too much"))
        decoding->name.count = shared;
    append_raw(&decoding->name, get_string(decoding));
    return (Name){decoding->name.at, decoding->name.count};
}

static void get_group(Decoding *decoding, uint64_t count, Catalog *catalog)
{
    const uint64_t strands = get_varint(decoding);
    const Name file = get_string(decoding);
    if (!require(decoding, strands == 1 || strands == 2, "has neither one strand nor two") ||
        !require(decoding, count <= decoding->separators / strands, "has too many records"))
        return;
    decoding->separators -= count * strands;
    for (decoding->name.count = 0; count; count--) {
        const uint64_t length = get_varint(decoding);
        const Name name = get_name(decoding);
        if (!require(decoding, length < decoding->symbols / strands, "has too many letters"))
            return;
        decoding->symbols -= (length + 1) * strands;
        catalog_add(catalog, name, length, file, strands == 2);
    }
}

const char *catalog_decode(Catalog *catalog, const ByteArray *bytes, const TextIdentity *text)
{
    Decoding decoding = {.next = bytes->at,
                         .end = bytes->at + bytes->count,
                         .symbols = minus_or_zero(text->n, 1),
                         .separators = text->separators};
    const uint64_t reading = get_varint(&decoding);
    if (require(&decoding, reading % CASES_A_FORM <= CASE_UPPER,
                "has an unknown case of letters") &&
        require(&decoding, reading / CASES_A_FORM <= RECORDS_OF_FILES,
                "has an unknown form of records")) {
        catalog->letter_case = (LetterCase)(reading % CASES_A_FORM);
        catalog->form = (RecordForm)(reading / CASES_A_FORM);
    }
    for (uint64_t count; (count = get_varint(&decoding)) != 0;)
        get_group(&decoding, count, catalog);
    require(&decoding, !decoding.separators, "has too few records");
    require(&decoding, !decoding.symbols, "has too few letters");
    require(&decoding, decoding.next == decoding.end, "is followed by more data");
    ARRAY_FREE(decoding.name);
    return decoding.fault;
}
