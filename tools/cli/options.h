/* The command line, and the options that every program has. */
#ifndef LZBWT_OPTIONS_H
#define LZBWT_OPTIONS_H

#include <stddef.h>
#include <stdint.h>

#include "common/io/arguments.h"

typedef struct {
    char letter; /* 0 if it has only the long name */
    const char *name;
    const char *argument; /* its name in the help; NULL for a flag */
    const char *help;
    const char **value; /* set to the argument, or to "" for a flag; untouched if not given */
} Option;

/* Ends the help of an option that may be repeated. Of any other, only the last use counts. */
#define REPEATABLE "; may be repeated"

typedef struct {
    const char *name;
    const char *usage;     /* what follows the name in the help; one line a form */
    const char *summary;   /* what the program does */
    const Option *options; /* ended by an option without a name; may be NULL */
    size_t max_operands;   /* with SIZE_MAX, the program also has --files-from */
    /* Unless OWN_OPERANDS, the help mentions standard input. LABELLED_FILES adds --labels-from. */
    enum { INPUT_FILES, LABELLED_FILES, OWN_OPERANDS } operand_kind;
} Program;

/* Sets up messages; handles -o, --force, -q, -v, --help and --version; exits with status 2 on wrong
 * usage. */
Arguments read_arguments(const Program *program, int argc, char **argv);

/* Begins the main() of every filter: reads the arguments, and sets up memory and progress. */
Arguments program_start(const Program *program, int argc, char **argv);

/* The argument `text` of `option`, which may be NULL, or a usage error if it is empty. */
const char *option_name(const char *option, const char *text);

/* The arguments of an option that may be repeated, one a call and then NULL. `value` is the
 * option's, and `cursor` starts as 0. */
const char *next_argument(const char *const *value, size_t *cursor);

/* Each use of an option, in the order of the command line, and then NULL. */
typedef struct {
    const char *const *value; /* as in its Option */
    const char *argument;
} GivenOption;

const GivenOption *given_option(size_t index);

/* The argument `text` of `option` as a number in [least, most], or a usage error. */
uint64_t option_number(const char *option, const char *text, uint64_t least, uint64_t most);

/* The same for a number from 0 that may have decimals and k, M or G, as in 1.5k. */
uint64_t option_amount(const char *option, const char *text);

/* The index of `text` in `names`, which NULL ends, or a usage error that lists them. */
size_t option_choice(const char *option, const char *text, const char *const *names);

#endif
