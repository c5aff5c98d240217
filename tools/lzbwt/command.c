#include "tools/lzbwt/command.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/auxv.h>

static void *keep(void *block)
{
    static ARRAY(void *) blocks;
    ARRAY_PUSH(blocks, block);
    return block;
}

const char *formatted(const char *format, ...)
{
    char *text = NULL;
    va_list values;
    va_start(values, format);
    const int size = vasprintf(&text, format, values);
    va_end(values);
    if (size < 0)
        fail_out_of_memory(PATH_MAX, 1);
    return keep(text);
}

/* The kernel's record of our path needs neither /proc nor PATH. */
static const char *own_folder(void)
{
    static char folder[PATH_MAX];
    const char *self = (const char *)getauxval(AT_EXECFN); /* NOLINT(performance-no-int-to-ptr) */
    if (!*folder) {
        if (!realpath(self, folder))
            fail(self, "cannot find the other programs beside it: %s", strerror(errno));
        strrchr(folder, '/')[1] = '\0';
    }
    return folder;
}

Command *command_create(const char *file, const char *program)
{
    Command *command = keep(allocate_zeroed(1, sizeof *command));
    command->file = file;
    command->program = program;
    if (message_verbosity() != VERBOSITY_NORMAL)
        add_option(command, message_verbosity() == VERBOSITY_QUIET ? "-q" : "-v", NULL);
    return command;
}

void add_option(Command *command, const char *option, const char *value)
{
    ARRAY_PUSH(command->options, option);
    if (value)
        ARRAY_PUSH(command->options, value);
}

static const char **words_of(const Command *command, bool names_output)
{
    Words words = {0};
    ARRAY_PUSH(words, formatted("%s%s", own_folder(), command->program));
    for (size_t i = 0; i < command->options.count; i++)
        ARRAY_PUSH(words, command->options.at[i]);
    if (command->output && names_output) {
        ARRAY_PUSH(words, "-o");
        ARRAY_PUSH(words, command->output);
    }
    bool has_dash = false;
    for (size_t i = 0; i < command->operands.count; i++) {
        const char *operand = command->operands.at[i];
        if (operand[0] == '-' && operand[1] && !has_dash) {
            ARRAY_PUSH(words, "--");
            has_dash = true;
        }
        ARRAY_PUSH(words, operand);
    }
    ARRAY_PUSH(words, NULL);
    return keep(words.at);
}

char *const *command_words(const Command *command)
{
    return (char *const *)words_of(command, !command->output_fd);
}

static bool is_shell_safe(const char *word)
{
    const char *next = word;
    while (isalnum((unsigned char)*next) || (*next && strchr("%+,-./:=@_", *next)))
        next++;
    return *word && !*next;
}

/* A control character needs $'...', or it would break the line. */
static void quote(const char *word)
{
    if (is_shell_safe(word)) {
        fprintf(stderr, " %s", word);
        return;
    }
    fputs(" '", stderr);
    for (; *word; word++) {
        if (*word == '\'')
            fputs("'\\''", stderr);
        else if (iscntrl((unsigned char)*word))
            fprintf(stderr, "'$'\\%03o''", (unsigned)*word);
        else
            fputc(*word, stderr);
    }
    fputc('\'', stderr);
}

static bool begin_line(void)
{
    if (message_verbosity() != VERBOSITY_VERBOSE)
        return false;
    show_status(NULL);
    fputs("lzbwt:", stderr);
    return true;
}

static void quote_all(const char *const *words)
{
    for (; *words; words++)
        quote(*words);
}

void show_words(const char *const *words)
{
    if (!begin_line())
        return;
    quote_all(words);
    fputc('\n', stderr);
}

void show_commands(Command *const *commands, size_t count)
{
    if (!begin_line())
        return;
    for (size_t i = 0; i < count; i++) {
        quote_all(words_of(commands[i], true));
        if (commands[i]->input) {
            fputs(" <", stderr);
            quote(commands[i]->input);
        }
        fputs(i + 1 < count ? " |" : "\n", stderr);
    }
}
