#include "common/parse/plain_text.h"

#include <string.h>

#include "common/base/fingerprinter.h"
#include "common/base/numbers.h"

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

static void put_string(void *state, const uint8_t *ranks, size_t count)
{
    ByteArray *letters = &((PlainText *)state)->letters;
    memcpy(letters->at + letters->count, ranks, count);
    letters->count += count;
}

PhraseSink plain_text_sink(PlainText *text)
{
    return (PhraseSink){put_phrase, text, put_string};
}

TextIdentity plain_text_identity(const PlainText *text, Order order)
{
    Fingerprinter *printer = fingerprinter_create(ORDER_BYTES); /* the letters are ranks */
    uint64_t value = 0;
    for (size_t record = 0; record <= text->separators.count; record++) {
        const size_t start = plain_record_start(text, record);
        const Symbol end = record < text->separators.count ? (Symbol)record + 1 : TERMINATOR;
        value = print_with_letters(printer, value, text->letters.at + start,
                                   plain_record_end(text, record) - start);
        value = print_with_symbol(value, end);
    }
    free(printer);
    return (TextIdentity){text->letters.count + 1, text->separators.count, value, order,
                          STRANDS_UNSTATED};
}

void plain_text_letters(const PlainText *text, bool used[256])
{
    memset(used, false, 256 * sizeof *used);
    for (size_t record = 0; record <= text->separators.count; record++)
        for (size_t i = plain_record_start(text, record), end = plain_record_end(text, record);
             i < end; i++)
            used[text->letters.at[i]] = true;
}
