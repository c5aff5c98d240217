#include "common/parse/ordered_reader.h"

#include "common/base/budget.h"
#include "common/base/memory.h"
#include "common/base/numbers.h"
#include "common/base/pool.h"
#include "common/base/precedence.h"
#include "common/base/progress.h"

enum { BYTES_A_THREAD = 3 << 19, PARTS_OF_BUDGET = 64 };

/* The sink divides a block among all threads, so many get larger ones: whole huge pages. */
enum { FEW_THREADS = 12, THREADS_A_PAGE = 32, HEADERS = 4096 };

typedef enum { BLOCK_FULL, BLOCK_PAUSES, BLOCK_ENDS_PART } BlockEnd;

typedef struct TextBlock {
    struct TextBlock *next;
    size_t size;
    BlockEnd end;
    uint8_t bytes[];
} TextBlock;

typedef struct {
    TextBlock *first, *last;
    size_t held; /* with the blocks that the writer and the sink are at */
} BlockQueue;

typedef struct OrderedReader OrderedReader;

/* A thread that writes parts into blocks. */
struct Producer {
    OrderedReader *reader;
    pthread_cond_t granted;
    bool waits;
    size_t part;
    TextBlock *block;
};

struct OrderedReader {
    PartWriter *write;
    void *state;
    TextSink sink;
    uint64_t position;
    size_t count; /* of the parts */
    size_t block_size;
    size_t share; /* how many blocks the earliest part may hold, and all later ones */
    Producer producers[MAX_POOL_THREADS];
    Pool pool; /* a thread for each producer */

    pthread_mutex_t lock; /* for all below, and for the producers' `waits` */
    pthread_cond_t sent;
    size_t earliest; /* part */
    size_t held_ahead;
    bool is_draining;
    BlockQueue *queues; /* a ring: each begun part from `earliest` on has a block or a thread */
    TextBlock *spare;
};

static size_t ring_size(const OrderedReader *reader)
{
    return reader->share + MAX_POOL_THREADS + 1;
}

static BlockQueue *queue_of(const OrderedReader *reader, size_t part)
{
    return &reader->queues[part % ring_size(reader)];
}

/* The producer that may have a block now, or NULL. Earlier parts go first: if all had a few blocks,
 * the rest of each would be written while the sink and the other threads wait. */
static Producer *next_served(OrderedReader *reader)
{
    Producer *best = NULL;
    for (Producer *producer = reader->producers; producer < reader->producers + reader->pool.size;
         producer++) {
        if (!producer->waits || (best && best->part < producer->part))
            continue;
        const size_t held = producer->part == reader->earliest
                                ? queue_of(reader, producer->part)->held
                                : reader->held_ahead;
        if (held < (reader->is_draining ? 1 : reader->share))
            best = producer;
    }
    return best;
}

static void grant_blocks(OrderedReader *reader)
{
    for (Producer *producer; (producer = next_served(reader));) {
        queue_of(reader, producer->part)->held++;
        reader->held_ahead += producer->part != reader->earliest;
        producer->block = reader->spare;
        reader->spare = producer->block ? producer->block->next : NULL;
        producer->waits = false;
        pthread_cond_signal(&producer->granted);
    }
}

static PartBuffer buffer_of(Producer *producer)
{
    const size_t size = producer->reader->block_size;
    if (!producer->block)
        producer->block = allocate(1, sizeof *producer->block + size);
    return (PartBuffer){producer->block->bytes, producer->block->bytes + size, producer};
}

static PartBuffer begin_block(Producer *producer)
{
    OrderedReader *reader = producer->reader;
    pthread_mutex_lock(&reader->lock);
    producer->waits = true;
    grant_blocks(reader);
    while (producer->waits)
        pthread_cond_wait(&producer->granted, &reader->lock);
    pthread_mutex_unlock(&reader->lock);
    return buffer_of(producer);
}

static void send_block(const PartBuffer *buffer, BlockEnd end)
{
    const Producer *producer = buffer->producer;
    OrderedReader *reader = producer->reader;
    TextBlock *block = producer->block;
    block->next = NULL;
    block->size = (size_t)(buffer->next - block->bytes);
    block->end = end;
    pthread_mutex_lock(&reader->lock);
    BlockQueue *queue = queue_of(reader, producer->part);
    *(queue->first ? &queue->last->next : &queue->first) = block;
    queue->last = block;
    if (producer->part == reader->earliest)
        pthread_cond_signal(&reader->sent);
    pthread_mutex_unlock(&reader->lock);
}

