/* The options -j, --memory, --tmp and --shard, and their defaults. */
#ifndef LZBWT_RESOURCES_H
#define LZBWT_RESOURCES_H

#include "common/sync/shard.h"
#include "tools/cli/options.h"

typedef struct {
    const char *jobs, *memory, *folder;
} ResourceOptions;

/* Rows of a table of options, which fill the ResourceOptions `given`. */
/* clang-format off */
#define JOBS_OPTION(given) {'j', "jobs", "N", "use N threads (default: the cores)", &(given).jobs}
#define RESOURCE_OPTIONS(given)                                                                    \
    JOBS_OPTION(given),                                                                            \
    {0, "memory", "SIZE", "the most memory to take, as 500M or 20G", &(given).memory},             \
    {0, "tmp", "DIR", "the folder for scratch files (default: TMPDIR)", &(given).folder}
/* clang-format on */

/* The number of cores that the process's affinity and its cgroup's quota allow. */
uint64_t usable_cores(void);

/* The argument of --shard, which may be NULL, or a usage error. */
Shard shard_of_option(const char *text);

/* Sets the threads, the scratch folder, and the budget if no --memory has. */
void resources_apply(const ResourceOptions *given);

#endif
