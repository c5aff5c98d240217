/* Messages on standard error. Each is one line: `program: subject: cause`. */
#ifndef LZBWT_MESSAGE_H
#define LZBWT_MESSAGE_H

#include <stdbool.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

typedef enum { VERBOSITY_QUIET, VERBOSITY_NORMAL, VERBOSITY_VERBOSE } Verbosity;

enum { EXIT_USAGE = 2 };

void message_setup(const char *program, Verbosity verbosity);
Verbosity message_verbosity(void);

/* Prints the message and exits with status 1. `subject`, mostly a file name, may be NULL.
 * Control characters are escaped, so no name can break the line. */
_Noreturn void fail(const char *subject, const char *format, ...) PRINTF_LIKE(2);

/* If this thread fails, it first makes this call, which may be NULL. */
void before_failing(void (*call)(void *state), void *state);

/* Prints the message, points to --help and exits with status 2. */
_Noreturn void fail_usage(const char *format, ...) PRINTF_LIKE(1);

/* An error after which the program goes on; shown even under -q. */
void complain(const char *subject, const char *format, ...) PRINTF_LIKE(2);

/* Advice; hidden by -q. */
void hint(const char *subject, const char *format, ...) PRINTF_LIKE(2);

/* A line of the log; shown only under -v. */
void report(const char *format, ...) PRINTF_LIKE(1);

/* Shows a line on the terminal that the next message overwrites; NULL erases it. */
void show_status(const char *status);

#endif
