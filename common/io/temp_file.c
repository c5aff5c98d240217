#include "common/io/temp_file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/base/numbers.h"

enum { NEW_FILE_MODE = 0666, PERMISSION_BITS = 0777, MAX_LINKS = 40, NAME_ATTEMPTS = 1000 };
enum { WRITEBACK_STEP = 2 << 20 };

static char target[PATH_MAX];
static char folder[PATH_MAX];
static char temporary[PATH_MAX + 64];
static volatile sig_atomic_t temporary_exists;
static bool syncs = true;

static void discard(void)
{
    if (temporary_exists)
        unlink(temporary);
}

static void discard_and_die(int signal_number)
{
    discard();
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

void on_fatal_signals(void (*handler)(int))
{
    static const int fatal[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGPIPE, SIGALRM,
                                SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};
    for (size_t i = 0; i < COUNT_OF(fatal); i++)
        if (signal(fatal[i], handler) == SIG_IGN) /* as under nohup */
            signal(fatal[i], SIG_IGN);
}

/* Sets `target` and `folder`. Symbolic links are followed, so that they stay links. */
static bool resolve_target(const char *path)
{
    char link[PATH_MAX];
    folder[0] = '\0';
    for (int links = 0; links < MAX_LINKS; links++) {
        const char *base = path[0] == '/' ? "" : folder;
        if (snprintf(target, sizeof target, "%s%s", base, path) >= (int)sizeof target)
            break;
        const char *slash = strrchr(target, '/');
        snprintf(folder, sizeof folder, "%.*s", slash ? (int)(slash + 1 - target) : 0, target);
        const ssize_t size = readlink(target, link, sizeof link - 1);
        if (size < 0)
            return strcmp(folder, target) != 0;
        link[size] = '\0';
        path = link;
    }
    errno = ENAMETOOLONG;
    return false;
}

static int link_nameless(int descriptor, const char *path)
{
    char source[64];
    snprintf(source, sizeof source, "/proc/self/fd/%d", descriptor);
    return linkat(AT_FDCWD, source, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0 ? descriptor : -1;
}

/* Gives the nameless file `descriptor` a temporary name or, if that is -1, creates a file with one.
 * Returns the descriptor or -1. */
static int take_temporary_name(int descriptor)
{
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        snprintf(temporary, sizeof temporary, "%s" TEMP_FILE_PREFIX "%d-%d", folder, getpid(),
                 attempt);
        temporary_exists = true; /* before it is so, since a signal may come in between */
        const int result =
            descriptor < 0 ? open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, NEW_FILE_MODE)
                           : link_nameless(descriptor, temporary);
        temporary_exists = result >= 0;
        if (result >= 0 || errno != EEXIST)
            return result;
    }
    return -1;
}

static int open_nameless(void)
{
    return open(*folder ? folder : ".", O_TMPFILE | O_WRONLY | O_CLOEXEC, NEW_FILE_MODE);
}

/* A sandbox or a file system may make nameless files and yet refuse to link them. The trial needs
 * a file of its own, since one that has lost its name cannot get another. */
static bool can_name_later(void)
{
    const int trial = open_nameless();
    if (trial < 0)
        return false;
    const bool is_linked = take_temporary_name(trial) >= 0;
    discard();
    temporary_exists = false;
    close(trial);
    return is_linked;
}

const char *temp_file_folder(const char *path, const char **name)
{
    if (!resolve_target(path))
        return NULL;
    *name = target + strlen(folder);
    return *folder ? folder : ".";
}

int temp_file_open(const char *path)
{
    if (!resolve_target(path))
        return -1;
    struct stat older;
    const bool replaces = stat(target, &older) == 0;
    if (replaces && access(target, W_OK) != 0)
        return -1;
    on_fatal_signals(discard_and_die);
    at_quick_exit(discard);
    int descriptor = can_name_later() ? open_nameless() : -1;
    if (descriptor < 0)
        descriptor = take_temporary_name(-1);
    if (descriptor >= 0 && replaces)
        fchmod(descriptor, older.st_mode & PERMISSION_BITS);
    return descriptor;
}

void temp_file_skip_sync(void)
{
    syncs = false;
}

void temp_file_write_back(int descriptor, size_t written)
{
    static size_t waiting;
    if (!syncs || (waiting += written) < WRITEBACK_STEP)
        return;
    waiting = 0;
    sync_file_range(descriptor, 0, 0, SYNC_FILE_RANGE_WRITE);
}

/* Some file systems cannot sync at all, which is no reason to lose the work. */
static bool is_synced(int descriptor)
{
    return fsync(descriptor) == 0 || errno == EINVAL || errno == ENOSYS || errno == EOPNOTSUPP;
}

static bool close_or_remove(int descriptor)
{
    if (close(descriptor) == 0)
        return true;
    const int cause = errno;
    unlink(target);
    errno = cause;
    return false;
}

bool temp_file_publish(int descriptor)
{
    if (syncs && !is_synced(descriptor))
        return false;
    if (!temporary_exists && link_nameless(descriptor, target) >= 0) /* there was no older file */
        return close_or_remove(descriptor);
    if (!temporary_exists && take_temporary_name(descriptor) < 0)
        return false;
    if (close(descriptor) != 0 || rename(temporary, target) != 0)
        return false;
    temporary_exists = false;
    return true;
}
