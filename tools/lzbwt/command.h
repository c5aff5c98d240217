/* The command line of a stage, both to run it and to show it as a user would type it. */
#ifndef LZBWT_COMMAND_H
#define LZBWT_COMMAND_H

#include "common/base/memory.h"
#include "common/base/message.h"
#include "common/base/protocol.h"

typedef ARRAY(const char *) Words;

/* A descriptor, of a nameless file or a pipe, may replace the named input or output. The command is
 * then shown with the name, but run with the descriptor. */
typedef struct {
    const char *file; /* what it makes, as messages call it */
    const char *program;
    Words options, operands;
    const char *input, *output; /* NULL for the standard streams */
    int input_fd, output_fd;    /* 0 for none */
    bool writes_scratch;        /* write errors then name the scratch folder */
    bool is_of_round;           /* other instances of the program may run at once */
    uint64_t withheld;          /* see TOLD_WITHHELD */
    ResultKind result;
} Command;

/* sprintf() into a new string. The driver's strings and commands are few, and are never freed. */
const char *formatted(const char *format, ...) PRINTF_LIKE(1);

/* For a program in the same folder as this one. It inherits -q or -v. */
Command *command_create(const char *file, const char *program);

/* `value` may be NULL. */
void add_option(Command *command, const char *option, const char *value);

/* For execv(): the program's path first, and NULL last. */
char *const *command_words(const Command *command);

/* Under -v, these print a line for a shell: a pipeline, or other words that NULL ends. */
void show_commands(Command *const *commands, size_t count);
void show_words(const char *const *words);

#endif
