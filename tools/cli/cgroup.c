#include "tools/cli/cgroup.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/base/numbers.h"

enum { MOST_HIERARCHIES = 16 };

typedef uint64_t LimitReader(const char *folder);

/* Returns `text`, which is empty if the file cannot be read. */
static char *read_file(const char *path, char *text, size_t capacity)
{
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    size_t size = 0;
    for (ssize_t got; file >= 0 && (got = read(file, text + size, capacity - 1 - size)) > 0;)
        size += (size_t)got;
    if (file >= 0)
        close(file);
    text[size] = '\0';
    return text;
}

/* The first or the second word of a file, as a number. No limit is written as "max" or -1. */
static uint64_t read_number(const char *folder, const char *name, bool second)
{
    char path[2 * PATH_MAX];
    char line[64];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    char *word = read_file(path, line, sizeof line);
    if (second)
        strsep(&word, " ");
    uint64_t number = 0;
    return word && parse_decimal(word, strcspn(word, " \n"), &number) ? number : UINT64_MAX;
}

static uint64_t cores_of(uint64_t quota, uint64_t period)
{
    return quota == UINT64_MAX || !period ? UINT64_MAX : quota / period + (quota % period != 0);
}

static uint64_t cores_in(const char *folder)
{
    return min_u64(
        cores_of(read_number(folder, "cpu.max", false), read_number(folder, "cpu.max", true)),
        cores_of(read_number(folder, "cpu.cfs_quota_us", false),
                 read_number(folder, "cpu.cfs_period_us", false)));
}

/* Beyond memory.high a process is not killed, but throttled almost to a halt. */
static uint64_t memory_in(const char *folder)
{
    return min_u64(min_u64(read_number(folder, "memory.max", false),
                           read_number(folder, "memory.high", false)),
                   read_number(folder, "memory.limit_in_bytes", false));
}

/* The least limit of the cgroup and its ancestors. */
static uint64_t least_on_path(LimitReader *limit_in, const char *mount, const char *path)
{
    static const char mounts[] = "/sys/fs/cgroup";
    uint64_t least = UINT64_MAX;
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s/%s%s", mounts, mount, path);
    for (; strlen(folder) >= sizeof mounts; *strrchr(folder, '/') = '\0')
        least = min_u64(least, limit_in(folder));
    return least;
}

/* A line is NUMBER:CONTROLLERS:PATH, and the controllers name the mount; version 2 has none. */
static uint64_t least_limit(LimitReader *limit_in)
{
    uint64_t least = UINT64_MAX;
    char groups[MOST_HIERARCHIES * PATH_MAX];
    for (char *lines = read_file("/proc/self/cgroup", groups, sizeof groups); lines;) {
        char *path = strsep(&lines, "\n");
        strsep(&path, ":");
        const char *controllers = strsep(&path, ":");
        if (!path)
            continue;
        least = min_u64(least, least_on_path(limit_in, controllers, path));
        if (strcmp(controllers, "cpuacct,cpu") == 0) /* systemd mounts them in the other order */
            least = min_u64(least, least_on_path(limit_in, "cpu,cpuacct", path));
    }
    return least;
}

uint64_t cgroup_cores(void)
{
    return least_limit(cores_in);
}

uint64_t cgroup_memory(void)
{
    return least_limit(memory_in);
}
