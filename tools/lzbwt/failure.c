#include "tools/lzbwt/failure.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/base/numbers.h"
#include "common/io/scratch.h"
#include "common/io/temp_file.h"

void remove_all(const char *folder, const char *prefix)
{
    DIR *listing = opendir(folder);
    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        const char *name = entry->d_name;
        if (strncmp(name, prefix, strlen(prefix)) != 0 || unlinkat(dirfd(listing), name, 0) == 0 ||
            errno != EISDIR || !*prefix)
            continue;
        remove_all(formatted("%s/%s", folder, name), "");
        unlinkat(dirfd(listing), name, AT_REMOVEDIR);
    }
    if (listing)
        closedir(listing);
}

void remove_temp_file(const Command *command, const StageOutcome *outcome)
{
    const char *name = NULL;
    const char *folder = command->output && WIFSIGNALED(outcome->status)
                             ? temp_file_folder(command->output, &name)
                             : NULL;
    if (folder)
        remove_all(folder, formatted(TEMP_FILE_PREFIX "%d-", outcome->process));
}

static const char *signal_name(int number)
{
    static const char *const names[] = {
        [SIGHUP] = "HUP",   [SIGINT] = "INT",   [SIGQUIT] = "QUIT", [SIGILL] = "ILL",
        [SIGABRT] = "ABRT", [SIGBUS] = "BUS",   [SIGFPE] = "FPE",   [SIGKILL] = "KILL",
        [SIGUSR1] = "USR1", [SIGSEGV] = "SEGV", [SIGUSR2] = "USR2", [SIGALRM] = "ALRM",
        [SIGTERM] = "TERM", [SIGXCPU] = "XCPU", [SIGXFSZ] = "XFSZ"};
    return (size_t)number < COUNT_OF(names) && names[number] ? formatted("SIG%s", names[number])
                                                             : formatted("signal %d", number);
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

void fail_as_stage(const Command *command, const StageOutcome *outcome)
{
    if (WIFSIGNALED(outcome->status))
        fail_by_signal(command, WTERMSIG(outcome->status));
    const int status = WEXITSTATUS(outcome->status);
    show_status(NULL);
    if (outcome->write_error && command->writes_scratch)
        scratch_fail(strerror(outcome->write_error));
    if (outcome->write_error)
        fail(command->output ? command->output : "standard output", "cannot write: %s",
             strerror(outcome->write_error));
    if (outcome->message)
        fprintf(stderr, "%s\n", outcome->message);
    else if (!outcome->has_printed)
        complain(command->file, "%s failed with status %d", command->program, status);
    quick_exit(status == EXIT_USAGE ? EXIT_USAGE : EXIT_FAILURE);
}
