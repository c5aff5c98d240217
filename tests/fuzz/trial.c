/* The programs are linked in, each with its main() renamed, and run in a fork: they end by exit(),
 * and a sanitized program takes longer to start than to read a sample. */
#include "tests/fuzz/trial.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MAX_WORDS = 16,
    COMMAND_SIZE = 256,
    MAX_BUSY_SECONDS = 10,
    MAX_IDLE_SECONDS = 600,
    MAX_RESIDENT_KB = 512 << 10,
    MAX_TEXT_OUTPUT = 1 << 16, /* a short file may rightly stand for 2^60 symbols */
};

static char folder[PATH_MAX];
static TrialCounts counts;

/* NOLINTBEGIN(*reserved-identifier, cert-dcl*): the sanitizer looks for this name */
const char *__asan_default_options(void);
const char *__asan_default_options(void)
{
    return "detect_leaks=0:quarantine_size_mb=8:allocator_may_return_null=1:"
           "max_allocation_size_mb=256";
}
/* NOLINTEND(*reserved-identifier, cert-dcl*) */

void trials_begin(void)
{
    const char *parent = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/lzbwt-fuzz.XXXXXX", parent && *parent ? parent : "/tmp");
    if (!mkdtemp(folder) || chdir(folder) != 0 || !getcwd(folder, sizeof folder))
        fail(folder, "%s", strerror(errno));
    prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0); /* a fork would copy whole huge pages */
}

TrialCounts trials_end(void)
{
    glob_t files = {0};
    glob("*", 0, NULL, &files);
    for (size_t i = 0; i < files.gl_pathc; i++)
        unlink(files.gl_pathv[i]);
    globfree(&files);
    rmdir(folder);
    return counts;
}

static int create_file(const char *path)
{
    unlink(path); /* some file systems write a truncated file to the disk at once */
    const int descriptor = open(path, O_RDWR | O_CREAT | O_EXCL, S_IRUSR | S_IWUSR);
    if (descriptor < 0)
        fail(path, "%s", strerror(errno));
    return descriptor;
}

void save_file(const char *path, const ByteArray *bytes)
{
    const int descriptor = create_file(path);
    if (bytes->count && write(descriptor, bytes->at, bytes->count) != (ssize_t)bytes->count)
        fail(path, "cannot write");
    close(descriptor);
}

static _Noreturn void become(char *command, int messages)
{
    const int input = open(TRIAL_INPUT, O_RDONLY);
    if (input >= 0)
        dup2(input, STDIN_FILENO);
    dup2(messages, STDERR_FILENO);
    dup2(create_file("printed"), STDOUT_FILENO);
    if (!strstr(command, " -o "))
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){MAX_TEXT_OUTPUT, MAX_TEXT_OUTPUT});
    setrlimit(RLIMIT_CPU, &(struct rlimit){MAX_BUSY_SECONDS, MAX_BUSY_SECONDS + 1});
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    alarm(MAX_IDLE_SECONDS);
    signal(SIGINT, SIG_IGN); /* these stop the fuzzer, and are no finding */
    signal(SIGTERM, SIG_IGN);

    char *words[MAX_WORDS + 1] = {strsep(&command, " "), (char[]){"-q"}};
    int count = 2;
    while (command && count < MAX_WORDS)
        words[count++] = strsep(&command, " ");
    char symbol[COMMAND_SIZE];
    snprintf(symbol, sizeof symbol, "main-%s", words[0]);
    int (*program)(int, char **) = (int (*)(int, char **))dlsym(RTLD_DEFAULT, symbol);
    if (!program)
        fail(words[0], "no such program");
    _exit(program(count, words));
}

static bool is_one_message(const char *command, const char *said)
{
    const size_t size = strcspn(command, " ");
    return strncmp(said, command, size) == 0 && said[size] == ':' &&
           strchr(said, '\n') == said + strlen(said) - 1;
}

/* NULL if the program ended as it should. */
static const char *fault_of(const char *command, int status, long resident_kb, const char *said)
{
    if (WIFSIGNALED(status))
        return WTERMSIG(status) == SIGXCPU || WTERMSIG(status) == SIGALRM ? "a hang" : "a crash";
    if (resident_kb > MAX_RESIDENT_KB)
        return "too much memory";
    /* A zstd frame may ask for a window of 2 GB, but touches only what it fills. */
    if (strstr(said, "out of memory"))
        return strstr(said, "zstd window") ? NULL : "too much memory";
    if (WEXITSTATUS(status) == EXIT_SUCCESS && !*said)
        return NULL;
    return WEXITSTATUS(status) == EXIT_FAILURE && is_one_message(command, said)
               ? NULL
               : "neither a result nor a refusal";
}

static bool run(bool may_refuse, const char *format, va_list values)
{
    char command[COMMAND_SIZE];
    vsnprintf(command, sizeof command, format, values);
    const int messages = create_file("said");
    const pid_t child = fork();
    if (child == 0)
        become(command, messages);
    int status = 0;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) < 0)
        fail(command, "%s", strerror(errno));
    char said[1 << 13];
    const ssize_t size = pread(messages, said, sizeof said - 1, 0);
    said[size > 0 ? size : 0] = '\0';
    close(messages);

    const char *fault = fault_of(command, status, usage.ru_maxrss, said);
    if (!fault && status && !may_refuse)
        fault = "a sound file was refused";
    if (fault) {
        fputs(said, stderr);
        fail(fault, "in %s, run: %s", folder, command);
    }
    if (may_refuse)
        ++*(status ? &counts.refused : &counts.accepted);
    return status == 0;
}

bool accepts(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const bool accepted = run(true, format, values);
    va_end(values);
    return accepted;
}

void must_accept(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    run(false, format, values);
    va_end(values);
}
