#include "common/base/threads.h"

#include <sched.h>
#include <stdatomic.h>

#include "common/base/clock.h"
#include "common/base/numbers.h"
#include "common/base/work.h"

/* Waking a sleeping core takes as long as a short task, so a wait begins by yielding. */
enum { YIELDS = 200, STACK_SIZE = 1 << 20 };

static size_t allowed = 1, started = 1;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;

/* A loop waits only for the threads that entered while it was open, since the others may have been
 * descheduled, say for a thread that reads input. The counters never decrease. */
static struct {
    Task *task;
    void *state;
    size_t count, workers;
    atomic_size_t next, turn;
} loop;
static atomic_size_t loops, left, joined;
static size_t entered; /* these two are under the lock */
static bool is_open;
static double parallel_time;

void threads_allow(size_t count)
{
    allowed = min_u64(count, MAX_THREADS);
}

size_t thread_count(void)
{
    return allowed;
}

static void await(const atomic_size_t *counter, size_t least)
{
    for (size_t i = 0; i < YIELDS; i++) {
        if (*counter >= least)
            return;
        sched_yield();
    }
    pthread_mutex_lock(&lock);
    while (*counter < least)
        pthread_cond_wait(&changed, &lock);
    pthread_mutex_unlock(&lock);
}

static void advance(atomic_size_t *counter)
{
    pthread_mutex_lock(&lock);
    ++*counter;
    pthread_mutex_unlock(&lock);
    pthread_cond_broadcast(&changed);
}

static void run_tasks(size_t worker)
{
    for (size_t index; worker < loop.workers && (index = loop.next++) < loop.count;)
        loop.task(loop.state, index, worker);
}

static bool enter_loop(size_t *number)
{
    pthread_mutex_lock(&lock);
    const bool enters = is_open;
    entered += enters;
    *number = loops;
    pthread_mutex_unlock(&lock);
    return enters;
}

/* Returns how many have entered so far. */
static size_t set_open(bool opens)
{
    pthread_mutex_lock(&lock);
    is_open = opens;
    const size_t count = entered;
    pthread_mutex_unlock(&lock);
    return count;
}

static void *serve(void *unused)
{
    const size_t worker = ++joined;
    for (size_t number = 0;;) {
        await(&loops, number + 1);
        if (enter_loop(&number)) {
            run_tasks(worker);
            total_work();
            advance(&left);
        }
    }
    return unused;
}

bool start_thread(pthread_t *thread, void *(*run)(void *state), void *state)
{
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    const bool runs = pthread_create(thread, &attributes, run, state) == 0;
    pthread_attr_destroy(&attributes);
    return runs;
}

static void start_threads(size_t wanted)
{
    for (pthread_t thread; started < wanted && start_thread(&thread, serve, NULL); started++)
        pthread_detach(thread);
}

void parallel_for(size_t count, Task *task, void *state)
{
    loop.task = task;
    loop.state = state;
    loop.count = count;
    loop.workers = min_u64(allowed, count);
    loop.next = loop.turn = 0;
    if (loop.workers <= 1) {
        const double began = seconds_now();
        run_tasks(0);
        parallel_time += seconds_now() - began;
        return;
    }
    start_threads(loop.workers);
    set_open(true);
    advance(&loops);
    run_tasks(0);
    await(&left, set_open(false));
}

void stop_loop(void)
{
    loop.next = loop.count;
}

void await_turn(size_t index)
{
    await(&loop.turn, index);
    if (allowed == 1)
        parallel_time += seconds_now();
}

void end_turn(void)
{
    if (allowed == 1)
        parallel_time -= seconds_now();
    advance(&loop.turn);
}

double parallel_seconds(void)
{
    return parallel_time;
}
