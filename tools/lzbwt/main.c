/* lzbwt: from a text, a parse or a grammar to its finished RLBWT, by running the other programs. */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/base/budget.h"
#include "common/io/scratch.h"
#include "common/io/temp_file.h"
#include "tools/cli/methods.h"
#include "tools/cli/options.h"
#include "tools/cli/parse_options.h"
#include "tools/cli/resources.h"
#include "tools/lzbwt/files.h"
#include "tools/lzbwt/rounds.h"
#include "tools/lzbwt/stage.h"

enum { MAX_JOBS = 4096, MEGABYTE = 1000000, OWN_MEGABYTES = 5 };

static uint64_t stage_memory; /* of --memory, or of the cgroup if that is less */
static const char *method, *rounds, *samples, *thresholds, *indexes, *mapped, *seed,
    *prints_schedule;
static ResourceOptions resources;
static ParseOptions parsing;

static const Program program = {
    "lzbwt",
    "[OPTION]... [FILE]...",
    "Build the run-length BWT (.rlbwt) of the concatenated files: texts, parses or grammars.",
    (const Option[]){
        {0, "method", "NAME", "auto (default), induce, or sort with libdivsufsort", &method},
        {0, "rounds", "DIR",
         "work in doubling rounds; keep their files in DIR, and resume from them", &rounds},
        {0, "samples", NULL, "also the suffix array at both ends of each run", &samples},
        {0, "thresholds", NULL, "--samples, and the thresholds that MONI and Movi need",
         &thresholds},
        {0, "index", NULL, "--names and --samples: all that rlbwt-search can use", &indexes},
        {0, "mapped", NULL, "as --index, but write the mapped index (.rlx), which opens at once",
         &mapped},
        {0, "seed", "N", "vary the random choices of the rounds (default 0)", &seed},
        {0, "schedule", NULL, "only print the files and commands of the rounds", &prints_schedule},
        RESOURCE_OPTIONS(resources),
        PARSE_OPTIONS(parsing),
        {0},
    },
    SIZE_MAX,
    LABELLED_FILES,
};

static void check_options(void)
{
    option_name("--rounds", rounds);
    option_name("--tmp", resources.folder);
    if (seed && option_number("--seed", seed, 0, UINT64_MAX) && !rounds)
        hint(NULL, "--seed has no effect without --rounds");
    if (resources.jobs)
        option_number("-j", resources.jobs, 1, MAX_JOBS);
    if (method && option_choice("--method", method, method_names) != METHOD_AUTO && rounds)
        fail_usage("--rounds is a method of its own; drop --method");
    if (mapped && thresholds)
        fail_usage("a mapped index holds no thresholds; give --mapped or --thresholds, not both");
}

static bool names_a_closed_descriptor(const char *path)
{
    const char *name = NULL;
    const char *folder = access(path, F_OK) == 0 ? NULL : temp_file_folder(path, &name);
    struct stat own;
    struct stat status;
    return folder && stat("/proc/self/fd", &own) == 0 && stat(folder, &status) == 0 &&
           is_same_file(&own, &status);
}

/* Occupies any closed descriptor from 0 to 2, which a pipe or a file of ours would else get. */
static void hold_standard_descriptors(const Arguments *arguments)
{
    if (!arguments->output && fcntl(STDOUT_FILENO, F_GETFD) < 0)
        fail("standard output", "%s", strerror(errno));
    if (arguments->output && names_a_closed_descriptor(arguments->output))
        fail(arguments->output, "cannot write: %s", strerror(EBADF));
    for (int descriptor = 0; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0)
            open("/", O_PATH);
}

static bool is_link_to(const char *path, int descriptor)
{
    struct stat target;
    struct stat status;
    return lstat(path, &status) == 0 && S_ISLNK(status.st_mode) && stat(path, &target) == 0 &&
           fstat(descriptor, &status) == 0 && is_same_file(&target, &status);
}

/* A stage's stderr is a pipe to the driver, so -o /dev/stderr must become another descriptor. */
static void redirect_to_standard_error(Arguments *arguments)
{
    const char *path = arguments->output;
    if (path && is_link_to(path, STDERR_FILENO))
        arguments->output = is_link_to(path, STDOUT_FILENO)
                                ? "/dev/stdout"
                                : formatted("/dev/fd/%d", dup(STDERR_FILENO));
}

