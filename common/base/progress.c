#include "common/base/progress.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "common/base/message.h"
#include "common/base/protocol.h"
#include "common/base/threads.h"
#include "common/base/work.h"

enum { STATUS_SIZE = 96, MILLION = 1000000 };

static const char starting[] = "starting";
static const char *_Atomic phase = starting;
static _Atomic uint64_t phase_done, phase_total, input_done;
static uint64_t input_total, earlier_work;
static bool status_hidden; /* under the lock */
static _Thread_local bool is_silent;
static double program_began, phase_began;
static pthread_mutex_t status_lock = PTHREAD_MUTEX_INITIALIZER;

static void describe_phase(char text[STATUS_SIZE])
{
    const bool by_input = !phase_total && input_done < input_total;
    const uint64_t done = by_input ? input_done : phase_done;
    const uint64_t total = by_input ? input_total : phase_total;
    if (total)
        snprintf(text, STATUS_SIZE, "%s, %d%%", phase, (int)(100.0 * (double)done / (double)total));
    else if (done >= MILLION)
        snprintf(text, STATUS_SIZE, "%s, %" PRIu64 " M", phase, done / MILLION);
    else
        snprintf(text, STATUS_SIZE, "%s", phase);
}

/* The driver shows the lines of all its stages as one. */
static void *tick(void *unused)
{
    for (const int file = (int)told_by_driver(TOLD_STATUS);;) {
        usleep(file ? MILLION / 4 : MILLION);
        char text[STATUS_SIZE];
        char line[2 * STATUS_SIZE];
        describe_phase(text);
        if (!file) {
            snprintf(line, sizeof line, "%s, %.0f s", text, seconds_now() - program_began);
            pthread_mutex_lock(&status_lock);
            show_status(status_hidden ? NULL : line);
            pthread_mutex_unlock(&status_lock);
        } else if (pwrite(file, line, (size_t)sprintf(line, "%s\n", text), 0) <= 0) {
            return unused;
        }
    }
}

static void finish(void)
{
    pthread_mutex_lock(&status_lock); /* kept, so that no status follows the last message */
    show_status(NULL);
    progress_phase("finishing");
    if (total_work())
        report("%" PRIu64 " steps of work", total_work());
    if (parallel_seconds() > 0 && thread_count() == 1)
        report("%.3f s were serial", seconds_now() - program_began - parallel_seconds());
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    report("done in %.2f s, peak memory %.1f MB", seconds_now() - program_began,
           (double)usage.ru_maxrss * 1024 / 1e6);
}

void progress_start(uint64_t input_size)
{
    input_total = input_size;
    program_began = phase_began = seconds_now();
    atexit(finish);
    pthread_t ticker;
    if (message_verbosity() != VERBOSITY_QUIET &&
        (told_by_driver(TOLD_STATUS) || isatty(STDERR_FILENO)) && start_thread(&ticker, tick, NULL))
        pthread_detach(ticker);
}

void progress_count_input(uint64_t bytes)
{
    atomic_fetch_add_explicit(&input_done, bytes, memory_order_relaxed);
}

void progress_ignore_thread(void)
{
    is_silent = true;
}

void progress_phase(const char *name)
{
    if (is_silent)
        return;
    const double now = seconds_now();
    const uint64_t work = total_work();
    if (phase != starting && work > earlier_work)
        report("%s: %.2f s, %" PRIu64 " steps", phase, now - phase_began, work - earlier_work);
    else if (phase != starting)
        report("%s: %.2f s", phase, now - phase_began);
    earlier_work = work;
    phase = name;
    phase_began = now;
    progress_update(0, 0);
}

const char *progress_current_phase(void)
{
    return phase;
}

void progress_hide(bool hidden)
{
    pthread_mutex_lock(&status_lock);
    status_hidden = hidden;
    show_status(NULL);
    pthread_mutex_unlock(&status_lock);
}

void progress_update(uint64_t done, uint64_t total)
{
    atomic_store_explicit(&phase_done, done, memory_order_relaxed);
    atomic_store_explicit(&phase_total, total, memory_order_relaxed);
}
