/* Loaded through LD_PRELOAD, it imitates a node of a cluster:
 *   NODE_FILES  a folder that stands for / in /proc/self/cgroup and /sys/fs/cgroup
 *   NODE_CORES  the process may use so many of 4096 processors
 *   NODE_FAULT  `fsync` or `close` fails on files that are written, as over a quota on NFS;
 *               `linkat` is refused; with `no-fsync` that call is unknown
 * And as on NFS, a lock excludes others only on a regular file that is open for writing. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sched.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { PROCESSORS = 4096 };

static bool has_fault(const char *name)
{
    const char *fault = getenv("NODE_FAULT");
    return fault && strcmp(fault, name) == 0;
}

static int failure(int cause)
{
    errno = cause;
    return -1;
}

static bool is_written_file(int descriptor)
{
    struct stat status;
    return fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) &&
           (fcntl(descriptor, F_GETFL) & O_ACCMODE) != O_RDONLY;
}

/* NOLINTBEGIN(*parameter-name): the headers' names are reserved ones */
int open(const char *path, int flags, ...)
{
    va_list values;
    va_start(values, flags);
    const bool creates = flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE;
    const mode_t mode = creates ? va_arg(values, mode_t) : 0;
    va_end(values);
    const char *root = getenv("NODE_FILES");
    const bool is_moved =
        root && (strcmp(path, "/proc/self/cgroup") == 0 || strstr(path, "/sys/fs/cgroup") == path);
    char moved[2 * PATH_MAX];
    if (is_moved)
        snprintf(moved, sizeof moved, "%s%s", root, path);
    return openat(AT_FDCWD, is_moved ? moved : path, flags, mode);
}

int sched_getaffinity(pid_t process, size_t size, cpu_set_t *set)
{
    const char *cores = getenv("NODE_CORES");
    memset(set, 0, size);
    if (!cores)
        return syscall(SYS_sched_getaffinity, process, size, set) < 0 ? -1 : 0;
    if (size < PROCESSORS / CHAR_BIT)
        return failure(EINVAL);
    for (size_t i = strtoul(cores, NULL, 10); i; i--)
        CPU_SET_S(PROCESSORS - i, size, set);
    return 0;
}

int fsync(int descriptor)
{
    if (has_fault("no-fsync"))
        return failure(EINVAL);
    return has_fault("fsync") ? failure(EDQUOT) : (int)syscall(SYS_fsync, descriptor);
}

int close(int descriptor)
{
    const bool fails = has_fault("close") && is_written_file(descriptor);
    const int result = (int)syscall(SYS_close, descriptor);
    return fails ? failure(EDQUOT) : result;
}

int linkat(int from_folder, const char *from, int to_folder, const char *to, int flags)
{
    return has_fault("linkat") ? failure(EPERM)
                               : (int)syscall(SYS_linkat, from_folder, from, to_folder, to, flags);
}

int flock(int descriptor, int operation)
{
    return is_written_file(descriptor) ? (int)syscall(SYS_flock, descriptor, operation) : 0;
}
/* NOLINTEND(*parameter-name) */
