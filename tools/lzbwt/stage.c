#include "tools/lzbwt/stage.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/base/numbers.h"
#include "common/base/progress.h"
#include "common/io/scratch.h"
#include "common/io/temp_file.h"
#include "tools/lzbwt/failure.h"

enum { READ_SIZE = 1 << 12, TICK_MILLISECONDS = 250, STATUS_SIZE = 128 };

struct Stage {
    Command command;
    StageOutcome outcome;
    int messages; /* the pipe from its standard error */
    int progress; /* its file for TOLD_STATUS, or -1 */
    ARRAY(char) pending;
    bool is_running;
    uint64_t peak;
    Stage *next; /* started after it */
};

static Stage *earliest, *latest;
static Stage *volatile running[MAX_STAGES]; /* a signal handler reads it */
static double began, next_status;
static uint64_t largest_peak;

static bool shows_progress(void)
{
    return message_verbosity() != VERBOSITY_QUIET && isatty(STDERR_FILENO);
}

/* On SIGTERM a stage removes its temporary file. SIGCONT wakes one that was stopped. */
void stop_stages(void)
{
    for (size_t i = 0; i < MAX_STAGES; i++) {
        Stage *stage = running[i];
        if (!stage)
            continue;
        kill(stage->outcome.process, SIGTERM);
        kill(stage->outcome.process, SIGCONT);
        waitpid(stage->outcome.process, NULL, 0);
        close(stage->messages);
        stage->is_running = false;
        running[i] = NULL;
    }
}

