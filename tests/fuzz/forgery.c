#include "tests/fuzz/forgery.h"

#include "formats/container.h"
#include "tests/fuzz/fuzz.h"
#include "tests/fuzz/mutate.h"

enum { MAGIC_SIZE = 8, CONTEXT_NUMBERS = 5, REPETITION_NUMBERS = 8, TERMINATOR_CODE = 256 };

typedef struct {
    Kind kind;
    Fields header, trailer;
    RawRecordArray records;
    ByteArray catalog;
} File;

/* It checks nothing, and reads zeros past the end. */
typedef struct {
    const uint8_t *bytes;
    size_t next, size;
} Cursor;

static size_t numbers_in_record(const File *file, uint64_t first_number)
{
    switch (file->kind) {
    case KIND_SLP:
        return first_number ? 3 : 2;
    case KIND_SSS:
        return file->records.count < file->header.at[FIELD_CONTEXTS] ? CONTEXT_NUMBERS
                                                                     : REPETITION_NUMBERS;
    case KIND_PATCH:
        return 3;
    case KIND_RLBWT:
        return !file->header.at[FIELD_SAMPLES] ? 2 : first_number / 2 > 1 ? 4 : 3;
    default:
        return 2;
    }
}

static bool is_string(const File *file, const RawRecord *record)
{
    return file->kind == KIND_LZ && file->header.at[FIELD_STRINGS] && record->at[0] &&
           !record->at[1];
}

static uint64_t get_byte(Cursor *cursor)
{
    return cursor->next++ < cursor->size ? cursor->bytes[cursor->next - 1] : 0;
}

static uint64_t get_number(Cursor *cursor)
{
    uint64_t number = 0;
    for (uint64_t shift = 0, byte = 0x80; byte >= 0x80 && shift < 64; shift += 7)
        number |= ((byte = get_byte(cursor)) & 0x7f) << shift;
    return number;
}

static void get_fields(Cursor *cursor, Fields *fields)
{
    for (uint64_t field; (field = get_number(cursor)) != 0;)
        fields->at[field % FIELD_LIMIT] = get_number(cursor);
}

/* A string becomes its letters. */
static void get_record(Cursor *cursor, File *file)
{
    RawRecord record = {{get_number(cursor)}, 1};
    while (record.count < numbers_in_record(file, record.at[0]))
        record.at[record.count++] = get_number(cursor);
    if (file->kind == KIND_RLBWT && file->header.at[FIELD_THRESHOLDS] &&
        (record.at[record.count++] = get_number(cursor)))
        record.at[record.count++] = get_number(cursor);
    if (!is_string(file, &record))
        ARRAY_PUSH(file->records, record);
    else
        for (uint64_t i = 0; i < record.at[0] && cursor->next < cursor->size; i++)
            ARRAY_PUSH(file->records, (RawRecord){{0, get_byte(cursor)}, 2});
}

static bool load(Cursor cursor, File *file)
{
    file->kind = (Kind)(get_number(&cursor) % KIND_LIMIT);
    get_number(&cursor); /* the version */
    get_fields(&cursor, &file->header);
    for (uint64_t size; (size = get_number(&cursor)) != 0;)
        for (const size_t end = cursor.next + min_u64(size, cursor.size); cursor.next < end;)
            get_record(&cursor, file);
    get_number(&cursor); /* the count */
    get_fields(&cursor, &file->trailer);
    if (cursor.next < cursor.size)
        append_bytes(&file->catalog, cursor.bytes + cursor.next, cursor.size - cursor.next);
    return cursor.next <= cursor.size;
}

/* A rank below 128 is written as a number is, so a short string can be a RawRecord. */
static void gather_strings(File *file)
{
    file->header.at[FIELD_STRINGS] = 1;
    RawRecord *records = file->records.at;
    size_t count = 0;
    for (size_t i = 0; i < file->records.count; i++) {
        const RawRecord record = records[i];
        if (record.at[0] || record.at[1] >= 128) {
            records[count++] = record;
        } else if (count && is_string(file, &records[count - 1]) &&
                   records[count - 1].count < MAX_RECORD_NUMBERS) {
            RawRecord *string = &records[count - 1];
            string->at[0]++;
            string->at[string->count++] = record.at[1];
        } else {
            records[count++] = (RawRecord){{1, 0, record.at[1]}, 3};
        }
    }
    file->records.count = count;
}

