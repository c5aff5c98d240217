#include "common/parse/byte_records.h"

#include "common/base/budget.h"
#include "common/base/numbers.h"
#include "common/parse/separators.h"
#include "common/parse/streaming.h"

/* Its positions count the bytes alone. */
typedef struct {
    TextSink parser;
    PhraseSink phrases;
    U64Array ends; /* of the records */
    uint64_t appended, parsed;
    size_t separators; /* written so far */
} ByteRecords;

/* Writes the separators that are due, and returns how many bytes may follow before the next. */
static uint64_t catch_up(ByteRecords *records)
{
    for (; records->separators < records->ends.count;
         records->phrases.put(records->phrases.state, (Phrase){++records->separators, 0}))
        if (records->ends.at[records->separators] > records->parsed)
            return records->ends.at[records->separators] - records->parsed;
    return UINT64_MAX;
}

/* A copy is cut where it or its source leaves a record. */
static void put_copy(void *state, Phrase copy)
{
    ByteRecords *records = state;
    for (uint64_t size = 0; copy.length; copy.source += size, copy.length -= size) {
        size = min_u64(copy.length, catch_up(records));
        const size_t before = lower_bound(records->ends.at, records->separators, copy.source + 1);
        if (before < records->separators)
            size = min_u64(size, records->ends.at[before] - copy.source);
        records->phrases.put(records->phrases.state, (Phrase){copy.source + before, size});
        records->parsed += size;
    }
}

static void put_string(void *state, const uint8_t *bytes, size_t count)
{
    ByteRecords *records = state;
    for (size_t size = 0; count; bytes += size, count -= size) {
        size = min_u64(count, catch_up(records));
        sink_string(records->phrases, bytes, size);
        records->parsed += size;
    }
}

static void append(void *state, const uint8_t *bytes, size_t size)
{
    ByteRecords *records = state;
    records->appended += size;
    records->parser.append(records->parser.state, bytes, size);
}

static void end_record(void *state)
{
    ByteRecords *records = state;
    ARRAY_PUSH(records->ends, records->appended);
    budget_spend(sizeof(uint64_t));
    require_few_records(NULL, records->ends.count);
}

static void finish(void *state)
{
    ByteRecords *records = state;
    records->parser.finish(records->parser.state);
    catch_up(records);
    ARRAY_FREE(records->ends);
    free(records);
}

TextSink byte_records_parser(size_t window, PhraseSink phrases)
{
    ByteRecords *records = allocate(1, sizeof *records);
    *records = (ByteRecords){
        .parser = streaming_parser(window, (PhraseSink){put_copy, records, put_string}),
        .phrases = phrases};
    return (TextSink){
        .append = append, .finish = finish, .state = records, .end_record = end_record};
}
