#include "tools/cli/options.h"

#include <errno.h>
#include <getopt.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/base/memory.h"
#include "common/base/message.h"
#include "common/base/numbers.h"
#include "common/base/progress.h"
#include "common/base/protocol.h"
#include "common/io/temp_file.h"
#include "formats/text/file_list.h"
#include "tools/cli/memory_limit.h"

enum { MAX_OPTIONS = 48, OPERAND_CODE = 1, FIRST_LONG_CODE = 256 };
enum { LINE_WIDTH = 80 };

typedef struct {
    Option at[MAX_OPTIONS];
    size_t count;
} OptionList;

static ARRAY(GivenOption) given_options;
static const char *files_from, *labels_from;

/* These were unambiguous in an earlier release, so they keep their meaning. */
static const struct {
    const char *word, *option;
} abbreviations[] = {{"d", "dna"},        {"j", "jobs"},        {"jo", "jobs"},
                     {"l", "lines"},      {"m", "method"},      {"ma", "max-hits"},
                     {"max", "max-hits"}, {"max-", "max-hits"}, {"t", "threads"},
                     {"me", "method"},    {"r", "record"},      {"re", "record"},
                     {"t", "tau"},        {"pa", "pattern"}};

static void add_options(OptionList *list, const Option *options)
{
    for (; options && options->name; options++)
        list->at[list->count++] = *options;
}

static int code_of(const OptionList *list, size_t index)
{
    return list->at[index].letter ? list->at[index].letter : FIRST_LONG_CODE + (int)index;
}

static const Option *option_of(const OptionList *list, int code)
{
    for (size_t i = 0; i < list->count; i++)
        if (code_of(list, i) == code)
            return &list->at[i];
    return NULL;
}

static _Noreturn void refuse_option(const OptionList *list, const char *word)
{
    const Option *option = option_of(list, optopt);
    if (option && option->argument)
        fail_usage("option %s needs its %s", word, option->argument);
    if (option)
        fail_usage("option --%s takes no argument", option->name);
    if (optopt)
        fail_usage("unknown option -%c", optopt);
    const char *name = word + strspn(word, "-");
    const size_t size = strcspn(name, "=");
    const char *first = NULL;
    for (size_t i = 0; i < list->count; i++) {
        if (strncmp(list->at[i].name, name, size) != 0)
            continue;
        if (first)
            fail_usage("option %s is ambiguous: it may be --%s or --%s", word, first,
                       list->at[i].name);
        first = list->at[i].name;
    }
    fail_usage("unknown option %s", word);
}

/* Appends the abbreviations to getopt's `count` rows. */
static void add_abbreviations(struct option *rows, size_t count)
{
    struct option *next = rows + count;
    for (size_t i = 0; i < COUNT_OF(abbreviations); i++) {
        for (const struct option *row = rows; row < rows + count; row++) {
            if (strcmp(row->name, abbreviations[i].option) == 0)
                *next++ = (struct option){abbreviations[i].word, row->has_arg, 0, row->val};
        }
    }
}

static void read_words(const OptionList *list, int argc, char **argv, PathArray *operands)
{
    struct option long_options[MAX_OPTIONS + COUNT_OF(abbreviations) + 1] = {{0}};
    char letters[2 * MAX_OPTIONS + 2] = "-"; /* options may follow operands, even under POSIX */
    char *next_letter = letters + 1;
    for (size_t i = 0; i < list->count; i++) {
        const Option *option = &list->at[i];
        long_options[i] = (struct option){
            option->name, option->argument ? required_argument : no_argument, 0, code_of(list, i)};
        if (option->letter)
            *next_letter++ = option->letter;
        if (option->letter && option->argument)
            *next_letter++ = ':';
    }
    add_abbreviations(long_options, list->count);
    opterr = 0;
    for (int code; (code = getopt_long(argc, argv, letters, long_options, NULL)) != -1;) {
        if (code == OPERAND_CODE) {
            ARRAY_PUSH(*operands, optarg);
            continue;
        }
        const Option *option = option_of(list, code);
        if (!option) /* musl counts a missing argument as a word */
            refuse_option(list, argv[(optind < argc ? optind : argc) - 1]);
        *option->value = option->argument ? optarg : "";
        ARRAY_PUSH(given_options, (GivenOption){option->value, *option->value});
    }
    while (optind < argc)
        ARRAY_PUSH(*operands, argv[optind++]);
}

