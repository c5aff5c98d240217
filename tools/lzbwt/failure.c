#include "tools/lzbwt/failure.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>

#include "common/base/numbers.h"
#include "common/io/draft.h"
#include "common/io/scratch.h"
#include "tools/lzbwt/files.h"

void remove_draft(const Command *command, const Ending *ending)
{
    const char *name = NULL;
    const char *folder = command->output && WIFSIGNALED(ending->status)
                             ? draft_folder(command->output, &name)
                             : NULL;
    if (folder)
        remove_all(folder, text_of(DRAFT_PREFIX "%d-", ending->process));
}

bool lacked_resources(const Ending *ending)
{
    const char *message = ending->message;
    return message && (strstr(message, strerror(EMFILE)) || strstr(message, strerror(ENFILE)) ||
                       strstr(message, "out of memory while"));
}

static const char *signal_name(int number)
{
    static const char *const names[] = {
        [SIGHUP] = "HUP",   [SIGINT] = "INT",   [SIGQUIT] = "QUIT", [SIGILL] = "ILL",
        [SIGABRT] = "ABRT", [SIGBUS] = "BUS",   [SIGFPE] = "FPE",   [SIGKILL] = "KILL",
        [SIGUSR1] = "USR1", [SIGSEGV] = "SEGV", [SIGUSR2] = "USR2", [SIGALRM] = "ALRM",
        [SIGTERM] = "TERM", [SIGXCPU] = "XCPU", [SIGXFSZ] = "XFSZ"};
    return (size_t)number < COUNT_OF(names) && names[number] ? text_of("SIG%s", names[number])
                                                             : text_of("signal %d", number);
}

static _Noreturn void fail_by_signal(const Command *command, int number)
{
    if (number == SIGPIPE) { /* the reader of our output has left */
        show_status(NULL);
        signal(SIGPIPE, SIG_DFL);
        raise(SIGPIPE);
    }
    fail(command->file, "%s was killed by %s%s%s", command->program, signal_name(number),
         number == SIGKILL ? ", as when memory runs out" : "",
         number == SIGKILL && command->is_of_round ? "; try -j 1" : "");
}

/* The stage may know its output only as a descriptor. */
static void fail_if_unwritten(const Command *command, const char *message)
{
    const char *name = command->output ? command->output : "standard output";
    const char *lead = text_of("%s: %s: cannot write: ", command->program,
                               command->output_stand_in ? "standard output" : name);
    if (strncmp(message, lead, strlen(lead)) != 0)
        return;
    if (command->writes_scratch)
        scratch_fail(message + strlen(lead));
    fail(name, "cannot write: %s", message + strlen(lead));
}

/* Adds to the number that ends at `end`. */
static const char *with_more(const char *message, const char *end, uint64_t more)
{
    const char *start = end;
    while (start > message && start[-1] != ' ')
        start--;
    return text_of("%.*s%llu%s", (int)(start - message), message, strtoull(start, NULL, 10) + more,
                   end);
}

/* Both amounts in a refusal of --memory lack what the driver keeps. */
static const char *with_all_memory(const char *message, uint64_t withheld)
{
    const char *limit_end = strstr(message, "M of memory is too little");
    if (!limit_end || !withheld)
        return message;
    message = with_more(message, limit_end, withheld);
    return with_more(message, strrchr(message, 'M'), withheld);
}

void fail_like(const Command *command, const Ending *ending)
{
    if (WIFSIGNALED(ending->status))
        fail_by_signal(command, WTERMSIG(ending->status));
    const int status = WEXITSTATUS(ending->status);
    show_status(NULL);
    if (ending->message) {
        fail_if_unwritten(command, ending->message);
        fprintf(stderr, "%s\n", with_all_memory(ending->message, command->withheld));
    } else if (!ending->has_spoken) {
        complain(command->file, "%s failed with status %d", command->program, status);
    }
    quick_exit(status == EXIT_USAGE ? EXIT_USAGE : EXIT_FAILURE);
}