static void mend_grammar(File *file)
{
    uint64_t *lengths = allocate_zeroed(file->records.count, sizeof *lengths);
    for (size_t id = 0; id < file->records.count; id++) {
        RawRecord *rule = &file->records.at[id];
        const uint64_t left = rule->at[1] - 1 < id ? lengths[id - rule->at[1]] : 0;
        const uint64_t right = rule->at[2] - 1 < id ? lengths[id - rule->at[2]] : 0;
        const bool power = rule->at[0] % 2 && file->header.at[FIELD_GRAMMAR] == 1;
        lengths[id] = !rule->at[0] ? 1 : power ? left * rule->at[2] : left + right;
        rule->count = numbers_in_record(file, rule->at[0]);
        file->header.at[FIELD_N] = lengths[id];
    }
    free(lengths);
}

/* Makes the fields agree with the records. */
static void mend(File *file)
{
    uint64_t spans = 0, separators = 0, contexts = 0, rows = 0, open = 0;
    for (size_t i = 0; i < file->records.count; i++) {
        const RawRecord *record = &file->records.at[i];
        spans += max_u64(record->at[0], 1);
        separators += !record->at[0] && record->at[1] > TERMINATOR_CODE;
        contexts += record->count == CONTEXT_NUMBERS;
        rows += record->at[0] / 2;
        open += record->at[file->kind == KIND_PATCH] % 2;
    }
    switch (file->kind) {
    case KIND_LZ:
        file->trailer.at[FIELD_N] = spans;
        file->trailer.at[FIELD_SEPARATORS] = separators;
        break;
    case KIND_SLP:
        mend_grammar(file);
        break;
    case KIND_SSS:
        file->header.at[FIELD_CONTEXTS] = contexts;
        break;
    case KIND_PATCH:
        file->header.at[FIELD_OPEN] = open;
        break;
    default:
        file->header.at[FIELD_N] = rows;
        file->trailer.at[FIELD_OPEN] = open;
    }
}

static void append_number(ByteArray *bytes, uint64_t number)
{
    uint8_t encoded[MAX_VARINT_SIZE + 1];
    append_bytes(bytes, encoded, encode_varint(encoded, number));
}

static void append_fields(ByteArray *bytes, const Fields *fields)
{
    for (Field field = FIELD_N; field < FIELD_LIMIT; field++) {
        if (fields->at[field]) {
            append_number(bytes, field);
            append_number(bytes, fields->at[field]);
        }
    }
    append_number(bytes, 0);
}

static ByteArray content_of(Random *random, const File *file)
{
    ByteArray bytes = {0};
    ByteArray block = {0};
    append_text(&bytes, "\x89lzbwt\r\n");
    append_number(&bytes, file->kind);
    append_number(&bytes, FORMAT_VERSION);
    append_fields(&bytes, &file->header);
    uint64_t count = 0;
    for (size_t i = 0; i < file->records.count; i++) {
        count += is_string(file, &file->records.at[i]) ? file->records.at[i].at[0] : 1;
        for (size_t j = 0; j < file->records.at[i].count; j++)
            append_number(&block, file->records.at[i].at[j]);
        if (i + 1 == file->records.count || one_in(random, 64)) {
            append_number(&bytes, block.count);
            append_bytes(&bytes, block.at, block.count);
            block.count = 0;
        }
    }
    append_number(&bytes, 0);
    append_number(&bytes, count);
    append_fields(&bytes, &file->trailer);
    if (file->catalog.count)
        append_bytes(&bytes, file->catalog.at, file->catalog.count);
    ARRAY_FREE(block);
    return bytes;
}

static void mutate_file(Random *random, File *file)
{
    ByteArray *catalog = &file->catalog;
    if (file->kind == KIND_LZ && one_in(random, 2))
        gather_strings(file);
    if (one_in(random, 8)) {
        Fields *fields = one_in(random, 4) ? &file->trailer : &file->header;
        uint64_t *field = &fields->at[FIELD_N + random_below(random, FIELD_LIMIT - FIELD_N)];
        *field = mutate_number(random, *field);
    } else if (catalog->count && one_in(random, 2)) {
        catalog->count = LLVMFuzzerMutate(catalog->at, catalog->count, catalog->capacity);
    } else {
        mutate_records(random, &file->records);
        if (!one_in(random, 8))
            mend(file);
    }
}

size_t forge(Random *random, uint8_t *bytes, size_t size, size_t room)
{
    File file = {0};
    ByteArray forged = {0};
    if (load((Cursor){bytes, MAGIC_SIZE, size}, &file)) {
        mutate_file(random, &file);
        forged = content_of(random, &file);
    }
    size = forged.count <= room ? forged.count : 0;
    if (size)
        memcpy(bytes, forged.at, size);
    ARRAY_FREE(forged);
    ARRAY_FREE(file.records);
    ARRAY_FREE(file.catalog);
    return size;
}
