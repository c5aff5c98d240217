/* Loaded through LD_PRELOAD, it lets the program named POOR_PROGRAM allocate only POOR_ALLOCATIONS
 * times, in its libraries and threads too. And as on NFS, there are no nameless files. */
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* NOLINTBEGIN(*reserved-identifier, cert-dcl*, *parameter-name): these names are glibc's */
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);

static atomic_long allocations_left = -1;

__attribute__((constructor)) static void read_limit(void)
{
    const char *program = getenv("POOR_PROGRAM");
    const char *limit = getenv("POOR_ALLOCATIONS");
    if (program && limit && strcmp(program, program_invocation_short_name) == 0)
        allocations_left = strtol(limit, NULL, 10);
}

static bool may_allocate(void)
{
    long left = allocations_left;
    while (left > 0 && !atomic_compare_exchange_weak(&allocations_left, &left, left - 1))
        continue;
    if (!left)
        errno = ENOMEM;
    return left != 0;
}

void *malloc(size_t size)
{
    return may_allocate() ? __libc_realloc(NULL, size) : NULL;
}

void *calloc(size_t count, size_t size)
{
    return may_allocate() ? __libc_calloc(count, size) : NULL;
}

void *realloc(void *block, size_t size)
{
    return may_allocate() ? __libc_realloc(block, size) : NULL;
}

int open(const char *path, int flags, ...)
{
    if ((flags & O_TMPFILE) == O_TMPFILE) {
        errno = EOPNOTSUPP;
        return -1;
    }
    va_list values;
    va_start(values, flags);
    const mode_t mode = flags & O_CREAT ? va_arg(values, mode_t) : 0;
    va_end(values);
    return openat(AT_FDCWD, path, flags, mode);
}
/* NOLINTEND(*reserved-identifier, cert-dcl*, *parameter-name) */
