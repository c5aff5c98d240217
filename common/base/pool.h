/* A thread pool for background work. parallel_for() cannot do that: its loops do not nest, and
 * block their caller until all tasks have ended. With those loops alone, lzparse takes 1.6 times
 * as long on 250 gzip files of gonococci. One thread owns a pool, and posts its tasks. */
#ifndef LZBWT_POOL_H
#define LZBWT_POOL_H

#include "common/base/threads.h"

enum { MAX_POOL_THREADS = 64 };

/* The owner may read `size` and `posted`. */
typedef struct {
    Task *task;
    void *state;
    size_t size;
    pthread_t threads[MAX_POOL_THREADS];
    pthread_mutex_t lock; /* for all below */
    pthread_cond_t task_posted, task_ended;
    size_t posted, begun, workers;
    size_t running[MAX_POOL_THREADS]; /* each worker's task, or SIZE_MAX */
    bool is_closing;
} Pool;

/* Starts as many of the `wanted` threads as can be had, and returns how many. */
size_t pool_open(Pool *pool, size_t wanted, Task *task, void *state);

/* Adds the next task. They are numbered from 0, and begin in that order. Without threads none
 * is run, or waited for. */
void pool_post(Pool *pool);
void pool_await(Pool *pool, size_t index);

/* Waits for the tasks that have begun, and drops the others. */
void pool_close(Pool *pool);

#endif
