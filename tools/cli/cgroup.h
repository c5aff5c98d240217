/* The limits that a scheduler or a container sets through the process's cgroup, of version 1 or 2,
 * or through one above it. Each is UINT64_MAX if there is none. */
#ifndef LZBWT_CGROUP_H
#define LZBWT_CGROUP_H

#include <stdint.h>

/* The quota of processor time, in cores, rounded up. */
uint64_t cgroup_cores(void);

/* In bytes. */
uint64_t cgroup_memory(void);

#endif
