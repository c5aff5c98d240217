#include "common/base/workspace.h"

#include <setjmp.h>
#include <string.h>

/* It stands before each block, and links all those of a workspace in a ring. */
typedef struct BlockHeader {
    _Alignas(max_align_t) struct BlockHeader *previous;
    struct BlockHeader *next;
    size_t size;
} BlockHeader;

struct Workspace {
    jmp_buf end;
    Outcome outcome;
    uint64_t room;
    BlockHeader ring;
};

/* A function of its own, since longjmp() leaves the locals of its target undefined. */
static void run_job(Workspace *work, void (*job)(Workspace *work, void *state), void *state)
{
    if (!setjmp(work->end))
        job(work, state);
}

Outcome with_workspace(uint64_t limit, void (*job)(Workspace *work, void *state), void *state)
{
    Workspace work;
    work.outcome = OUTCOME_DONE;
    work.room = limit < PTRDIFF_MAX ? limit : PTRDIFF_MAX;
    work.ring = (BlockHeader){&work.ring, &work.ring, 0};
    run_job(&work, job, state);
    for (BlockHeader *header = work.ring.next, *next; header != &work.ring; header = next) {
        next = header->next;
        free(header);
    }
    return work.outcome;
}

void work_fail(Workspace *work, Outcome outcome)
{
    work->outcome = outcome;
    longjmp(work->end, 1);
}

static void *resize(Workspace *work, void *block, size_t count, size_t size)
{
    BlockHeader *old = block ? (BlockHeader *)block - 1 : NULL;
    const BlockHeader place = old ? *old : (BlockHeader){&work->ring, work->ring.next, 0};
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX / 2 ||
        bytes > work->room + place.size)
        work_fail(work, OUTCOME_NO_MEMORY);
    BlockHeader *header = realloc(old, sizeof *header + bytes);
    if (!header)
        work_fail(work, OUTCOME_NO_MEMORY);
    work->room = work->room + place.size - bytes;
    *header = (BlockHeader){place.previous, place.next, bytes};
    header->previous->next = header->next->previous = header;
    return header + 1;
}

void *work_allocate_zeroed(Workspace *work, size_t count, size_t size)
{
    void *block = resize(work, NULL, count, size);
    return memset(block, 0, count * size);
}

void *work_grow(Workspace *work, void *block, size_t *capacity, size_t wanted, size_t size)
{
    const size_t generous = *capacity + *capacity / 2 + 32;
    if (wanted == SIZE_MAX)
        work_fail(work, OUTCOME_NO_MEMORY);
    *capacity = wanted >= generous ? wanted + 1 : generous;
    return resize(work, block, *capacity, size);
}

void work_free(Workspace *work, void *block)
{
    if (!block)
        return;
    BlockHeader *header = (BlockHeader *)block - 1;
    header->previous->next = header->next;
    header->next->previous = header->previous;
    work->room += header->size;
    free(header);
}