static void hint_at_dropped_argument(const OptionList *list)
{
    for (const Option *option = list->at; option < list->at + list->count; option++) {
        const bool is_a_setting = !option->argument || strcmp(option->argument, "N") == 0 ||
                                  strcmp(option->argument, "SIZE") == 0;
        size_t cursor = 0;
        for (const char *argument; !is_a_setting && !strstr(option->help, REPEATABLE) &&
                                   (argument = next_argument(option->value, &cursor));) {
            if (strcmp(argument, *option->value) != 0) {
                hint(NULL, "--%s is given more than once, and only the last counts: '%s', not '%s'",
                     option->name, *option->value, argument);
                break;
            }
        }
    }
}

/* Prints `text` from column `indent`, where the cursor is, and wraps it to that column. */
static void print_wrapped(const char *text, int indent)
{
    const size_t room = (size_t)(LINE_WIDTH - indent);
    for (int padding = 0; *text; padding = indent) {
        size_t size = strcspn(text, "\n");
        const char *blank = size > room ? memrchr(text, ' ', room + 1) : NULL;
        if (blank)
            size = (size_t)(blank - text);
        printf("%*s%.*s\n", padding, "", (int)size, text);
        text += size + (text[size] != '\0');
    }
}

static void print_help(const Program *program, const OptionList *list)
{
    const char *lead = "usage:";
    for (const char *form = program->usage; *form; lead = "      ") {
        const size_t size = strcspn(form, "\n");
        printf("%s %s %.*s\n", lead, program->name, (int)size, form);
        form += size + (form[size] == '\n');
    }
    putchar('\n');
    print_wrapped(program->summary, 0);
    putchar('\n');
    for (size_t i = 0; i < list->count; i++) {
        const Option *option = &list->at[i];
        char short_form[8] = "";
        char long_form[64];
        if (option->letter)
            snprintf(short_form, sizeof short_form, "-%c,", option->letter);
        snprintf(long_form, sizeof long_form, "--%s %s", option->name,
                 option->argument ? option->argument : "");
        print_wrapped(option->help, printf("  %-3s %-19s ", short_form, long_form));
    }
    printf("\n%sSee %s(1).\n",
           program->operand_kind != OWN_OPERANDS ? "No file, or -, is standard input. " : "",
           program->name);
}

static bool is_dash(const char *word)
{
    return word && strcmp(word, "-") == 0;
}

static void refuse_list_as_output(const char *list, const char *output)
{
    struct stat source;
    struct stat target;
    if (list && stat_input(list, &source) &&
        (output ? stat(output, &target) : fstat(STDOUT_FILENO, &target)) == 0 &&
        is_same_file(&source, &target))
        refuse_input_as_output(output ? output : "standard output");
}

/* Returns how many lists the option names. */
static size_t read_lists(const char *option, const char *const *value, Arguments *arguments,
                         PathArray *operands, size_t *dashes)
{
    static PathArray labels;
    size_t count = 0;
    size_t cursor = 0;
    for (const char *list; (list = option_name(option, next_argument(value, &cursor))); count++) {
        refuse_list_as_output(list, arguments->output);
        if ((*dashes += is_dash(list)) > 1)
            fail_usage("only one list may be -, standard input");
        if (value == &files_from)
            read_file_list(list, operands);
        else
            read_label_list(list, operands, &labels);
    }
    arguments->labels = labels.at;
    arguments->labelled = labels.count;
    return count;
}

/* Adds the names in the lists, or else standard input if there is no operand. */
static void complete_operands(const Program *program, Arguments *arguments, PathArray *operands)
{
    size_t dashes = 0;
    arguments->given = operands->count;
    arguments->has_several_lists =
        read_lists("--files-from", &files_from, arguments, operands, &dashes) > 1;
    arguments->has_several_lists |=
        read_lists("--labels-from", &labels_from, arguments, operands, &dashes) > 1;
    if (!operands->count)
        ARRAY_PUSH(*operands, "-");
    arguments->operands = operands->at;
    arguments->count = operands->count;
    if (arguments->count > program->max_operands)
        fail_usage("unexpected operand %s", arguments->operands[program->max_operands]);
    for (size_t i = 0; i < arguments->count; i++)
        dashes += is_dash(arguments->operands[i]);
    if (dashes > 1)
        fail_usage("only one operand may be -, standard input");
}

/* 0 unless all operands are regular files. */
static uint64_t input_size(const Arguments *arguments)
{
    uint64_t size = 0;
    for (size_t i = 0; i < arguments->count; i++) {
        struct stat status;
        if (!stat_input(arguments->operands[i], &status))
            return 0;
        size += (uint64_t)status.st_size;
    }
    return size;
}