static void write_part(void *state, size_t part, size_t worker)
{
    OrderedReader *reader = state;
    Producer *producer = &reader->producers[worker];
    precedence_take(producer->part = part);
    PartBuffer buffer = begin_block(producer);
    reader->write(reader->state, part, &buffer);
    send_block(&buffer, BLOCK_ENDS_PART);
}

static void append(OrderedReader *reader, const uint8_t *bytes, size_t size, BlockEnd end)
{
    const TextSink sink = reader->sink;
    if (size)
        sink.append(sink.state, bytes, size);
    if (end == BLOCK_PAUSES && sink.pause)
        sink.pause(sink.state);
    if (end == BLOCK_ENDS_PART && sink.end_record)
        sink.end_record(sink.state);
    progress_update(reader->position += size, 0);
}

/* With the lock held, but for the sink's work. */
static void take_block(OrderedReader *reader)
{
    BlockQueue *queue = queue_of(reader, reader->earliest);
    while (!queue->first)
        pthread_cond_wait(&reader->sent, &reader->lock);
    TextBlock *block = queue->first;
    queue->first = block->next;
    pthread_mutex_unlock(&reader->lock);
    append(reader, block->bytes, block->size, block->end);
    pthread_mutex_lock(&reader->lock);
    queue->held--;
    if (block->end == BLOCK_ENDS_PART) {
        reader->held_ahead -= queue_of(reader, ++reader->earliest)->held;
        precedence_admit(reader->earliest);
    }
    block->next = reader->spare;
    reader->spare = block;
    grant_blocks(reader);
}

/* False if no thread can be had. */
static bool read_on_threads(OrderedReader *reader)
{
    const size_t threads = min_u64(thread_count(), MAX_POOL_THREADS);
    const uint64_t bytes = min_u64(threads * BYTES_A_THREAD, budget_limit() / PARTS_OF_BUDGET);
    if (threads > FEW_THREADS)
        reader->block_size = (threads + THREADS_A_PAGE - 1) / THREADS_A_PAGE * HUGE_PAGE - HEADERS;
    reader->share = max_u64(bytes / reader->block_size, 2);
    reader->queues = allocate_zeroed(ring_size(reader), sizeof *reader->queues);
    precedence_admit(0);
    pool_open(&reader->pool, min_u64(threads, reader->count), write_part, reader);
    for (size_t i = 0; i < reader->pool.size; i++)
        reader->producers[i] = (Producer){.reader = reader, .granted = PTHREAD_COND_INITIALIZER};
    while (reader->pool.size && reader->pool.posted < reader->count)
        pool_post(&reader->pool);
    pthread_mutex_lock(&reader->lock);
    while (reader->pool.size && reader->earliest < reader->count)
        take_block(reader);
    pthread_mutex_unlock(&reader->lock);
    pool_close(&reader->pool);
    for (TextBlock *block; (block = reader->spare); free(block))
        reader->spare = block->next;
    free(reader->queues);
    return reader->pool.size > 0;
}

static void pass_on(PartBuffer *buffer, BlockEnd end)
{
    Producer *producer = buffer->producer;
    if (producer->reader->pool.size) {
        send_block(buffer, end);
        *buffer = begin_block(producer);
    } else {
        append(producer->reader, producer->block->bytes,
               (size_t)(buffer->next - producer->block->bytes), end);
        *buffer = buffer_of(producer);
    }
}

void part_buffer_renew(PartBuffer *buffer)
{
    pass_on(buffer, BLOCK_FULL);
}

void part_buffer_pause(PartBuffer *buffer)
{
    pass_on(buffer, BLOCK_PAUSES);
}

/* It gets its next block only when it holds no other. */
void part_buffer_drain(PartBuffer *buffer)
{
    OrderedReader *reader = buffer->producer->reader;
    pthread_mutex_lock(&reader->lock);
    reader->is_draining = true;
    pthread_mutex_unlock(&reader->lock);
    part_buffer_pause(buffer);
}

void read_parts_in_order(size_t count, PartWriter *write, void *state, TextSink sink)
{
    OrderedReader reader = {.write = write,
                            .state = state,
                            .sink = sink,
                            .count = count,
                            .block_size = TEXT_BLOCK_SIZE,
                            .lock = PTHREAD_MUTEX_INITIALIZER,
                            .sent = PTHREAD_COND_INITIALIZER};
    if (thread_count() > 1 && read_on_threads(&reader))
        return;
    Producer producer = {.reader = &reader};
    PartBuffer buffer = buffer_of(&producer);
    for (size_t part = 0; part < count; part++) {
        write(state, part, &buffer);
        pass_on(&buffer, BLOCK_ENDS_PART);
    }
    free(producer.block);
}
