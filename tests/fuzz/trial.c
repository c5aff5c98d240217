#include "tests/fuzz/trial.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/base/numbers.h"
#include "tests/support/check.h"

enum { MAX_WORDS = 16, COMMAND_SIZE = 128 };

/* rules.mk renames each program's main(), and lists them in PROGRAMS. */
#define PROGRAM(name, symbol) Main symbol;
PROGRAMS
#undef PROGRAM
#define PROGRAM(name, symbol) {name, symbol},
static const struct {
    const char *name;
    Main *main;
} programs[] = {PROGRAMS};

static Ending ending;
static uint64_t accepted, refused;

/* Without O_TRUNC, after which some file systems write to the disk at once. */
void save_file(const char *path, const void *bytes, size_t size)
{
    const int file = open(path, O_WRONLY | O_CREAT, S_IRUSR | S_IWUSR);
    CHECK(file >= 0 && write(file, bytes, size) == (ssize_t)size);
    CHECK(ftruncate(file, (off_t)size) == 0 && close(file) == 0);
}

/* In a mapping, which costs no system call and outlasts any crash. */
static void note(const char *command)
{
    static char *line;
    if (!line) {
        save_file("command", (char[COMMAND_SIZE]){0}, COMMAND_SIZE);
        line = mmap(NULL, COMMAND_SIZE, PROT_WRITE, MAP_SHARED, open("command", O_RDWR), 0);
        CHECK(line != MAP_FAILED);
    }
    memcpy(memset(line, ' ', COMMAND_SIZE), command, strnlen(command, COMMAND_SIZE));
    line[COMMAND_SIZE - 1] = '\n';
}

/* Only a bad query has a message of its own, and lets its program go on. */
static bool is_refusal(const char *program, const char *said)
{
    const size_t size = strlen(program);
    do {
        if (strncmp(said, program, size) != 0 || said[size] != ':' || !strchr(said, '\n'))
            return false;
        said = strchr(said, '\n') + 1;
    } while (*said && (strcmp(program, "slpquery") == 0 || strcmp(program, "rlbwt-search") == 0 ||
                       strcmp(program, "rlbwt-align") == 0));
    return !*said;
}

/* NULL if the program ended as it should. */
static const char *fault_of(const char *program, bool may_refuse)
{
    if (ending.status == STATUS_STOPPED || (ending.status == EXIT_SUCCESS && !*ending.said))
        return NULL;
    if (ending.status != EXIT_FAILURE || !is_refusal(program, ending.said))
        return "neither a result nor a refusal";
    /* A file's name comes first if it asks for a vast window, which is touched only as it fills. */
    if (strstr(ending.said, ": out of memory") == ending.said + strlen(program))
        return "too much memory";
    return may_refuse ? NULL : "a sound file was refused";
}

static bool run(Main *program, const char *command, bool may_refuse)
{
    note(command);
    char copy[COMMAND_SIZE];
    snprintf(copy, sizeof copy, "%s", command);
    char *rest = copy;
    char *words[MAX_WORDS + 1] = {strsep(&rest, " "), (char[]){"-q"}};
    int count = 2;
    while (rest && *rest != '<' && *rest != '>' && count < MAX_WORDS)
        words[count++] = strsep(&rest, " ");
    for (size_t i = 0; !program && i < COUNT_OF(programs); i++)
        program = strcmp(programs[i].name, copy) == 0 ? programs[i].main : NULL;
    CHECK(program && (!rest || *rest != '<' || freopen(rest + 1, "r", stdin)));

    ending = process_run(program, count, words);
    const char *fault = fault_of(copy, may_refuse);
    if (fault) {
        fprintf(stderr, "%sfuzz: %s: %s\n", ending.said, fault, command);
        abort();
    }
    if (rest && *rest == '>' && ending.status == EXIT_SUCCESS)
        save_file(rest + 1, ending.printed->at, ending.printed->count);
    if (may_refuse)
        ++*(ending.status == EXIT_FAILURE ? &refused : &accepted);
    return ending.status == EXIT_SUCCESS;
}

#define FORMAT_COMMAND(command, format)                                                            \
    char command[COMMAND_SIZE];                                                                    \
    va_list values;                                                                                \
    va_start(values, format);                                                                      \
    vsnprintf(command, sizeof(command), format, values);                                           \
    va_end(values)

bool accepts(const char *format, ...)
{
    FORMAT_COMMAND(command, format);
    return run(NULL, command, true);
}

void must_accept(const char *format, ...)
{
    FORMAT_COMMAND(command, format);
    run(NULL, command, false);
}

bool reader_accepts(Main *reader, const char *command)
{
    return run(reader, command, true);
}

uint64_t printed_number(const char *key)
{
    const char *found = memmem(ending.printed->at, ending.printed->count, key, strlen(key));
    return found ? strtoull(found + strlen(key), NULL, 10) : 0;
}

void print_trial_counts(void)
{
    fprintf(stderr, "fuzz: %" PRIu64 " accepted, %" PRIu64 " refused\n", accepted, refused);
}
