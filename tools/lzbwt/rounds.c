/* mksss, bwtround and rlbwt-merge lead from each ell to the next, as one sequential chain. Half of
 * mksss's work needs only the grammar, so it is started some rounds ahead, and then waits at a pipe
 * for the runs. If the BWT is finished before its round, it is stopped and leaves no file. */
#include "tools/lzbwt/rounds.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <unistd.h>

#include "common/base/progress.h"
#include "formats/rlbwt.h"
#include "tools/lzbwt/files.h"
#include "tools/lzbwt/stage.h"

/* Beyond this, mksss would cost memory and only wait for the chain. */
enum { MAX_SETS_AHEAD = 4 };

_Static_assert(MAX_SETS_AHEAD + 3 <= MAX_STAGES,
               "with this round's set, the chain and a child task");

typedef struct {
    const Folder *folder;
    uint64_t jobs, n;
    struct {
        Command *command;
        Stage *stage;
        int feed; /* the pipe to mksss */
    } steps[STEP_COUNT];
} Rounds;

static Command *command_of(const Rounds *rounds, const RoundStep *step)
{
    Command *command = command_create(step->file, step->program);
    command->is_of_round = true;
    command->output = in_folder(rounds->folder, step->file);
    for (size_t i = 0; step->options[i]; i++)
        add_option(command, step->options[i], NULL);
    if (step->kind != KIND_RLBWT || step == schedule()) /* the merge has no threads */
        add_option(command, "-j", formatted("%" PRIu64, rounds->jobs));
    for (size_t i = 0; step->inputs[i]; i++)
        ARRAY_PUSH(command->operands, in_folder(rounds->folder, step->inputs[i]));
    return command;
}

static bool builds_set(const RoundStep *step)
{
    return step->kind == KIND_SSS && !step->is_copy;
}

/* Makes mksss read the runs from a pipe, and returns the end to write to. */
static int prepare_set(const RoundStep *step, Command *command)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        fail(step->file, "cannot start %s: %s", step->program, strerror(errno));
    command->input = ARRAY_LAST(command->operands);
    ARRAY_LAST(command->operands) = "-";
    add_option(command, "--trusted", NULL);
    command->input_fd = ends[0];
    return ends[1];
}

static void start_if_missing(Rounds *rounds, size_t index)
{
    const RoundStep *step = &schedule()[index];
    if (rounds->steps[index].stage || folder_has(rounds->folder, step->file))
        return;
    Command *command = rounds->steps[index].command = command_of(rounds, step);
    if (builds_set(step))
        rounds->steps[index].feed = prepare_set(step, command);
    rounds->steps[index].stage = stage_start(command);
    if (builds_set(step))
        close(command->input_fd);
}

/* Starts later sets on the spare cores. The base round and mksss keep two cores busy, the other
 * steps one. No round starts from an ell of n or more. */
static void run_ahead(Rounds *rounds, size_t index)
{
    const bool has_threads = !index || builds_set(&schedule()[index]);
    uint64_t ahead = min_u64((rounds->jobs - has_threads) / 2, MAX_SETS_AHEAD);
    for (size_t next = index + 1; ahead && next < STEP_COUNT && schedule()[next].ell < rounds->n;
         next++) {
        if (builds_set(&schedule()[next])) {
            start_if_missing(rounds, next);
            ahead--;
        }
    }
}

static void make_file(Rounds *rounds, size_t index, StepCost *costs)
{
    const double began = seconds_now();
    start_if_missing(rounds, index);
    Command *command = rounds->steps[index].command;
    if (!command)
        return;
    show_commands(&command, 1);
    run_ahead(rounds, index);
    if (command->input)
        feed_pipe((FilePair){rounds->steps[index].feed, command->input});
    stage_finish(rounds->steps[index].stage);
    costs[index] = (StepCost){seconds_now() - began, stage_peak(rounds->steps[index].stage)};
}

const char *run_rounds(const Folder *folder, uint64_t jobs, StepCost costs[STEP_COUNT])
{
    Rounds rounds = {folder, jobs, .n = header_field(in_folder(folder, GRAMMAR_NAME), FIELD_N)};
    for (size_t index = 0; index < STEP_COUNT; index++) {
        const RoundStep *step = &schedule()[index];
        const char *path = in_folder(folder, step->file);
        make_file(&rounds, index, costs);
        if (step->kind == KIND_RLBWT && !header_field(path, FIELD_ELL)) {
            stop_stages();
            report("finished at ell = %" PRIu64, step->ell);
            return path;
        }
    }
    fail(folder->path, "the last round has left runs open");
}

typedef struct {
    const Folder *folder;
    const char *finished;
    Strands strands;
} StrandsCopy;

static void copy_with_strands(const void *argument)
{
    const StrandsCopy *job = argument;
    Output *output = output_open(job->folder->arguments, OUTPUT_BINARY);
    RlbwtReader source =
        rlbwt_reader_start(reader_open(input_open(job->finished), KIND_BIT(KIND_RLBWT)), false);
    TextIdentity text = text_of_fields(&source.reader->fields);
    text.strands = job->strands;
    RlbwtWriter copy = rlbwt_writer_open(output, &text, 0, run_detail(false, false), NULL);
    while (rlbwt_next(&source))
        rlbwt_write(&copy, source.run);
    rlbwt_writer_close(&copy);
    output_close(output);
}

bool publish_with_strands(const Folder *folder, const char *finished)
{
    const Strands strands = (Strands)header_field(in_folder(folder, GRAMMAR_NAME), FIELD_STRANDS);
    if (!strands || header_field(finished, FIELD_STRANDS))
        return false;
    run_in_child("a copy", folder->arguments->output, copy_with_strands,
                 &(StrandsCopy){folder, finished, strands});
    return true;
}

static void compare_runs(const void *argument)
{
    const FilePair *results = argument;
    RlbwtReader one =
        rlbwt_reader_start(reader_open(child_input(results->file), KIND_BIT(KIND_RLBWT)), false);
    RlbwtReader other =
        rlbwt_reader_start(reader_open(input_open(results->path), KIND_BIT(KIND_RLBWT)), false);
    while (rlbwt_next(&one)) /* the runs of both add up to n, so the other ends with it */
        if (!rlbwt_next(&other) || one.run.value != other.run.value ||
            one.run.length != other.run.length)
            fail(results->path,
                 "differs from the induced BWT in the run at row %" PRIu64
                 "; unless it was replaced, this is a fault of lzbwt",
                 one.row);
}

void require_same_runs(int induced, const char *path)
{
    run_in_child("a comparison", NULL, compare_runs, &(FilePair){induced, path});
}
