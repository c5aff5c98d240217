/* Allocation and errors for the code of the library, which must never end the program.
 *
 * A call into the library has one workspace, an arena: all its arrays are freed when the call ends.
 * A failure jumps there with longjmp(), so no function in between checks for one. */
#ifndef LZBWT_WORKSPACE_H
#define LZBWT_WORKSPACE_H

#include <stdbool.h>

#include "common/base/memory.h"

typedef enum {
    OUTCOME_DONE,
    OUTCOME_STOPPED, /* by the caller */
    OUTCOME_NO_MEMORY,
    OUTCOME_DAMAGED, /* the index contradicts itself */
} Outcome;

typedef struct Workspace Workspace;

/* Runs `job` with an empty workspace, which may hold up to `limit` bytes. */
Outcome with_workspace(uint64_t limit, void (*job)(Workspace *work, void *state), void *state);

_Noreturn void work_fail(Workspace *work, Outcome outcome);

static inline void require_sound(Workspace *work, bool condition)
{
    if (__builtin_expect(!condition, false))
        work_fail(work, OUTCOME_DAMAGED);
}

void *work_allocate_zeroed(Workspace *work, size_t count, size_t size) NEVER_NULL;
void *work_grow(Workspace *work, void *block, size_t *capacity, size_t wanted,
                size_t size) NEVER_NULL;

/* Frees a block before the call ends. It may be NULL. */
void work_free(Workspace *work, void *block);

#define WORK_RESERVE(work, array, wanted)                                                          \
    ((wanted) >= (array).capacity                                                                  \
         ? (void)((array).at =                                                                     \
                      work_grow(work, (array).at, &(array).capacity, wanted, sizeof *(array).at))  \
         : (void)0)

#define WORK_RESIZE(work, array, wanted)                                                           \
    (WORK_RESERVE(work, array, wanted), (void)((array).count = (wanted)))

#define WORK_PUSH(work, array, ...)                                                                \
    (WORK_RESERVE(work, array, (array).count + 1), (array).at[(array).count] = (__VA_ARGS__),      \
     (void)(array).count++)

#endif
