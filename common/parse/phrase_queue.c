#include "common/parse/phrase_queue.h"

#include "common/base/budget.h"
#include "common/base/packed.h"
#include "common/base/threads.h"

/* A batch goes when it is full, or stands for much text, so that the next stage need not wait. */
enum { BATCHES = 4, BATCH_BYTES = 8 * TASK_SIZE, BATCH_SYMBOLS = 1 << 23, BUDGET_PART = 128 };
enum { LEAST_SENT = BATCH_BYTES / 64 };

/* No stage writes a longer string, so they pass uncut, and the parse is that of one thread. */
enum { LONGEST_PIECE = 1 << 16 };

/* In a batch, a phrase with this length tells the size of the string that follows it. */
#define STRING_FOLLOWS UINT64_MAX

struct PhraseQueue {
    PhraseSink out;
    bool has_thread;
    pthread_t thread;
    ByteArray batches[BATCHES]; /* a ring; an empty one ends it all */
    uint64_t symbols;           /* in the batch that is being filled */
    pthread_mutex_t lock;       /* for the counts below */
    pthread_cond_t changed;
    size_t sent, done;
};

static void replay(const ByteArray *batch, PhraseSink out)
{
    for (const uint8_t *next = batch->at; next < batch->at + batch->count;) {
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

static void *take_batches(void *state)
{
    PhraseQueue *queue = state;
    for (size_t done = 0;; done++) {
        pthread_mutex_lock(&queue->lock);
        queue->done = done;
        pthread_cond_signal(&queue->changed);
        while (queue->sent == done)
            pthread_cond_wait(&queue->changed, &queue->lock);
        pthread_mutex_unlock(&queue->lock);
        const ByteArray batch = queue->batches[done % BATCHES];
        if (!batch.count)
            return NULL;
        replay(&batch, queue->out);
    }
}

static ByteArray *open_batch(PhraseQueue *queue)
{
    return &queue->batches[queue->sent % BATCHES];
}

static void send_batch(PhraseQueue *queue)
{
    pthread_mutex_lock(&queue->lock);
    queue->sent++;
    pthread_cond_signal(&queue->changed);
    while (queue->sent - queue->done == BATCHES)
        pthread_cond_wait(&queue->changed, &queue->lock);
    pthread_mutex_unlock(&queue->lock);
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
    PhraseQueue *queue = allocate(1, sizeof *queue);
    *queue =
        (PhraseQueue){out, .lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER};
    queue->has_thread = thread_count() > 1 &&
                        BATCHES * BATCH_BYTES <= budget_limit() / BUDGET_PART &&
                        start_thread(&queue->thread, take_batches, queue);
    return queue;
}

PhraseSink phrase_queue_sink(PhraseQueue *queue)
{
    return queue->has_thread ? (PhraseSink){put_phrase, queue, put_string} : queue->out;
}

void phrase_queue_finish(PhraseQueue *queue)
{
    if (queue->has_thread) {
        if (open_batch(queue)->count)
            send_batch(queue);
        send_batch(queue);
        pthread_join(queue->thread, NULL);
    }
    for (size_t i = 0; i < BATCHES; i++)
        ARRAY_FREE(queue->batches[i]);
    free(queue);
}
