#include "common/parse/plain_text.h"

#include <string.h>

#include "common/base/fingerprinter.h"
#include "common/base/threads.h"

enum { PART_SIZE = 32 * TASK_SIZE };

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

void plain_text_letters(const PlainText *text, bool used[256])
{
    memset(used, false, 256 * sizeof *used);
    for (size_t record = 0; record <= text->separators.count; record++)
        for (size_t i = plain_record_start(text, record), end = plain_record_end(text, record);
             i < end; i++)
            used[text->letters.at[i]] = true;
}

typedef struct {
    const HeldParse *parse;
    const PlainText *text;
} Writing;

static void write_strings(void *state, size_t task, size_t worker)
{
    (void)worker;
    const Writing *job = state;
    const Range part = task_range(task, PART_SIZE, job->text->letters.count);
    const HeldPhrase *phrase = held_parse_phrase_at(job->parse, part.from + 1);
    for (size_t from = part.from, to = 0; from < part.to; from = to, phrase++) {
        const uint64_t content = content_of(phrase);
        to = min_u64(phrase[1].start - 1, part.to);
        if (content_kind(content) == HELD_STRING)
            memcpy(job->text->letters.at + from,
                   job->parse->letters.at + string_index(content) + (from + 1 - phrase->start),
                   to - from);
        else if (content_kind(content) == HELD_RUN)
            job->text->letters.at[from] = 0;
    }
}

PlainText plain_text_of(HeldParse *parse)
{
    const size_t room = parse->n + PACKED_SLACK;
    const PlainText text = {{.at = allocate(room, 1), .count = parse->n - 1, .capacity = room},
                            held_parse_separators(parse)};
    parallel_for(task_count(text.letters.count, PART_SIZE), write_strings,
                 &(Writing){parse, &text});
    memset(text.letters.at + text.letters.count, 0, PACKED_SLACK);
    for (const HeldPhrase *phrase = parse->phrases.at;
         phrase < parse->phrases.at + parse->phrases.count; phrase++)
        if (content_kind(content_of(phrase)) == HELD_COPY)
            memcpy(text.letters.at + phrase->start - 1,
                   text.letters.at + phrase->start - 1 - content_value(content_of(phrase)),
                   phrase[1].start - phrase->start);
    held_parse_free(parse);
    return text;
}

HeldParse held_parse_of_plain_text(PlainText *text)
{
    HeldParse parse = held_parse_create();
    const PhraseSink sink = held_parse_sink(&parse);
    size_t start = 0;
    for (size_t i = 0; i < text->separators.count; start = text->separators.at[i++] + 1) {
        sink_string(sink, text->letters.at + start, text->separators.at[i] - start);
        sink.put(sink.state, (Phrase){i + 1, 0});
    }
    sink_string(sink, text->letters.at + start, text->letters.count - start);
    plain_text_free(text);
    return parse;
}

void plain_text_free(PlainText *text)
{
    free(text->letters.at);
    ARRAY_FREE(text->separators);
}

typedef struct {
    const PlainText *text;
    Fingerprinter *tables;
    uint64_t hash; /* of the parts combined so far */
} Fingerprinting;

static void fingerprint_part(void *state, size_t task, size_t worker)
{
    (void)worker;
    Fingerprinting *job = state;
    const PlainText *text = job->text;
    const Range part = task_range(task, PART_SIZE, text->letters.count);
    uint64_t hash = 0;
    size_t start = part.from;
    for (Symbol next = plain_next_separator(text, start);
         next <= text->separators.count && text->separators.at[next - 1] < part.to; next++) {
        const size_t end = text->separators.at[next - 1];
        hash = fingerprint_add_letters(job->tables, hash, text->letters.at + start, end - start);
        hash = fingerprint_add_symbol(hash, next);
        start = end + 1;
    }
    hash = fingerprint_add_letters(job->tables, hash, text->letters.at + start, part.to - start);
    const uint64_t shift = fingerprint_repeat(fingerprint_of_symbol(0), part.to - part.from).shift;
    await_turn(task);
    job->hash = fingerprint_multiply_add(job->hash, shift, hash);
    end_turn();
}

uint64_t plain_text_fingerprint(const PlainText *text)
{
    Fingerprinting job = {text, fingerprinter_create(ORDER_BYTES), 0};
    parallel_for(task_count(text->letters.count, PART_SIZE), fingerprint_part, &job);
    free(job.tables);
    return fingerprint_add_symbol(job.hash, TERMINATOR);
}
