#include "tests/fuzz/process.h"

#include <errno.h>
#include <getopt.h>
#include <pthread.h>
#include <sanitizer/asan_interface.h>
#include <setjmp.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "common/base/numbers.h"
#include "tests/support/check.h"

enum { MAX_VARIABLES = 1 << 10, MAX_BLOCKS = 1 << 16, MAX_SPARES = 64, MAX_SAID = 1 << 20 };
enum {
    LARGE_BLOCK = 1 << 16,
    LARGEST_SPARE = 16 << 20,
    LARGEST_BLOCK = 256 << 20,
    RED_ZONE = 1 << 12
};

/* How the compilers describe a static variable to the address sanitizer. */
typedef struct {
    char *start;
    size_t size, size_with_red_zone;
    const char *name, *file;
    const void *unused[3];
} Variable;

typedef struct {
    void *start;
    size_t size, room; /* the latter only if it is to become a spare */
} Block;

static Variable variables[MAX_VARIABLES];
static void *first_values[MAX_VARIABLES];
static Block blocks[MAX_BLOCKS], spares[MAX_SPARES];
static size_t variable_count, block_count, spare_count, said_size;

static _Thread_local bool is_running;
static enum { THREAD_REFUSED, THREAD_ALLOWED, THREAD_STARTED } thread_state;
static pthread_t started_thread;
static jmp_buf way_out;
static int status;
static ByteArray printed = {(uint8_t[MAX_PRINTED]){0}, 0, MAX_PRINTED};
static char said[MAX_SAID + 1];

static _Noreturn void end_with(int exit_status)
{
    status = exit_status;
    longjmp(way_out, 1);
}

static ssize_t say(void *unused, const char *bytes, size_t size)
{
    (void)unused;
    if (size > MAX_SAID - said_size)
        end_with(STATUS_STOPPED);
    memcpy(said + said_size, bytes, size);
    said_size += size;
    return (ssize_t)size;
}

/* NOLINTBEGIN(*reserved-identifier, cert-dcl*): the linker chooses these names */
#define WRAP(Result, name, ...)                                                                    \
    Result __real_##name(__VA_ARGS__);                                                             \
    Result __wrap_##name(__VA_ARGS__);                                                             \
    Result __wrap_##name(__VA_ARGS__)

extern char __data_start[];

/* The sanitizer's list is the one place that has every static variable, without the fuzzer's
 * counters between them. Constants lie lower, and the compilers' own names have no letter first. */
WRAP(void, __asan_register_globals, const Variable *list, size_t count)
{
    for (const Variable *next = list; next < list + count; next++) {
        if (next->start < __data_start || strchr("*<", *next->name) || strstr(next->file, "tests/"))
            continue;
        CHECK(variable_count < MAX_VARIABLES);
        first_values[variable_count] = memcpy(malloc(next->size), next->start, next->size);
        variables[variable_count++] = *next;
    }
    __real___asan_register_globals(list, count);
}

/* The sanitizer maps each large block anew, which takes longer than most cases. So those of earlier
 * runs are used again, poisoned wherever a fresh one would be. */
static Block large_block(size_t size)
{
    const size_t room = (size / RED_ZONE + 2) * RED_ZONE;
    size_t i = spare_count;
    while (i && spares[i - 1].room != room)
        i--;
    char *start = i ? spares[i - 1].start : aligned_alloc(RED_ZONE, room);
    if (i) {
        memmove(&spares[i - 1], &spares[i], (spare_count-- - i) * sizeof *spares);
        ASAN_UNPOISON_MEMORY_REGION(start, size);
    } else if (start) {
        ASAN_POISON_MEMORY_REGION(start + size, room - size);
    }
    return (Block){start, size, room};
}

WRAP(void *, malloc, size_t size)
{
    if (!is_running)
        return __real_malloc(size);
    if (size > LARGEST_BLOCK)
        return NULL;
    const Block block = size >= LARGE_BLOCK && size <= LARGEST_SPARE
                            ? large_block(size)
                            : (Block){__real_malloc(size), size, 0};
    CHECK(block_count < MAX_BLOCKS);
    blocks[block_count] = block;
    block_count += block.start != NULL;
    return block.start;
}

static Block *block_at(const void *start)
{
    for (size_t i = is_running && start ? block_count : 0; i; i--)
        if (blocks[i - 1].start == start)
            return &blocks[i - 1];
    return NULL;
}

WRAP(void, free, void *start)
{
    Block *block = block_at(start);
    if (block && block->room) {
        CHECK(block->size); /* or it is freed twice */
        ASAN_POISON_MEMORY_REGION(start, block->size);
        block->size = 0;
        return;
    }
    if (block)
        *block = blocks[--block_count];
    __real_free(start);
}