/* Raises the signal again, or a shell loop around the driver would go on after Ctrl-C. */
static void stop_and_die(int signal_number)
{
    static const char erase[] = "\r\033[K";
    stop_stages();
    if (next_status > began + 1 && write(STDERR_FILENO, erase, strlen(erase)) < 0)
        errno = 0;
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

void stages_setup(void)
{
    began = seconds_now();
    next_status = began + 1;
    signal(SIGCHLD, SIG_DFL); /* if it were ignored, no status could be had */
    signal(SIGXFSZ, SIG_IGN); /* a file size limit then fails the write, with a message */
    on_fatal_signals(stop_and_die);
    at_quick_exit(stop_stages);
}

static void become_stage(const Stage *stage, int messages, pid_t driver)
{
    const Command *command = &stage->command;
    for (size_t i = 0; i < MAX_STAGES; i++)
        running[i] = NULL;
    on_fatal_signals(SIG_DFL);
    signal(SIGTERM, SIG_DFL);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (getppid() != driver) /* it was killed a moment ago */
        _exit(EXIT_FAILURE);
    dup2(messages, STDERR_FILENO);
    setenv(STAGE_VARIABLE,
           formatted("%d %d %" PRIu64 " %d", (int)command->result, command->is_of_round,
                     command->withheld, stage->progress < 0 ? 0 : stage->progress),
           true);
    if (command->input_fd) {
        dup2(command->input_fd, STDIN_FILENO);
        lseek(STDIN_FILENO, 0, SEEK_SET);
    }
    if (command->output_fd)
        dup2(command->output_fd, STDOUT_FILENO);
}

/* Returns in both processes; in the child with NULL. */
static Stage *fork_stage(const Command *command)
{
    Stage *stage = allocate_zeroed(1, sizeof *stage);
    *(latest ? &latest->next : &earliest) = stage;
    latest = stage;
    stage->command = *command;
    stage->progress = shows_progress() ? open_memory_file("progress") : -1;
    int ends[2];
    sigset_t all;
    sigset_t usual;
    sigfillset(&all);
    show_status(NULL);
    const pid_t driver = getpid();
    sigprocmask(SIG_BLOCK, &all, &usual);
    if (pipe2(ends, O_CLOEXEC) != 0 || (stage->outcome.process = fork()) < 0)
        fail(command->file, "cannot start %s: %s", command->program, strerror(errno));
    if (!stage->outcome.process) {
        become_stage(stage, ends[1], driver);
        return NULL;
    }
    close(ends[1]);
    stage->messages = ends[0];
    stage->is_running = true;
    size_t slot = 0;
    while (running[slot])
        slot++;
    running[slot] = stage;
    sigprocmask(SIG_SETMASK, &usual, NULL);
    return stage;
}

Stage *stage_start(const Command *command)
{
    char *const *words = command_words(command);
    Stage *stage = fork_stage(command);
    if (stage)
        return stage;
    execv(words[0], words);
    fail(words[0], "cannot be run: %s", strerror(errno));
}

static size_t stages_running(void)
{
    size_t count = 0;
    for (size_t i = 0; i < MAX_STAGES; i++)
        count += running[i] != NULL;
    return count;
}

/* Several stages of one program may run at once, so the log has the name of the file. */
static void pass_on(const Stage *stage, const char *line)
{
    const Command *command = &stage->command;
    const size_t lead = strlen(command->program);
    show_status(NULL);
    if (message_verbosity() == VERBOSITY_VERBOSE && command->is_of_round &&
        strncmp(line, command->program, lead) == 0)
        fprintf(stderr, "%s: %s%s\n", command->program, command->file, line + lead);
    else
        fprintf(stderr, "%s\n", line);
}

static void take_lines(Stage *stage)
{
    char *line = stage->pending.at;
    char *const end = line + stage->pending.count;
    for (char *stop; (stop = memchr(line, '\n', (size_t)(end - line))); line = stop + 1) {
        *stop = '\0';
        const char *mark = strchr(line, MARK_FAILURE);
        stage->outcome.has_printed |= message_verbosity() != VERBOSITY_VERBOSE;
        if (mark)
            stage->outcome.message = formatted("%s", mark + 1);
        else if (*line == MARK_UNWRITTEN)
            stage->outcome.write_error = (int)strtol(line + 1, NULL, 10);
        else if (*line == MARK_SCARCITY)
            stage->outcome.lacked_resources = true;
        else
            pass_on(stage, line);
    }
    stage->pending.count = (size_t)(end - line);
    memmove(stage->pending.at, line, stage->pending.count);
}

static void reap(size_t slot)
{
    Stage *stage = running[slot];
    siginfo_t unused;
    /* WNOWAIT keeps the pid from being reused while stop_stages() may still signal it. */
    while (waitid(P_PID, (id_t)stage->outcome.process, &unused, WEXITED | WNOWAIT) &&
           errno == EINTR)
        continue;
    running[slot] = NULL;
    struct rusage usage = {0};
    wait4(stage->outcome.process, &stage->outcome.status, 0, &usage);
    stage->peak = (uint64_t)usage.ru_maxrss * 1024;
    largest_peak = max_u64(largest_peak, stage->peak);
    stage->is_running = false;
    close(stage->messages);
    if (stage->progress >= 0)
        close(stage->progress);
    remove_temp_file(&stage->command, &stage->outcome);
}

/* The pipe closes when the stage ends. */
static void read_stderr(size_t slot)
{
    Stage *stage = running[slot];
    ARRAY_RESERVE(stage->pending, stage->pending.count + READ_SIZE);
    const ssize_t got = read(stage->messages, stage->pending.at + stage->pending.count, READ_SIZE);
    if (got > 0)
        stage->pending.count += (size_t)got;
    else if (stage->pending.count)
        ARRAY_PUSH(stage->pending, '\n');
    take_lines(stage);
    if (got <= 0)
        reap(slot);
}

/* Shows the progress that each running stage writes to the first line of its status file. */
static void show_stages(void)
{
    char line[MAX_STAGES * 2 * STATUS_SIZE];
    int size = 0;
    for (const Stage *stage = earliest; stage; stage = stage->next) {
        char phase[STATUS_SIZE] = "";
        if (!stage->is_running)
            continue;
        size += sprintf(line + size, "%s", size ? "; " : "");
        if (pread(stage->progress, phase, sizeof phase - 1, 0) > 0)
            size += sprintf(line + size, "%s: %.*s", stage->command.file, (int)strcspn(phase, "\n"),
                            phase);
        else
            size += sprintf(line + size, "working on %s", stage->command.file);
    }
    sprintf(line + size, ", %.0f s", seconds_now() - began);
    show_status(line);
    next_status = seconds_now() + 1;
}

static void await_any_stage(void)
{
    const bool ticks = shows_progress();
    for (const size_t before = stages_running(); stages_running() == before;) {
        if (ticks && seconds_now() >= next_status)
            show_stages();
        struct pollfd pipes[MAX_STAGES]; /* poll() refuses more than ulimit -n, even unused ones */
        size_t slots[MAX_STAGES];
        size_t count = 0;
        for (size_t slot = 0; slot < MAX_STAGES; slot++) {
            if (!running[slot])
                continue;
            slots[count] = slot;
            pipes[count++] = (struct pollfd){running[slot]->messages, POLLIN, 0};
        }
        if (poll(pipes, count, ticks ? TICK_MILLISECONDS : -1) < 0 && errno != EINTR)
            fail(NULL, "cannot wait for the stages: %s", strerror(errno));
        for (size_t i = 0; i < count; i++)
            if (pipes[i].revents)
                read_stderr(slots[i]);
    }
}

static bool succeeds(Stage *stage)
{
    while (stage->is_running)
        await_any_stage();
    return stage->outcome.status == 0;
}

void stage_finish(Stage *stage)
{
    if (succeeds(stage))
        return;
    stop_stages();
    fail_as_stage(&stage->command, &stage->outcome);
}

uint64_t stage_peak(const Stage *stage)
{
    return stage->peak;
}

void run_command(Command *command)
{
    show_commands(&command, 1);
    stage_finish(stage_start(command));
}

/* The driver holds both ends of the pipe, so neither stage can fail because the other has. */
void run_pipeline(Command *first, Command *second)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        fail(first->file, "cannot start %s: %s", first->program, strerror(errno));
    second->input_fd = ends[0];
    first->output_fd = ends[1];
    show_commands((Command *[]){first, second}, 2);
    Stage *writer = stage_start(first);
    Stage *reader = stage_start(second);
    await_any_stage();
    if (!writer->is_running) {
        stage_finish(writer);
        close(ends[1]);
    }
    stage_finish(reader);
    close(ends[0]);
    stage_finish(writer);
}

static Stage *start_child(const char *file, const char *output, ChildTask *task,
                          const void *argument)
{
    Stage *stage = fork_stage(&(Command){file, "lzbwt", .output = output});
    if (stage)
        return stage;
    message_setup("lzbwt", VERBOSITY_QUIET);
    task(argument);
    quick_exit(EXIT_SUCCESS);
}

void run_in_child(const char *file, const char *output, ChildTask *task, const void *argument)
{
    stage_finish(start_child(file, output, task, argument));
}

bool child_succeeds(const char *file, ChildTask *task, const void *argument)
{
    Stage *stage = start_child(file, NULL, task, argument);
    if (!succeeds(stage) && (!WIFEXITED(stage->outcome.status) || stage->outcome.lacked_resources))
        stage_finish(stage);
    return stage->outcome.status == 0;
}

void report_totals(void)
{
    show_status(NULL);
    report("done in %.2f s, peak memory %.1f MB in the largest stage", seconds_now() - began,
           (double)largest_peak / 1e6);
}
