#include "common/io/scratch.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "common/base/message.h"

enum { DISK_BLOCK = 4096 }; /* each write is aligned, so that its blocks can be freed */

static const char *folder_name;
static int file = -1;
static _Atomic uint64_t file_size;

void scratch_fail(const char *cause)
{
    fail(scratch_folder(), "cannot hold scratch files: %s; name another folder with --tmp", cause);
}

static _Noreturn void fail_in_folder(void)
{
    scratch_fail(strerror(errno));
}

void scratch_choose(const char *folder)
{
    struct stat status;
    folder_name = folder;
    errno = ENOTDIR;
    if (stat(folder, &status) != 0 || !S_ISDIR(status.st_mode) || access(folder, W_OK | X_OK) != 0)
        fail_in_folder();
}

int open_nameless_file(const char *folder)
{
    int nameless = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (nameless >= 0)
        return nameless;
    char path[PATH_MAX]; /* some file systems, NFS among them, need a name for a moment */
    snprintf(path, sizeof path, "%s/" SCRATCH_PREFIX "XXXXXX", folder);
    nameless = mkostemp(path, O_CLOEXEC);
    return nameless >= 0 && unlink(path) == 0 ? nameless : -1;
}

int open_memory_file(const char *label)
{
    int opened = (int)syscall(SYS_memfd_create, label, 0); /* glibc has no wrapper before 2.27 */
    if (opened < 0 && (opened = open_nameless_file(scratch_folder())) >= 0)
        fcntl(opened, F_SETFD, 0);
    return opened;
}

const char *scratch_folder(void)
{
    const char *named = folder_name ? folder_name : getenv("TMPDIR");
    if (named && *named)
        return named;
    return access("/tmp", F_OK) == 0 ? "/tmp" : "."; /* a bare container has none */
}

static void open_file(void)
{
    if ((file = open_nameless_file(scratch_folder())) < 0)
        fail_in_folder();
}

static uint64_t whole_blocks(size_t size)
{
    return (size + DISK_BLOCK - 1) / DISK_BLOCK * DISK_BLOCK;
}

/* How many bytes a read or a write has moved. */
static size_t checked(ssize_t result)
{
    if (!result)
        errno = EIO;
    if (result <= 0 && errno != EINTR)
        fail_in_folder();
    return result > 0 ? (size_t)result : 0;
}

uint64_t scratch_write(const void *bytes, size_t size)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, open_file);
    const uint64_t offset = atomic_fetch_add(&file_size, whole_blocks(size));
    for (size_t done = 0; done < size;)
        done +=
            checked(pwrite(file, (const char *)bytes + done, size - done, (off_t)(offset + done)));
    return offset;
}

void scratch_read(uint64_t offset, void *bytes, size_t size)
{
    for (size_t done = 0; done < size;)
        done += checked(pread(file, (char *)bytes + done, size - done, (off_t)(offset + done)));
}

void scratch_discard(uint64_t offset, size_t size)
{
    fallocate(file, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, (off_t)offset,
              (off_t)whole_blocks(size)); /* where that is not offered, the file only grows */
}
