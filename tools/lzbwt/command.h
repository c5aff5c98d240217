/* The command line of a stage, both to run it and to show it as a user would type it. */
#ifndef LZBWT_COMMAND_H
#define LZBWT_COMMAND_H

#include "common/base/memory.h"
#include "common/base/message.h"
#include "common/base/protocol.h"

typedef ARRAY(const char *) Words;

/* A nameless file or a pipe may stand in for a named input or output. The command is shown with the
 * name, and run with the descriptor. */
typedef struct {
    const char *file; /* what it makes, as messages call it */
    const char *program;
    Words options, operands;
    const char *input, *output;          /* NULL for the standard streams */
    int input_stand_in, output_stand_in; /* 0 for none */
    bool writes_scratch;                 /* a failure to write is then the scratch folder's */
    bool is_of_round;                    /* others of its program may run beside it */
    uint64_t withheld;                   /* see TOLD_WITHHELD */
    ResultKind result;
} Command;

/* The driver's strings and commands are few, and last until it ends. */
const char *text_of(const char *format, ...) PRINTF_LIKE(1);

/* For one of the programs beside this one. It gets our -q or -v. */
Command *command_create(const char *file, const char *program);

/* `value` may be NULL. */
void add_option(Command *command, const char *option, const char *value);

/* For execv(): the program's path first, and NULL last. */
char *const *command_words(const Command *command);

/* Under -v, these print a line for a shell: a pipeline, or other words that NULL ends. */
void show_commands(Command *const *commands, size_t count);
void show_words(const char *const *words);

#endif
