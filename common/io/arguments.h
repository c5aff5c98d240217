/* The files that a program was given. */
#ifndef LZBWT_ARGUMENTS_H
#define LZBWT_ARGUMENTS_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/stat.h>

typedef struct {
    const char *const *operands; /* with those of --files-from; "-" alone if none was given */
    size_t count;
    const char *output;     /* NULL for standard output */
    bool forces;            /* binary output may replace sequences */
    const char *list;       /* the last of --files-from, or NULL */
    bool has_several_lists; /* for that option, or for --labels-from */
    size_t given;           /* the operands that stood on the command line */

    /* The last `labelled` operands are those of --labels-from, and have these labels. */
    const char *label_list;
    const char *const *labels;
    size_t labelled;
} Arguments;

/* The name under which a catalog lists an operand's file. */
static inline const char *operand_label(const Arguments *arguments, size_t operand)
{
    const size_t from_end = arguments->count - operand;
    return from_end <= arguments->labelled ? arguments->labels[arguments->labelled - from_end]
                                           : arguments->operands[operand];
}

/* False unless `path`, or standard input for "-", is a regular file. */
bool stat_input(const char *path, struct stat *status);

static inline bool is_same_file(const struct stat *one, const struct stat *other)
{
    return one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

/* Whether an operand names this regular file, or has it as standard input. */
bool is_operand(const Arguments *arguments, const struct stat *file);

_Noreturn void refuse_input_as_output(const char *name);

#endif