static Command *with_resources(Command *command)
{
    if (resources.memory) {
        const uint64_t limit = stage_memory / MEGABYTE;
        const uint64_t own = max_u64(OWN_MEGABYTES, budget_resident() / MEGABYTE + 1);
        command->withheld = min_u64(own, limit);
        add_option(command, "--memory", formatted("%" PRIu64 "M", limit - command->withheld));
    }
    if (resources.folder)
        add_option(command, "--tmp", resources.folder);
    if (resources.jobs)
        add_option(command, "-j", resources.jobs);
    return command;
}

/* Passes a list of files, which named the operands in `range`, to the parser. The driver has
 * already read it, so one that came from a pipe is passed as a copy. */
static void pass_list(Command *parser, const char *option, const char *list,
                      const Arguments *arguments, Range range)
{
    const bool is_standard_input = strcmp(list, "-") == 0;
    struct stat status;
    if (is_standard_input || arguments->has_several_lists || stat(list, &status) != 0 ||
        !S_ISREG(status.st_mode)) {
        const int copy = open_memory_file("list");
        for (size_t i = range.from; i < range.to; i++)
            if ((i >= arguments->count - arguments->labelled &&
                 dprintf(copy, "%s\t", operand_label(arguments, i)) < 0) ||
                dprintf(copy, "%s\n", arguments->operands[i]) < 0)
                fail(list, "cannot be passed on: %s", strerror(errno));
        if (is_standard_input)
            parser->input_fd = copy;
        else
            list = formatted("/proc/self/fd/%d", copy);
    }
    add_option(parser, option, list);
}

static Command *parser_of(const Arguments *arguments)
{
    Command *parser = command_create(PARSE_NAME, "lzparse");
    const Option passed[] = {PARSE_OPTIONS(parsing)};
    for (const Option *option = passed; option < passed + COUNT_OF(passed); option++) {
        const char *name = formatted("--%s", option->name);
        if (*option->value && !option->argument)
            add_option(parser, name, NULL);
        size_t cursor = 0;
        for (const char *value;
             option->argument && (value = next_argument(option->value, &cursor));)
            if (value == *option->value || strstr(option->help, REPEATABLE))
                add_option(parser, name, value);
    }
    if (indexes || mapped)
        add_option(parser, "--index", NULL);
    const size_t unlabelled = arguments->count - arguments->labelled;
    if (arguments->list)
        pass_list(parser, "--files-from", arguments->list, arguments,
                  (Range){arguments->given, unlabelled});
    if (arguments->label_list)
        pass_list(parser, "--labels-from", arguments->label_list, arguments,
                  (Range){unlabelled, arguments->count});
    for (size_t i = 0; i < arguments->given; i++)
        ARRAY_PUSH(parser->operands, arguments->operands[i]);
    return with_resources(parser);
}

static bool needs_samples(void)
{
    return samples || indexes || thresholds || mapped;
}

static Command *induction_of(const Arguments *arguments)
{
    Command *induction = command_create(mapped ? "text.rlx" : "text.rlbwt", "bwtinduce");
    if (method)
        add_option(induction, "--method", method);
    if (needs_samples())
        add_option(induction,
                   mapped       ? "--mapped"
                   : thresholds ? "--thresholds"
                                : "--samples",
                   NULL);
    if (arguments->forces)
        add_option(induction, "--force", NULL);
    induction->output = arguments->output;
    return with_resources(induction);
}

/* --memory is for all processes together, so each stage runs alone and can have nearly all. */
static void build_in_turn(Command *parser, Command *induction)
{
    const int parse = open_nameless_file(scratch_folder());
    if (parse < 0)
        scratch_fail(strerror(errno));
    parser->writes_scratch = true;
    induction->input = parser->output = formatted("%s/lzbwt-%d.lz", scratch_folder(), getpid());
    induction->input_fd = parser->output_fd = parse;
    run_command(parser);
    run_command(induction);
}

