#include "common/parse/relay.h"

#include <pthread.h>
#include <stdbool.h>

#include "common/base/memory.h"
#include "common/base/progress.h"

enum { BLOCKS = 14 };

struct Relay {
    TextSink sink;
    uint64_t position;
    bool threaded;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    uint64_t sent, taken; /* counts of blocks */
    bool closed;
    size_t sizes[BLOCKS];
    uint8_t (*blocks)[RELAY_BLOCK_SIZE]; /* a ring; one block without a thread */
};

/* Waking a thread costs as much as a block's work, so each side is woken only for half the ring. */
static void wake_at_half(Relay *relay)
{
    if (relay->sent - relay->taken == BLOCKS / 2)
        pthread_cond_signal(&relay->changed);
}

static void *take_blocks(void *state)
{
    Relay *relay = state;
    pthread_mutex_lock(&relay->lock);
    for (;;) {
        while (relay->taken == relay->sent && !relay->closed)
            pthread_cond_wait(&relay->changed, &relay->lock);
        if (relay->taken == relay->sent)
            break;
        const size_t slot = relay->taken % BLOCKS;
        pthread_mutex_unlock(&relay->lock);
        relay->sink.append(relay->sink.state, relay->blocks[slot], relay->sizes[slot]);
        pthread_mutex_lock(&relay->lock);
        relay->taken++;
        wake_at_half(relay);
    }
    pthread_mutex_unlock(&relay->lock);
    return NULL;
}

Relay *relay_open(TextSink sink)
{
    Relay *relay = allocate_zeroed(1, sizeof *relay);
    relay->sink = sink;
    pthread_mutex_init(&relay->lock, NULL);
    pthread_cond_init(&relay->changed, NULL);
    relay->blocks = allocate(1, RELAY_BLOCK_SIZE);
    return relay;
}

void relay_overlap(Relay *relay)
{
    if (relay->threaded)
        return;
    relay->blocks = reallocate(relay->blocks, BLOCKS, RELAY_BLOCK_SIZE);
    relay->threaded = pthread_create(&relay->thread, NULL, take_blocks, relay) == 0;
}

uint8_t *relay_block(Relay *relay)
{
    return relay->blocks[relay->sent % BLOCKS];
}

void relay_send(Relay *relay, size_t size)
{
    progress_update(relay->position += size, 0);
    if (!relay->threaded) {
        relay->sink.append(relay->sink.state, relay_block(relay), size);
        return;
    }
    pthread_mutex_lock(&relay->lock);
    relay->sizes[relay->sent++ % BLOCKS] = size;
    wake_at_half(relay);
    while (relay->sent - relay->taken == BLOCKS)
        pthread_cond_wait(&relay->changed, &relay->lock);
    pthread_mutex_unlock(&relay->lock);
}

void relay_close(Relay *relay)
{
    if (relay->threaded) {
        pthread_mutex_lock(&relay->lock);
        relay->closed = true;
        pthread_cond_signal(&relay->changed);
        pthread_mutex_unlock(&relay->lock);
        pthread_join(relay->thread, NULL);
    }
    const TextSink sink = relay->sink;
    pthread_cond_destroy(&relay->changed);
    pthread_mutex_destroy(&relay->lock);
    free(relay->blocks);
    free(relay);
    sink.finish(sink.state);
}
