#include "common/parse/phrase_log.h"

#include <string.h>

#include "common/base/numbers.h"
#include "common/base/progress.h"

/* A literal is one varint, which is odd, and a copy two. A string is 0, its size and its ranks. */
void log_phrase(PhraseLog *log, Phrase phrase)
{
    ByteArray *bytes = &log->bytes;
    ARRAY_RESERVE(*bytes, bytes->count + 2 * (size_t)MAX_VARINT_SIZE);
    log->length += phrase_span(phrase);
    log->phrases++;
    if (phrase.length) {
        bytes->count += encode_varint(bytes->at + bytes->count, 2 * phrase.length);
        bytes->count += encode_varint(bytes->at + bytes->count, phrase.source);
        return;
    }
    if (is_letter((Symbol)phrase.source))
        log->has_letter[(uint8_t)phrase.source] = true;
    else
        log->separators++;
    bytes->count += encode_varint(bytes->at + bytes->count, 2 * (phrase.source ^ FIRST_LETTER) + 1);
}

static void put_phrase(void *log, Phrase phrase)
{
    log_phrase(log, phrase);
}

static void put_string(void *state, const uint8_t *ranks, size_t count)
{
    PhraseLog *log = state;
    ByteArray *bytes = &log->bytes;
    ARRAY_RESERVE(*bytes, bytes->count + 1 + MAX_VARINT_SIZE + count);
    bytes->at[bytes->count++] = 0;
    bytes->count += encode_varint(bytes->at + bytes->count, count);
    memcpy(bytes->at + bytes->count, ranks, count);
    bytes->count += count;
    log->length += count;
    log->string_letters += count;
    for (size_t i = 0; i < count; i++)
        log->has_letter[ranks[i]] = true;
}

PhraseSink log_sink(PhraseLog *log)
{
    return (PhraseSink){put_phrase, log, put_string};
}

void log_replay(const PhraseLog *log, size_t from, PhraseSink sink)
{
    if (from == log->bytes.count)
        return;
    for (const uint8_t *next = log->bytes.at + from; next < log->bytes.at + log->bytes.count;) {
        const uint64_t first = take_varint(&next);
        if (!first) {
            const size_t count = take_varint(&next);
            sink_string(sink, next, count);
            next += count;
            continue;
        }
        sink.put(sink.state, first % 2 ? (Phrase){first / 2 ^ FIRST_LETTER, 0}
                                       : (Phrase){take_varint(&next), first / 2});
    }
}

/* Even new DNA or prose repeats itself in pieces of this length. */
uint64_t log_phrase_estimate(const PhraseLog *log)
{
    enum { LETTERS_A_PHRASE = 12 };
    return log->phrases + log->string_letters / LETTERS_A_PHRASE;
}

bool log_fits_bytes(const PhraseLog *log)
{
    return !log->separators || memchr(log->has_letter, false, sizeof log->has_letter);
}

PlainText log_write_out(PhraseLog *log)
{
    progress_phase("writing out the text");
    PlainText text = plain_text_create(log->length);
    log_replay(log, 0, plain_text_sink(&text));
    ARRAY_FREE(log->bytes);
    return text;
}
