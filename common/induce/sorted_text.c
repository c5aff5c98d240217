/* The sorter knows only bytes. So in a collection the letters are numbered from 1, a separator is
 * the byte 0 and then the digits of its number, and the suffixes that start at a digit are skipped.
 */
#include "common/induce/sorted_text.h"

#include "common/base/message.h"
#include "common/base/numbers.h"
#include "common/base/progress.h"

enum { LOOKAHEAD = 32 };

typedef struct {
    ByteArray bytes;
    Symbol meanings[256];
    size_t digits;          /* of a separator's number */
    uint64_t *is_digit;     /* a bit for each byte; NULL unless the text is a collection */
    U64Array digits_before; /* the rank of each word of `is_digit`; only for samples */
} Encoding;

/* Each letter first occurs in a string. */
static bool has_all_letters(const HeldParse *parse)
{
    bool used[256] = {false};
    for (size_t i = 0; i < parse->letters.count; i++)
        used[parse->letters.at[i]] = true;
    return !memchr(used, false, sizeof used);
}

PlainText write_out_for_sorting(HeldParse *parse)
{
    if (parse->separators && has_all_letters(parse))
        fail(NULL,
             "a collection with all 256 letters cannot be suffix sorted; use --method induce");
    progress_phase("writing out the text");
    return plain_text_of(parse);
}

static void number_letters(const PlainText *text, uint8_t codes[256], Symbol meanings[256])
{
    bool used[256];
    plain_text_letters(text, used);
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
        for (size_t i = plain_record_end(text, record); i-- > plain_record_start(text, record);)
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

static void count_digits(Encoding *encoding)
{
    uint64_t digits = 0;
    for (size_t word = 0; word <= encoding->bytes.count / 64; word++) {
        ARRAY_PUSH(encoding->digits_before, digits);
        digits += (uint64_t)__builtin_popcountll(encoding->is_digit[word]);
    }
}

static inline void put_row(const Encoding *encoding, size_t place, RunSink sink)
{
    uint64_t position = place;
    if (encoding->is_digit && encoding->digits_before.count) {
        const uint64_t lower_bits = encoding->is_digit[place / 64] % (UINT64_C(1) << place % 64);
        position -=
            encoding->digits_before.at[place / 64] + (uint64_t)__builtin_popcountll(lower_bits);
    }
    sink.put(sink.state, (Run){symbol_before(encoding, place), 1}, (Samples){position, position});
}

void sort_bwt(PlainText *text, IndexWidth least_width, RunSink sink)
{
    progress_phase("sorting suffixes");
    Encoding encoding = encode(text);
    const size_t size = encoding.bytes.count;
    const Indexes sorted = sort_suffixes(encoding.bytes.at, size, least_width);
    progress_phase("writing the runs");
    if (sink.wants_samples && encoding.is_digit)
        count_digits(&encoding);
    put_row(&encoding, size, sink);
    for (size_t row = 0; row < size; row++) {
        const size_t later = index_at(sorted, min_u64(row + LOOKAHEAD, size - 1));
        prefetch(encoding.bytes.at + later);
        if (encoding.is_digit)
            prefetch(encoding.is_digit + later / 64);
        if (!is_digit(&encoding, index_at(sorted, row)))
            put_row(&encoding, index_at(sorted, row), sink);
    }
    free(sorted.at);
    free(encoding.is_digit);
    ARRAY_FREE(encoding.digits_before);
    ARRAY_FREE(encoding.bytes);
    ARRAY_FREE(text->separators);
}
