#include "common/parse/relay.h"

#include "common/base/budget.h"
#include "common/base/memory.h"
#include "common/base/numbers.h"
#include "common/base/pool.h"
#include "common/base/precedence.h"
#include "common/base/progress.h"

enum { BYTES_A_THREAD = 3 << 19, PARTS_OF_BUDGET = 64 };

/* The sink divides a block among all threads, so many get larger ones: whole huge pages. */
enum { FEW_THREADS = 12, THREADS_A_PAGE = 32, HUGE_PAGE = 2 << 20, HEADERS = 4096 };

typedef enum { BLOCK_FULL, BLOCK_PAUSES, BLOCK_ENDS_PART } BlockEnd;

typedef struct RelayBlock {
    struct RelayBlock *next;
    size_t size;
    BlockEnd end;
    uint8_t bytes[];
} RelayBlock;

typedef struct {
    RelayBlock *first, *last;
    size_t held; /* with the blocks that the writer and the sink are at */
} BlockQueue;

typedef struct Relay Relay;

/* A writing thread. */
struct Lane {
    Relay *relay;
    pthread_cond_t granted;
    bool waits;
    size_t part;
    RelayBlock *block;
};

struct Relay {
    PartWriter *write;
    void *state;
    TextSink sink;
    uint64_t position;
    size_t count; /* of the parts */
    size_t block_size;
    size_t share; /* how many blocks the earliest part may hold, and all later ones */
    Lane lanes[MAX_POOL_THREADS];
    Pool pool; /* a thread for each lane */

    pthread_mutex_t lock; /* for all below, and for the lanes' `waits` */
    pthread_cond_t sent;
    size_t earliest; /* part */
    size_t held_ahead;
    bool is_draining;
    BlockQueue *queues; /* a ring: each begun part from `earliest` on has a block or a lane */
    RelayBlock *spare;
};

static size_t ring_size(const Relay *relay)
{
    return relay->share + MAX_POOL_THREADS + 1;
}

static BlockQueue *queue_of(const Relay *relay, size_t part)
{
    return &relay->queues[part % ring_size(relay)];
}

/* The lane that may have a block now, or NULL. Earlier parts go first: if all had a few blocks, the
 * rest of each would be written while the sink and the other threads wait. */
static Lane *next_served(Relay *relay)
{
    Lane *best = NULL;
    for (Lane *lane = relay->lanes; lane < relay->lanes + relay->pool.size; lane++) {
        if (!lane->waits || (best && best->part < lane->part))
            continue;
        const size_t held =
            lane->part == relay->earliest ? queue_of(relay, lane->part)->held : relay->held_ahead;
        if (held < (relay->is_draining ? 1 : relay->share))
            best = lane;
    }
    return best;
}

static void grant_blocks(Relay *relay)
{
    for (Lane *lane; (lane = next_served(relay));) {
        queue_of(relay, lane->part)->held++;
        relay->held_ahead += lane->part != relay->earliest;
        lane->block = relay->spare;
        relay->spare = lane->block ? lane->block->next : NULL;
        lane->waits = false;
        pthread_cond_signal(&lane->granted);
    }
}

static Outlet outlet_of(Lane *lane)
{
    const size_t size = lane->relay->block_size;
    if (!lane->block)
        lane->block = allocate(1, sizeof *lane->block + size);
    return (Outlet){lane->block->bytes, lane->block->bytes + size, lane};
}

static Outlet begin_block(Lane *lane)
{
    Relay *relay = lane->relay;
    pthread_mutex_lock(&relay->lock);
    lane->waits = true;
    grant_blocks(relay);
    while (lane->waits)
        pthread_cond_wait(&lane->granted, &relay->lock);
    pthread_mutex_unlock(&relay->lock);
    return outlet_of(lane);
}

static void send_block(const Outlet *outlet, BlockEnd end)
{
    const Lane *lane = outlet->lane;
    Relay *relay = lane->relay;
    RelayBlock *block = lane->block;
    block->next = NULL;
    block->size = (size_t)(outlet->next - block->bytes);
    block->end = end;
    pthread_mutex_lock(&relay->lock);
    BlockQueue *queue = queue_of(relay, lane->part);
    *(queue->first ? &queue->last->next : &queue->first) = block;
    queue->last = block;
    if (lane->part == relay->earliest)
        pthread_cond_signal(&relay->sent);
    pthread_mutex_unlock(&relay->lock);
}