/* The rounds yield no samples, so bwtinduce builds the BWT again, which also checks them. */
static int induce_samples(const Folder *folder, const char *finished)
{
    Command *induction = induction_of(folder->arguments);
    ARRAY_PUSH(induction->operands, in_folder(folder, GRAMMAR_NAME));
    show_commands(&induction, 1);
    folder_hold_output(folder, induction);
    stage_finish(stage_start(induction));
    require_same_runs(induction->output_fd, finished);
    return induction->output_fd;
}

static int open_result(const char *finished, const char *output)
{
    show_words(output ? (const char *[]){"cp", "--", finished, output, NULL}
                      : (const char *[]){"cat", finished, NULL});
    const int result = open(finished, O_RDONLY | O_CLOEXEC);
    if (result < 0)
        fail(finished, "%s", strerror(errno));
    return result;
}

static void build_in_rounds(Command *parser, const Arguments *arguments)
{
    if (resources.memory)
        hint(NULL, "--memory limits the parser, but the rounds take what they need");
    const Folder folder = folder_open(rounds, arguments);
    folder_update_grammar(&folder, parser, seed ? option_number("--seed", seed, 0, UINT64_MAX) : 0);
    folder_drop_bad_rounds(&folder);
    StepCost costs[STEP_COUNT] = {{0}};
    const char *finished = run_rounds(
        &folder, resources.jobs ? option_number("-j", resources.jobs, 1, MAX_JOBS) : usable_cores(),
        costs);
    if (needs_samples())
        publish(induce_samples(&folder, finished), arguments);
    else if (!publish_with_strands(&folder, finished))
        publish(open_result(finished, arguments->output), arguments);
    report_totals();
    report_rounds(&folder, costs);
}

/* The inputs that the output may not replace. An index may be changed in place, since the new one
 * takes its name only when it is whole. */
static Arguments guarded_inputs(const Arguments *arguments)
{
    Arguments guarded = *arguments;
    struct stat first;
    struct stat output;
    if (mapped && arguments->output && begins_as_index(arguments->operands[0]) &&
        stat_input(arguments->operands[0], &first) && lstat(arguments->output, &output) == 0 &&
        is_same_file(&first, &output)) {
        guarded.operands++;
        guarded.count--;
    }
    return guarded;
}

/* Reserves room for the parser's copy of the file lists, then lifts the driver's own limit: it must
 * test the rounds' files whatever memory that takes. Only the stages keep to --memory. */
static void hand_over_budget(const Arguments *arguments)
{
    if (arguments->list || arguments->label_list)
        budget_require(budget_resident());
    stage_memory = budget_set(UINT64_MAX);
}

static void build(Arguments *arguments)
{
    hand_over_budget(arguments);
    hold_standard_descriptors(arguments);
    redirect_to_standard_error(arguments);
    for (size_t i = 0; i < arguments->count; i++)
        input_require(arguments->operands[i]);
    if (!thresholds && !parsing.raw && begins_as_index(arguments->operands[0]))
        mapped = "";
    if (resources.folder)
        scratch_choose(resources.folder);
    stages_setup();
    const Arguments guarded = guarded_inputs(arguments);
    if (!rounds)
        try_output(&guarded);
    Command *parser = parser_of(arguments);
    parser->result = mapped            ? RESULT_MAPPED
                     : thresholds      ? RESULT_THRESHOLDS
                     : needs_samples() ? RESULT_SAMPLES
                                       : RESULT_RUNS;
    if (rounds) {
        build_in_rounds(parser, &guarded);
        return;
    }
    if (resources.memory)
        build_in_turn(parser, induction_of(arguments));
    else
        run_pipeline(parser, induction_of(arguments));
    report_totals();
}

int main(int argc, char **argv)
{
    Arguments arguments = read_arguments(&program, argc, argv);
    check_options();
    if (prints_schedule) {
        Output *output = output_open(
            &(Arguments){.output = arguments.output, .forces = arguments.forces}, OUTPUT_TEXT);
        print_schedule(output);
        output_close(output);
    } else {
        build(&arguments);
    }
    return EXIT_SUCCESS;
}
