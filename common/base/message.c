#include "common/base/message.h"

#include <errno.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "common/base/precedence.h"
#include "common/base/protocol.h"

enum { LINE_SIZE = 8192 };

static const char *program_name = "lzbwt";
static Verbosity current_verbosity = VERBOSITY_NORMAL;
static atomic_bool status_shown;
static _Thread_local void (*last_call)(void *state);
static _Thread_local void *last_state;

void message_setup(const char *program, Verbosity verbosity)
{
    program_name = program;
    current_verbosity = verbosity;
}

Verbosity message_verbosity(void)
{
    return current_verbosity;
}

/* A line that wrapped could not be redrawn, so wrapping is off while it is written. */
void show_status(const char *status)
{
    if (status)
        fprintf(stderr, "\r\033[?7l%s: %s\033[K\033[?7h", program_name, status);
    if (atomic_exchange(&status_shown, status != NULL) && !status)
        fputs("\r\033[K", stderr);
}

/* One write a line, so that the programs of a pipeline do not mix theirs. */
static void print_line(const char *subject, const char *cause)
{
    char plain[LINE_SIZE];
    char escaped[4 * LINE_SIZE];
    snprintf(plain, sizeof plain, "%s: %s%s%s", program_name, subject ? subject : "",
             subject ? ": " : "", cause);
    size_t size = 0;
    for (const char *next = plain; *next; next++) {
        const unsigned char byte = (unsigned char)*next;
        if (byte < ' ' || byte == 0x7f)
            size += (size_t)snprintf(escaped + size, sizeof escaped - size, "\\x%02x", byte);
        else
            escaped[size++] = *next;
    }
    escaped[size++] = '\n';
    show_status(NULL);
    fwrite(escaped, 1, size, stderr);
}

static _Noreturn void print_and_exit(const char *subject, const char *cause, int status)
{
    if (is_stage())
        fputc(MARK_FAILURE, stderr);
    print_line(subject, cause);
    /* Unlike exit(), this is safe beside running threads. It still removes a partial output. */
    quick_exit(status);
}

#define FORMAT_CAUSE(cause, format)                                                                \
    char cause[LINE_SIZE / 2];                                                                     \
    va_list values;                                                                                \
    va_start(values, format);                                                                      \
    vsnprintf(cause, sizeof(cause), format, values);                                               \
    va_end(values)

void before_failing(void (*call)(void *state), void *state)
{
    last_call = call;
    last_state = state;
}

void fail(const char *subject, const char *format, ...)
{
    /* Never unlocked: if two threads fail, only the first prints its message and exits. */
    static pthread_mutex_t failing = PTHREAD_MUTEX_INITIALIZER;
    if (errno == EMFILE || errno == ENFILE)
        tell_driver(MARK_SCARCITY, errno);
    FORMAT_CAUSE(cause, format);
    await_due();
    void (*const call)(void *) = last_call;
    last_call = NULL;
    if (call)
        call(last_state);
    pthread_mutex_lock(&failing);
    print_and_exit(subject, cause, EXIT_FAILURE);
}

void fail_usage(const char *format, ...)
{
    FORMAT_CAUSE(cause, format);
    char advice[LINE_SIZE];
    snprintf(advice, sizeof advice, "%s; try %s --help", cause, program_name);
    print_and_exit(NULL, advice, EXIT_USAGE);
}

void complain(const char *subject, const char *format, ...)
{
    FORMAT_CAUSE(cause, format);
    print_line(subject, cause);
}

void hint(const char *subject, const char *format, ...)
{
    FORMAT_CAUSE(cause, format);
    if (current_verbosity == VERBOSITY_QUIET)
        return;
    await_due();
    print_line(subject, cause);
}

void report(const char *format, ...)
{
    FORMAT_CAUSE(cause, format);
    if (current_verbosity == VERBOSITY_VERBOSE)
        print_line(NULL, cause);
}
