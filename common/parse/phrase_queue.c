#include "common/parse/phrase_queue.h"

#include "common/base/budget.h"
#include "common/base/packed.h"
#include "common/base/pool.h"

/* A batch goes when it is full, or stands for much text, so that the next stage need not wait. */
enum { BATCHES = 4, BATCH_BYTES = 8 * TASK_SIZE, BATCH_SYMBOLS = 1 << 23, BUDGET_PART = 128 };
enum { LEAST_SENT = BATCH_BYTES / 64 };

/* No stage writes a longer string, so they pass uncut, and the parse is that of one thread. */
enum { LONGEST_PIECE = 1 << 16 };

/* In a batch, a phrase with this length tells the size of the string that follows it. */
#define STRING_FOLLOWS UINT64_MAX

struct PhraseQueue {
    PhraseSink out;
    Pool pool;                  /* of one thread, or none */
    ByteArray batches[BATCHES]; /* a ring */
    uint64_t symbols;           /* in the batch that is being filled */
};

static void replay(void *state, size_t index, size_t worker)
{
    (void)worker;
    const PhraseQueue *queue = state;
    const PhraseSink out = queue->out;
    const ByteArray batch = queue->batches[index % BATCHES];
    for (const uint8_t *next = batch.at; next < batch.at + batch.count;) {
        Phrase phrase;
        memcpy(&phrase, next, sizeof phrase);
        next += sizeof phrase;
        if (phrase.length != STRING_FOLLOWS) {
            out.put(out.state, phrase);
        } else {
            sink_string(out, next, phrase.source);
            next += phrase.source;
        }
    }
}

static ByteArray *open_batch(PhraseQueue *queue)
{
    return &queue->batches[queue->pool.posted % BATCHES];
}

static void send_batch(PhraseQueue *queue)
{
    pool_post(&queue->pool);
    if (queue->pool.posted >= BATCHES)
        pool_await(&queue->pool, queue->pool.posted - BATCHES);
    open_batch(queue)->count = queue->symbols = 0;
}

static void append(ByteArray *batch, const void *bytes, size_t size)
{
    ARRAY_RESERVE(*batch, BATCH_BYTES + sizeof(Phrase) + LONGEST_PIECE);
    memcpy(batch->at + batch->count, bytes, size);
    batch->count += size;
}

static void put_phrase(void *state, Phrase phrase)
{
    PhraseQueue *queue = state;
    ByteArray *batch = open_batch(queue);
    append(batch, &phrase, sizeof phrase);
    queue->symbols += phrase.length;
    if (batch->count >= (queue->symbols >= BATCH_SYMBOLS ? LEAST_SENT : BATCH_BYTES))
        send_batch(queue);
}

static void put_string(void *state, const uint8_t *ranks, size_t count)
{
    PhraseQueue *queue = state;
    for (size_t size = 0; count; ranks += size, count -= size) {
        size = min_u64(count, LONGEST_PIECE);
        append(open_batch(queue), &(Phrase){size, STRING_FOLLOWS}, sizeof(Phrase));
        append(open_batch(queue), ranks, size);
        if (open_batch(queue)->count >= BATCH_BYTES)
            send_batch(queue);
    }
}

PhraseQueue *phrase_queue_create(PhraseSink out)
{
    PhraseQueue *queue = allocate_zeroed(1, sizeof *queue);
    queue->out = out;
    const bool has_room = BATCHES * BATCH_BYTES <= budget_limit() / BUDGET_PART;
    pool_open(&queue->pool, thread_count() > 1 && has_room, replay, queue);
    return queue;
}

PhraseSink phrase_queue_sink(PhraseQueue *queue)
{
    return queue->pool.size ? (PhraseSink){put_phrase, queue, put_string} : queue->out;
}

void phrase_queue_finish(PhraseQueue *queue)
{
    if (open_batch(queue)->count)
        send_batch(queue);
    if (queue->pool.posted)
        pool_await(&queue->pool, queue->pool.posted - 1);
    pool_close(&queue->pool);
    for (size_t i = 0; i < BATCHES; i++)
        ARRAY_FREE(queue->batches[i]);
    free(queue);
}
