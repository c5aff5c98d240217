#include "common/parse/separators.h"

#include <inttypes.h>
#include <string.h>

#include "common/base/message.h"
#include "common/base/numbers.h"
#include "common/parse/streaming.h"

typedef struct {
    TextSink parser;
    PhraseSink phrases;
    Order order;
    uint64_t appended_records, open_length; /* those that have ended; the letters after them */
    ByteArray lengths; /* of the records, as varints; those before `next` have been parsed */
    size_t next;
    uint64_t records, parsed; /* the same two, as far as the parse has come */
    uint8_t ranks[256 * RANKING_GROUP];
} RecordParser;

static void put_separator(RecordParser *collection)
{
    const uint8_t *next = collection->lengths.at + collection->next;
    collection->parsed -= take_varint(&next);
    collection->next = (size_t)(next - collection->lengths.at);
    collection->phrases.put(collection->phrases.state, (Phrase){++collection->records, 0});
}

static uint64_t rest_of_record(const RecordParser *collection)
{
    if (collection->next == collection->lengths.count)
        return UINT64_MAX;
    const uint8_t *next = collection->lengths.at + collection->next;
    return take_varint(&next) - collection->parsed;
}

/* A copy equals its source, so a part without a record's end has none in its source either. */
static void put_copy(void *state, Phrase copy)
{
    RecordParser *collection = state;
    while (copy.length) {
        const Phrase part = {copy.source, min_u64(copy.length, rest_of_record(collection))};
        collection->parsed += part.length;
        if (part.length)
            collection->phrases.put(collection->phrases.state, part);
        else
            put_separator(collection);
        copy.source += phrase_span(part);
        copy.length -= phrase_span(part);
    }
}

static void put_string(void *state, const uint8_t *bytes, size_t count)
{
    RecordParser *collection = state;
    uint8_t *ranks = collection->ranks;
    for (size_t done = 0; done < count;) {
        const size_t size =
            min_u64(min_u64(count - done, sizeof collection->ranks), rest_of_record(collection));
        memcpy(ranks, bytes + done, size);
        if (collection->order == ORDER_DNA)
            rank_as_dna(ranks, size);
        sink_string(collection->phrases, ranks, size);
        collection->parsed += size;
        if (!size)
            put_separator(collection);
        done += max_u64(size, 1);
    }
}

static void forget_parsed_lengths(RecordParser *collection)
{
    ByteArray *lengths = &collection->lengths;
    if (collection->next <= lengths->count / 2)
        return;
    lengths->count -= collection->next;
    memmove(lengths->at, lengths->at + collection->next, lengths->count);
    collection->next = 0;
}

/* A length takes no more bytes than its record, however short the records are. */
static void note_record(RecordParser *collection, size_t last_letters)
{
    ByteArray *lengths = &collection->lengths;
    ARRAY_RESERVE(*lengths, lengths->count + MAX_VARINT_SIZE);
    lengths->count +=
        encode_varint(lengths->at + lengths->count, collection->open_length + last_letters);
    collection->open_length = 0;
    collection->appended_records++;
}

static void parse_bytes(RecordParser *collection, const uint8_t *bytes, size_t size,
                        size_t last_letters)
{
    collection->open_length += last_letters;
    require_few_records(NULL, collection->appended_records);
    collection->parser.append(collection->parser.state, bytes, size);
    forget_parsed_lengths(collection);
}

static void append_records(void *collection, const uint8_t *bytes, size_t size,
                           const U32Array *ends)
{
    size_t start = 0;
    for (size_t i = 0; i < ends->count; start = ends->at[i++] + 1)
        note_record(collection, ends->at[i] - start);
    parse_bytes(collection, bytes, size, size - start);
}

static void append(void *state, const uint8_t *bytes, size_t size)
{
    RecordParser *collection = state;
    const uint8_t *const stop = bytes + size;
    const uint8_t *start = bytes;
    for (const uint8_t *end; (end = memchr(start, RECORD_END, (size_t)(stop - start)));
         start = end + 1)
        note_record(collection, (size_t)(end - start));
    parse_bytes(collection, bytes, size, (size_t)(stop - start));
}

static void finish(void *state)
{
    RecordParser *collection = state;
    collection->parser.finish(collection->parser.state);
    report("%" PRIu64 " records", collection->records);
    ARRAY_FREE(collection->lengths);
    free(collection);
}

TextSink collection_parser(size_t window, Order order, PhraseSink phrases)
{
    RecordParser *collection = allocate(1, sizeof *collection);
    *collection = (RecordParser){
        .parser = streaming_parser(window, (PhraseSink){put_copy, collection, put_string}),
        .phrases = phrases,
        .order = order};
    return (TextSink){
        .append = append, .finish = finish, .state = collection, .append_records = append_records};
}

void require_few_records(const char *name, uint64_t records)
{
    if (records > MAX_SEPARATORS)
        fail(name, "the collection would have more than the limit of %u records", MAX_SEPARATORS);
}