static void write_part(void *state, size_t part, size_t worker)
{
    Relay *relay = state;
    Lane *lane = &relay->lanes[worker];
    precedence_take(lane->part = part);
    Outlet outlet = begin_block(lane);
    relay->write(relay->state, part, &outlet);
    send_block(&outlet, BLOCK_ENDS_PART);
}

static void append(Relay *relay, const uint8_t *bytes, size_t size, BlockEnd end)
{
    const TextSink sink = relay->sink;
    if (size)
        sink.append(sink.state, bytes, size);
    if (end == BLOCK_PAUSES && sink.pause)
        sink.pause(sink.state);
    if (end == BLOCK_ENDS_PART && sink.end_record)
        sink.end_record(sink.state);
    progress_update(relay->position += size, 0);
}

/* With the lock held, but for the sink's work. */
static void take_block(Relay *relay)
{
    BlockQueue *queue = queue_of(relay, relay->earliest);
    while (!queue->first)
        pthread_cond_wait(&relay->sent, &relay->lock);
    RelayBlock *block = queue->first;
    queue->first = block->next;
    pthread_mutex_unlock(&relay->lock);
    append(relay, block->bytes, block->size, block->end);
    pthread_mutex_lock(&relay->lock);
    queue->held--;
    if (block->end == BLOCK_ENDS_PART) {
        relay->held_ahead -= queue_of(relay, ++relay->earliest)->held;
        precedence_admit(relay->earliest);
    }
    block->next = relay->spare;
    relay->spare = block;
    grant_blocks(relay);
}

/* False if no thread can be had. */
static bool relay_on_threads(Relay *relay)
{
    const size_t threads = min_u64(thread_count(), MAX_POOL_THREADS);
    const uint64_t bytes = min_u64(threads * BYTES_A_THREAD, budget_limit() / PARTS_OF_BUDGET);
    if (threads > FEW_THREADS)
        relay->block_size = (threads + THREADS_A_PAGE - 1) / THREADS_A_PAGE * HUGE_PAGE - HEADERS;
    relay->share = max_u64(bytes / relay->block_size, 2);
    relay->queues = allocate_zeroed(ring_size(relay), sizeof *relay->queues);
    precedence_admit(0);
    pool_open(&relay->pool, min_u64(threads, relay->count), write_part, relay);
    for (size_t i = 0; i < relay->pool.size; i++)
        relay->lanes[i] = (Lane){.relay = relay, .granted = PTHREAD_COND_INITIALIZER};
    while (relay->pool.size && relay->pool.posted < relay->count)
        pool_post(&relay->pool);
    pthread_mutex_lock(&relay->lock);
    while (relay->pool.size && relay->earliest < relay->count)
        take_block(relay);
    pthread_mutex_unlock(&relay->lock);
    pool_close(&relay->pool);
    for (RelayBlock *block; (block = relay->spare); free(block))
        relay->spare = block->next;
    free(relay->queues);
    return relay->pool.size > 0;
}

static void pass_on(Outlet *outlet, BlockEnd end)
{
    Lane *lane = outlet->lane;
    if (lane->relay->pool.size) {
        send_block(outlet, end);
        *outlet = begin_block(lane);
    } else {
        append(lane->relay, lane->block->bytes, (size_t)(outlet->next - lane->block->bytes), end);
        *outlet = outlet_of(lane);
    }
}

void outlet_renew(Outlet *outlet)
{
    pass_on(outlet, BLOCK_FULL);
}

void outlet_pause(Outlet *outlet)
{
    pass_on(outlet, BLOCK_PAUSES);
}

/* It gets its next block only when it holds no other. */
void outlet_drain(Outlet *outlet)
{
    Relay *relay = outlet->lane->relay;
    pthread_mutex_lock(&relay->lock);
    relay->is_draining = true;
    pthread_mutex_unlock(&relay->lock);
    outlet_pause(outlet);
}

void relay_parts(size_t count, PartWriter *write, void *state, TextSink sink)
{
    Relay relay = {.write = write,
                   .state = state,
                   .sink = sink,
                   .count = count,
                   .block_size = RELAY_BLOCK_SIZE,
                   .lock = PTHREAD_MUTEX_INITIALIZER,
                   .sent = PTHREAD_COND_INITIALIZER};
    if (thread_count() > 1 && relay_on_threads(&relay))
        return;
    Lane lane = {.relay = &relay};
    Outlet outlet = outlet_of(&lane);
    for (size_t part = 0; part < count; part++) {
        write(state, part, &outlet);
        pass_on(&outlet, BLOCK_ENDS_PART);
    }
    free(lane.block);
}
