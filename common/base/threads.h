/* Parallel loops over numbered tasks, on the program's one team of threads. */
#ifndef LZBWT_THREADS_H
#define LZBWT_THREADS_H

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>

#include "common/base/numbers.h"

enum { MAX_THREADS = 4096 };

/* Sets how many threads a loop may use, the caller's among them; at first, one. They start when a
 * loop needs them, and a loop goes on with those that it can get. */
void threads_allow(size_t count);
size_t thread_count(void);

/* `worker` is below thread_count(), and no two running tasks share one, so it can pick a buffer. */
typedef void Task(void *state, size_t index, size_t worker);

/* Runs the tasks 0 .. count - 1, which begin in that order, and returns when all have ended.
 * Loops do not nest, and only one thread may start them. */
void parallel_for(size_t count, Task *task, void *state);

/* For a loop that cuts `count` things into tasks of `size`. */
static inline size_t task_count(size_t count, size_t size)
{
    return (count + size - 1) / size;
}

static inline Range task_range(size_t task, size_t size, size_t count)
{
    return (Range){task * size, min_u64((task + 1) * size, count)};
}

/* Within a task: lets no more tasks begin. */
void stop_loop(void);

/* Within a task: waits until every earlier task has called end_turn(), so the code between the two
 * calls runs in task order, like OpenMP's `ordered`. If one task of a loop does so, all must. */
void await_turn(size_t index);
void end_turn(void);

/* With one thread: the time so far that more could have shared, in loops but not in turns. */
double parallel_seconds(void);

/* Starts a thread outside the team, or returns false. Its stack is the same with any C library:
 * musl's own choice is 128 kB, and glibc's follows `ulimit -s`. */
bool start_thread(pthread_t *thread, void *(*run)(void *state), void *state);

#endif