Arguments read_arguments(const Program *program, int argc, char **argv)
{
    static PathArray operands;
    const char *output = NULL;
    const char *force = NULL;
    const char *quiet = NULL;
    const char *verbose = NULL;
    const char *help = NULL;
    const char *version = NULL;
    const Option listing[] = {
        {0, "files-from", "LIST", "also the files named in LIST, one a line" REPEATABLE,
         &files_from},
        {0},
    };
    const Option labelling[] = {
        {0, "labels-from", "LIST",
         "also the files in LIST, as lines LABEL PATH; implies --names" REPEATABLE, &labels_from},
        {0},
    };
    const Option common[] = {
        {'o', "output", "FILE", "write to FILE, whole or not at all", &output},
        {0, "force", NULL, "let the output replace a FASTA or FASTQ file", &force},
        {'q', "quiet", NULL, "no hints and no progress", &quiet},
        {'v', "verbose", NULL, "log phases, counts, time and peak memory", &verbose},
        {'h', "help", NULL, "print this help", &help},
        {0, "version", NULL, "print the version", &version},
        {0},
    };
    OptionList list = {0};
    add_options(&list, program->options);
    add_options(&list, program->max_operands == SIZE_MAX ? listing : NULL);
    add_options(&list, program->operand_kind == LABELLED_FILES ? labelling : NULL);
    add_options(&list, common);

    message_setup(program->name, VERBOSITY_NORMAL);
    read_words(&list, argc, argv, &operands);
    if (help || version) {
        if (help)
            print_help(program, &list);
        else
            printf("%s %s\n", program->name, LZBWT_VERSION);
        if (fflush(stdout) != 0)
            fail("standard output", "%s", strerror(errno));
        exit(EXIT_SUCCESS);
    }

    if (quiet || verbose)
        message_setup(program->name, quiet ? VERBOSITY_QUIET : VERBOSITY_VERBOSE);
    hint_at_dropped_argument(&list);
    option_name("-o", output);
    Arguments arguments = {.list = files_from,
                           .label_list = labels_from,
                           .output = is_dash(output) ? NULL : output,
                           .forces = force};
    for (size_t i = 0; i < list.count; i++)
        if (strcmp(list.at[i].name, "memory") == 0 && *list.at[i].value)
            limit_memory(*list.at[i].value);
    complete_operands(program, &arguments, &operands);
    return arguments;
}

Arguments program_start(const Program *program, int argc, char **argv)
{
    memory_setup();
    if (told_by_driver(TOLD_SKIPS_SYNC))
        temp_file_skip_sync();
    const Arguments arguments = read_arguments(program, argc, argv);
    progress_start(input_size(&arguments));
    return arguments;
}

const char *option_name(const char *option, const char *text)
{
    if (text && !*text)
        fail_usage("%s needs a name, not ''", option);
    return text;
}

const char *next_argument(const char *const *value, size_t *cursor)
{
    while (*cursor < given_options.count)
        if (given_options.at[(*cursor)++].value == value)
            return given_options.at[*cursor - 1].argument;
    return NULL;
}

const GivenOption *given_option(size_t index)
{
    return index < given_options.count ? &given_options.at[index] : NULL;
}

uint64_t option_number(const char *option, const char *text, uint64_t least, uint64_t most)
{
    uint64_t number = 0;
    if (!parse_decimal(text, strlen(text), &number) || number < least || number > most)
        fail_usage("%s takes a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'", option,
                   least, most, text);
    return number;
}

uint64_t option_amount(const char *option, const char *text)
{
    char *unit = NULL;
    double amount = strtod(text, &unit);
    static const char units[] = "kmg";
    const char *power = *unit ? strchr(units, *unit | ' ') : NULL;
    for (const char *step = units; power && step <= power; step++)
        amount *= 1000;
    if (strspn(text, "0123456789.") != (size_t)(unit - text) || unit == text ||
        unit[power != NULL] || amount > (double)INT64_MAX)
        fail_usage("%s takes a number, as in 500 or 1k, not '%s'", option, text);
    return (uint64_t)(amount + 0.5);
}

size_t option_choice(const char *option, const char *text, const char *const *names)
{
    char known[256] = "";
    for (size_t i = 0; names[i]; i++) {
        if (strcmp(text, names[i]) == 0)
            return i;
        const size_t used = strlen(known);
        snprintf(known + used, sizeof known - used, "%s%s", i ? ", " : "", names[i]);
    }
    fail_usage("%s takes one of %s, not '%s'", option, known, text);
}