WRAP(void *, calloc, size_t count, size_t size)
{
    void *start = __wrap_malloc(count * size);
    return start ? memset(start, 0, count * size) : NULL;
}

WRAP(void *, realloc, void *start, size_t size)
{
    const Block *old = block_at(start);
    if (start && !old)
        return __real_realloc(start, size);
    void *moved = __wrap_malloc(size);
    if (moved && start) {
        memcpy(moved, start, min_u64(size, old->size));
        __wrap_free(start);
    }
    return moved;
}

/* A mapped index becomes a block: the sanitizer then sees a read past its end, and a refusal leaves
 * no mapping behind. */
WRAP(void *, mmap, void *wanted, size_t size, int access, int flags, int file, off_t offset)
{
    if (!is_running || access != PROT_READ)
        return __real_mmap(wanted, size, access, flags, file, offset);
    void *start = __wrap_malloc(size);
    CHECK(start && pread(file, start, size, offset) == (ssize_t)size);
    return start;
}

WRAP(int, munmap, void *start, size_t size)
{
    if (!block_at(start))
        return __real_munmap(start, size);
    __wrap_free(start);
    return 0;
}

WRAP(ssize_t, write, int descriptor, const void *bytes, size_t size)
{
    if (!is_running || descriptor > STDERR_FILENO)
        return __real_write(descriptor, bytes, size);
    if (descriptor == STDERR_FILENO)
        return say(NULL, bytes, size);
    if (size >= MAX_PRINTED - printed.count)
        end_with(STATUS_STOPPED);
    memcpy(printed.at + printed.count, bytes, size);
    printed.count += size;
    return (ssize_t)size;
}

WRAP(int, close, int descriptor)
{
    return is_running && descriptor <= STDERR_FILENO ? 0 : __real_close(descriptor);
}

WRAP(int, isatty, int descriptor)
{
    return !is_running && __real_isatty(descriptor);
}

WRAP(void, quick_exit, int exit_status)
{
    (is_running ? end_with : __real_quick_exit)(exit_status);
}

WRAP(int, atexit, void (*handler)(void))
{
    return is_running ? 0 : __real_atexit(handler);
}

WRAP(int, pthread_create, pthread_t *thread, const pthread_attr_t *attributes,
     void *(*body)(void *), void *state)
{
    if (!is_running)
        return __real_pthread_create(thread, attributes, body, state);
    if (thread_state != THREAD_ALLOWED || __real_pthread_create(thread, attributes, body, state))
        return EAGAIN;
    thread_state = THREAD_STARTED;
    started_thread = *thread;
    return 0;
}

WRAP(int, pthread_join, pthread_t thread, void **result)
{
    thread_state = THREAD_REFUSED;
    return __real_pthread_join(thread, result);
}

/* These ask or advise the kernel, and would take most of a case's time. */
/* clang-format off */
WRAP(void, memory_setup, void) {}
WRAP(uint64_t, cgroup_cores, void) { return 1; }
WRAP(uint64_t, cgroup_memory, void) { return UINT64_C(1) << 30; }
WRAP(uint64_t, budget_resident, void) { return 0; }
WRAP(bool, budget_fits, uint64_t bytes, uint64_t limit) { return bytes <= limit; }
/* clang-format on */
/* NOLINTEND(*reserved-identifier, cert-dcl*) */

void process_allow_thread(void)
{
    thread_state = THREAD_ALLOWED;
}

static void release(Block block)
{
    if (!block.room) {
        __real_free(block.start);
        return;
    }
    if (spare_count == MAX_SPARES) {
        __real_free(spares[0].start);
        memmove(spares, spares + 1, --spare_count * sizeof *spares);
    }
    ASAN_POISON_MEMORY_REGION(block.start, block.size);
    spares[spare_count++] = block;
}

Ending process_run(Main *program, int argc, char **argv)
{
    static FILE *messages;
    if (!messages) {
        messages = fopencookie(NULL, "w", (cookie_io_functions_t){.write = say});
        setvbuf(messages, NULL, _IONBF, 0);
    }
    FILE *const real_messages = stderr;
    stderr = messages;
    printed.count = said_size = 0;
    optind = 0;
    is_running = true;
    if (!setjmp(way_out))
        status = program(argc, argv);
    is_running = false;
    stderr = real_messages;
    said[said_size] = '\0';

    if (thread_state == THREAD_STARTED)
        CHECK(pthread_cancel(started_thread) == 0 &&
              __real_pthread_join(started_thread, NULL) == 0);
    thread_state = THREAD_REFUSED;
    closefrom(STDERR_FILENO + 1);
    while (block_count)
        release(blocks[--block_count]);
    for (size_t i = 0; i < variable_count; i++)
        memcpy(variables[i].start, first_values[i], variables[i].size);
    return (Ending){status, &printed, said};
}
