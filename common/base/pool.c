#include "common/base/pool.h"

static void *serve(void *state)
{
    Pool *pool = state;
    pthread_mutex_lock(&pool->lock);
    for (const size_t worker = pool->workers++; !pool->is_closing;) {
        pool->running[worker] = SIZE_MAX;
        if (pool->begun == pool->posted) {
            pthread_cond_wait(&pool->task_posted, &pool->lock);
            continue;
        }
        const size_t index = pool->running[worker] = pool->begun++;
        pthread_mutex_unlock(&pool->lock);
        pool->task(pool->state, index, worker);
        pthread_mutex_lock(&pool->lock);
        pthread_cond_signal(&pool->task_ended);
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

size_t pool_open(Pool *pool, size_t wanted, Task *task, void *state)
{
    *pool = (Pool){task, state, .lock = PTHREAD_MUTEX_INITIALIZER,
                   .task_posted = PTHREAD_COND_INITIALIZER, .task_ended = PTHREAD_COND_INITIALIZER};
    while (pool->size < min_u64(wanted, MAX_POOL_THREADS) &&
           start_thread(&pool->threads[pool->size], serve, pool))
        pool->size++;
    return pool->size;
}

void pool_post(Pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    pool->posted++;
    pthread_mutex_unlock(&pool->lock);
    pthread_cond_signal(&pool->task_posted);
}

void pool_await(Pool *pool, size_t index)
{
    pthread_mutex_lock(&pool->lock);
    while (pool->size && pool->begun <= index)
        pthread_cond_wait(&pool->task_ended, &pool->lock);
    for (size_t worker = 0; worker < pool->workers; worker++)
        while (pool->running[worker] == index)
            pthread_cond_wait(&pool->task_ended, &pool->lock);
    pthread_mutex_unlock(&pool->lock);
}

void pool_close(Pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    pool->is_closing = true;
    pthread_mutex_unlock(&pool->lock);
    pthread_cond_broadcast(&pool->task_posted);
    for (size_t i = 0; i < pool->size; i++)
        pthread_join(pool->threads[i], NULL);
}
