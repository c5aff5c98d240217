/* The sorter knows only bytes. So in a collection the letters are numbered from 1, a separator is
 * the byte 0 and then the digits of its number, and the suffixes that start at a digit are skipped.
 */
#include "common/induce/plain_text.h"

#include <string.h>

#include "common/base/hash.h"
#include "common/base/progress.h"

enum { LOOKAHEAD = 32, PRINT_BLOCK = 16 };

PlainText plain_text_create(uint64_t length)
{
    PlainText text = {{0}, {0}};
    ARRAY_RESERVE(text.letters, length);
    return text;
}

static void put_phrase(void *state, Phrase phrase)
{
    PlainText *text = state;
    ByteArray *letters = &text->letters;
    if (!phrase.length) {
        if (!is_letter((Symbol)phrase.source))
            ARRAY_PUSH(text->separators, letters->count);
        letters->at[letters->count++] =
            is_letter((Symbol)phrase.source) ? (uint8_t)phrase.source : 0;
    }
    while (phrase.length) { /* a copy that overlaps itself doubles */
        const uint64_t length = min_u64(phrase.length, letters->count - phrase.source);
        memcpy(letters->at + letters->count, letters->at + phrase.source, length);
        letters->count += length;
        phrase.length -= length;
    }
}

PhraseSink plain_text_sink(PlainText *text)
{
    return (PhraseSink){put_phrase, text};
}

static size_t record_start(const PlainText *text, size_t record)
{
    return record ? text->separators.at[record - 1] + 1 : 0;
}

static size_t record_end(const PlainText *text, size_t record)
{
    return record < text->separators.count ? text->separators.at[record] : text->letters.count;
}

/* A block's products do not wait for each other. */
static uint64_t print_letters(uint64_t value, const uint8_t *letters, size_t count,
                              const uint64_t powers[PRINT_BLOCK + 1])
{
    while (count) {
        const size_t size = min_u64(count, PRINT_BLOCK);
        uint128_t sum = 0;
        for (size_t i = 0; i < size; i++)
            sum += (uint128_t)fingerprint_of_symbol(FIRST_LETTER + letters[i]).value *
                   powers[size - 1 - i];
        value = fingerprint_multiply_add(value, powers[size], fingerprint_reduce(sum));
        letters += size;
        count -= size;
    }
    return value;
}

TextIdentity plain_text_identity(const PlainText *text, Order order)
{
    uint64_t powers[PRINT_BLOCK + 1] = {1};
    for (size_t i = 1; i <= PRINT_BLOCK; i++)
        powers[i] = fingerprint_multiply_add(powers[i - 1], FINGERPRINT_BASE, 0);
    uint64_t value = 0;
    for (size_t record = 0; record <= text->separators.count; record++) {
        const size_t start = record_start(text, record);
        const Symbol end = record < text->separators.count ? (Symbol)record + 1 : TERMINATOR;
        value = print_letters(value, text->letters.at + start, record_end(text, record) - start,
                              powers);
        value = fingerprint_multiply_add(value, FINGERPRINT_BASE, fingerprint_of_symbol(end).value);
    }
    return (TextIdentity){text->letters.count + 1, text->separators.count, value, order};
}

typedef struct {
    ByteArray bytes;
    Symbol meanings[256];
    size_t digits;      /* of a separator's number */
    uint64_t *is_digit; /* a bit for each byte; NULL unless the text is a collection */
} Encoding;

static void number_letters(const PlainText *text, uint8_t codes[256], Symbol meanings[256])
{
    bool used[256] = {false};
    for (size_t record = 0; record <= text->separators.count; record++)
        for (size_t i = record_start(text, record); i < record_end(text, record); i++)
            used[text->letters.at[i]] = true;
    uint8_t code = 0;
    for (uint32_t rank = 0; rank < 256; rank++)
        if (used[rank])
            meanings[codes[rank] = ++code] = FIRST_LETTER + rank;
}

/* Works in place, from the last record to the first. */
static Encoding encode_collection(PlainText *text)
{
    const size_t separators = text->separators.count;
    Encoding encoding = {.digits = (bit_width(separators) + 7) / 8};
    uint8_t codes[256] = {0};
    number_letters(text, codes, encoding.meanings);
    size_t place = text->letters.count + separators * encoding.digits;
    ARRAY_RESERVE(text->letters, place);
    encoding.bytes = text->letters;
    encoding.bytes.count = place;
    encoding.is_digit = allocate_zeroed(place / 64 + 1, sizeof *encoding.is_digit);
    uint8_t *bytes = encoding.bytes.at;
    for (size_t record = separators;; record--) {
        for (size_t i = record_end(text, record); i-- > record_start(text, record);)
            bytes[--place] = codes[bytes[i]];
        if (!record)
            return encoding;
        for (size_t digit = 0; digit < encoding.digits; digit++) {
            bytes[--place] = (uint8_t)(record >> 8 * digit);
            encoding.is_digit[place / 64] |= UINT64_C(1) << place % 64;
        }
        bytes[--place] = 0;
    }
}

static Encoding encode(PlainText *text)
{
    if (text->separators.count)
        return encode_collection(text);
    Encoding encoding = {.bytes = text->letters};
    for (uint32_t rank = 0; rank < 256; rank++)
        encoding.meanings[rank] = FIRST_LETTER + rank;
    return encoding;
}

static inline bool is_digit(const Encoding *encoding, size_t place)
{
    return encoding->is_digit && encoding->is_digit[place / 64] >> place % 64 & 1;
}

static inline Symbol symbol_before(const Encoding *encoding, size_t place)
{
    if (!place)
        return TERMINATOR;
    if (!is_digit(encoding, place - 1))
        return encoding->meanings[encoding->bytes.at[place - 1]];
    Symbol separator = 0;
    for (size_t i = place - encoding->digits; i < place; i++)
        separator = separator << 8 | encoding->bytes.at[i];
    return separator;
}

void sort_bwt(PlainText *text, IndexWidth least_width, RunSink sink)
{
    progress_phase("sorting suffixes");
    Encoding encoding = encode(text);
    const size_t size = encoding.bytes.count;
    const Indexes sorted = sort_suffixes(
        encoding.bytes.at, size, least_width == INDEX_64_BITS ? least_width : index_width(size));
    progress_phase("writing the runs");
    sink.put(sink.state, (Run){symbol_before(&encoding, size), 1});
    for (size_t row = 0; row < size; row++) {
        const size_t later = index_at(sorted, min_u64(row + LOOKAHEAD, size - 1));
        prefetch(encoding.bytes.at + later);
        if (encoding.is_digit)
            prefetch(encoding.is_digit + later / 64);
        if (!is_digit(&encoding, index_at(sorted, row)))
            sink.put(sink.state, (Run){symbol_before(&encoding, index_at(sorted, row)), 1});
    }
    free(sorted.at);
    free(encoding.is_digit);
    ARRAY_FREE(encoding.bytes);
    ARRAY_FREE(text->separators);
}
